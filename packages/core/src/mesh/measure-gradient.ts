import type { Mesh } from './mesh.js';
import { getCellShape } from './shapes.js';
import type { Vector } from './vector.js';

const gradient = new Float64Array(24);
/** All cells of a grid share one gradient, so their results are bitwise identical. */
const gridGradients = new WeakMap<Mesh, Float64Array>();

/**
 * ∫∇N_a dx = ∮ N_a n ds for each node a of a cell, three values per node: the derivative of the cell's area or volume
 * with respect to the node's position. Exact for warped faces too. The array is valid until the next call.
 */
export function getMeasureGradient(mesh: Mesh, cell: number): Readonly<Float64Array> {
  if (!mesh.grid) return computeGradient(mesh, cell);
  return gridGradients.get(mesh) ?? gridGradients.getOrInsert(mesh, computeGradient(mesh, 0).slice());
}

/** ∫∇v dx over a cell, for the field v with the given `values` at its corners. */
export function integrateGradient(mesh: Mesh, cell: number, values: ArrayLike<number>): Vector {
  const shapeGradients = getMeasureGradient(mesh, cell);
  let x = 0;
  let y = 0;
  let z = 0;
  for (let a = 0; a < values.length; a++) {
    x += values[a] * shapeGradients[3 * a];
    y += values[a] * shapeGradients[3 * a + 1];
    z += values[a] * shapeGradients[3 * a + 2];
  }
  return [x, y, z];
}

function computeGradient(mesh: Mesh, cell: number): Float64Array {
  if (mesh.dimension === 2) writePolygonGradient(mesh, cell);
  else writePolyhedronGradient(mesh, cell);
  return gradient;
}

/** ∫∇N_a dx = (y_next − y_previous, x_previous − x_next) / 2 */
function writePolygonGradient({ cellStart, cellNodes, coordinates: x }: Mesh, cell: number): void {
  const first = cellStart[cell];
  const count = cellStart[cell + 1] - first;
  for (let a = 0; a < count; a++) {
    const next = 2 * cellNodes[first + (a + 1 < count ? a + 1 : 0)];
    const previous = 2 * cellNodes[first + (a > 0 ? a : count) - 1];
    gradient[3 * a] = (x[next + 1] - x[previous + 1]) / 2;
    gradient[3 * a + 1] = (x[previous] - x[next]) / 2;
    gradient[3 * a + 2] = 0;
  }
}

/** The triangle at each face corner adds 1/3 of its area vector to that corner, and 1/6 to the opposite one, if any. */
function writePolyhedronGradient(mesh: Mesh, cell: number): void {
  const { cellNodes, coordinates: x } = mesh;
  const first = mesh.cellStart[cell];
  const { facets } = getCellShape(mesh, cell);
  for (let k = 0; k < 24; k++) gradient[k] = 0;
  for (let side = 0; side < facets.length; side++) {
    const facet = facets[side];
    const count = facet.length;
    for (let k = 0; k < count; k++) {
      const current = 3 * cellNodes[first + facet[k]];
      const next = 3 * cellNodes[first + facet[k + 1 < count ? k + 1 : 0]];
      const previous = 3 * cellNodes[first + facet[(k > 0 ? k : count) - 1]];
      const ax = (x[next] - x[current]) * (1 / 6);
      const ay = (x[next + 1] - x[current + 1]) * (1 / 6);
      const az = (x[next + 2] - x[current + 2]) * (1 / 6);
      const bx = x[previous] - x[current];
      const by = x[previous + 1] - x[current + 1];
      const bz = x[previous + 2] - x[current + 2];
      const nx = ay * bz - az * by;
      const ny = az * bx - ax * bz;
      const nz = ax * by - ay * bx;
      addToCorner(facet[k], nx, ny, nz);
      if (count === 4) addToCorner(facet[k ^ 2], nx / 2, ny / 2, nz / 2);
    }
  }
}

function addToCorner(corner: number, x: number, y: number, z: number): void {
  gradient[3 * corner] += x;
  gradient[3 * corner + 1] += y;
  gradient[3 * corner + 2] += z;
}
