import type { Mesh } from './mesh.js';

/** Reusable connectivity arrays for loops over cells, indexed by their length. */
export const createNodeBuffers = (): number[][] =>
  Array.from({ length: 9 }, (_, n) => Array<number>(n).fill(0));

/** The area or volume of each cell, exact for bilinear and trilinear cells. */
export function cellMeasures(mesh: Mesh): Float64Array {
  const { dimension, coordinates, cellStart, cellNodes, grid } = mesh;
  const measures = new Float64Array(mesh.cellCount);
  if (grid) return measures.fill(grid.cells.reduce((m, n, i) => (m * (grid.to[i] - grid.from[i])) / n, 1));
  const nodeBuffers = createNodeBuffers();
  for (let cell = 0; cell < measures.length; cell++) {
    const nodes = nodeBuffers[cellStart[cell + 1] - cellStart[cell]];
    for (let a = 0; a < nodes.length; a++) nodes[a] = cellNodes[cellStart[cell] + a];
    measures[cell] = getSignedMeasure(dimension, coordinates, nodes);
  }
  return measures;
}

/** The area or volume of a cell, negative if the cell is clockwise or inverted. */
export function getSignedMeasure(dimension: 2 | 3, x: ArrayLike<number>, nodes: ArrayLike<number>): number {
  if (dimension === 2) {
    const first = getCrossProduct(x, nodes[0], nodes[1], nodes[2]);
    return (nodes.length === 3 ? first : first + getCrossProduct(x, nodes[0], nodes[2], nodes[3])) / 2;
  }
  if (nodes.length === 4) return getTripleProduct(x, nodes[0], nodes[1], nodes[2], nodes[3]) / 6;
  return getGaussJacobians(x, nodes).reduce((sum, J) => sum + J) / 8;
}

/** (a − o) × (b − o), for the 2D nodes with the indices o, a and b. */
export function getCrossProduct(x: ArrayLike<number>, o: number, a: number, b: number): number {
  const x0 = x[2 * o];
  const y0 = x[2 * o + 1];
  return (x[2 * a] - x0) * (x[2 * b + 1] - y0) - (x[2 * a + 1] - y0) * (x[2 * b] - x0);
}

const matrix = new Float64Array(9);

/** (a − o) · ((b − o) × (c − o)), for the 3D nodes with the indices o, a, b and c. */
export function getTripleProduct(x: ArrayLike<number>, o: number, a: number, b: number, c: number): number {
  for (let i = 0; i < 3; i++) {
    matrix[i] = x[3 * a + i] - x[3 * o + i];
    matrix[3 + i] = x[3 * b + i] - x[3 * o + i];
    matrix[6 + i] = x[3 * c + i] - x[3 * o + i];
  }
  return getDeterminant(matrix);
}

/** A hexahedron's four edges along each of ξ, η and ζ, as pairs of corners. */
const HEXAHEDRON_EDGES = [0, 1, 3, 2, 4, 5, 7, 6, 0, 3, 1, 2, 4, 7, 5, 6, 0, 4, 1, 5, 3, 7, 2, 6];
const GAUSS_HIGH = (1 + 1 / Math.sqrt(3)) / 2;
const GAUSS_LOW = 1 - GAUSS_HIGH;
/** Edge e has the weight EDGE_WEIGHTS[e ^ g] at the Gauss point nearest to edge g. */
const EDGE_WEIGHTS = [
  GAUSS_HIGH * GAUSS_HIGH,
  GAUSS_HIGH * GAUSS_LOW,
  GAUSS_HIGH * GAUSS_LOW,
  GAUSS_LOW * GAUSS_LOW,
];
const edgeVectors = new Float64Array(36);

/** det ∂x/∂ξ at the 2 × 2 × 2 Gauss points of a hexahedron mapped from the unit cube. */
export function getGaussJacobians(x: ArrayLike<number>, nodes: ArrayLike<number>): number[] {
  for (let e = 0; e < 12; e++) {
    for (let i = 0; i < 3; i++) {
      edgeVectors[3 * e + i] =
        x[3 * nodes[HEXAHEDRON_EDGES[2 * e + 1]] + i] - x[3 * nodes[HEXAHEDRON_EDGES[2 * e]] + i];
    }
  }
  const jacobians: number[] = [];
  for (let point = 0; point < 8; point++) {
    for (let axis = 0; axis < 3; axis++) {
      // The bits of `point` select its side in ξ, η and ζ; g omits the bit of `axis`.
      const g = ((point >> (axis + 1)) << axis) | (point & ((1 << axis) - 1));
      for (let i = 0; i < 3; i++) {
        let sum = 0;
        for (let e = 0; e < 4; e++) sum += EDGE_WEIGHTS[e ^ g] * edgeVectors[12 * axis + 3 * e + i];
        matrix[3 * axis + i] = sum;
      }
    }
    jacobians.push(getDeterminant(matrix));
  }
  return jacobians;
}

function getDeterminant(m: Float64Array): number {
  return (
    m[0] * (m[4] * m[8] - m[5] * m[7]) -
    m[1] * (m[3] * m[8] - m[5] * m[6]) +
    m[2] * (m[3] * m[7] - m[4] * m[6])
  );
}
