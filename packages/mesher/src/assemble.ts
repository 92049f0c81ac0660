import { getCellCentre, type Group, type Mesh } from '@eigenfracture/core';
import { boundsOf, encloses, type Bounds, type Shape } from './shapes.js';
import { NONE, next, previous, type Triangulation } from './triangulation.js';

const BITS = 14;
/** Above the limit on cells, and small enough that a place and an index fit one number. */
const INDICES = 2 ** 24;

/** The mesh, and the edges on each piece. Nodes on a slit are doubled, and its edges listed for both faces. */
export function assemble(
  triangulation: Triangulation,
  isSlit: readonly boolean[],
  bounds: Bounds,
): { mesh: Mesh; facets: number[][][] } {
  const { x, y, start, twin, piece, count } = triangulation;
  const across = (edge: number): number => (piece[edge] !== NONE && isSlit[piece[edge]] ? NONE : twin[edge]);
  const nodeAt = new Int32Array(3 * count).fill(NONE);
  const coordinates: number[] = [];
  const cellNodes = new Int32Array(3 * count);
  zOrder(triangulation, bounds).forEach((triangle, cell) => {
    for (let corner = 0; corner < 3; corner++) {
      const first = 3 * triangle + corner;
      if (nodeAt[first] === NONE) {
        // The corners that share a node are those reached by turning either way, up to a surface or a slit.
        const node = coordinates.push(x[start[first]], y[start[first]]) / 2 - 1;
        for (let e = first; e !== NONE && nodeAt[e] === NONE; e = across(previous(e))) nodeAt[e] = node;
        for (let e = across(first); e !== NONE && nodeAt[next(e)] === NONE; e = across(next(e)))
          nodeAt[next(e)] = node;
      }
      cellNodes[3 * cell + corner] = nodeAt[first];
    }
  });
  const facets = isSlit.map((): number[][] => []);
  for (let edge = 0; edge < 3 * count; edge++)
    if (piece[edge] !== NONE && across(edge) < edge)
      facets[piece[edge]].push([nodeAt[edge], nodeAt[next(edge)]]);
  const mesh: Mesh = {
    dimension: 2,
    nodeCount: coordinates.length / 2,
    cellCount: count,
    coordinates: Float64Array.from(coordinates),
    cellStart: new Int32Array(count + 1).map((_, cell) => 3 * cell),
    cellNodes,
    groups: [],
  };
  return { mesh, facets };
}

/** The triangles along Morton's curve, so that neighbours are mostly near each other in memory too. */
function zOrder({ x, y, start, count }: Triangulation, { from, to }: Bounds): Float64Array {
  const scale = (2 ** BITS - 1) / Math.max(to[0] - from[0], to[1] - from[1]);
  const keys = new Float64Array(count).map((_, triangle) => {
    const i = (x[start[3 * triangle]] - from[0]) * scale;
    const j = (y[start[3 * triangle]] - from[1]) * scale;
    let place = 0;
    for (let bit = 0; bit < BITS; bit++) place |= ((i & (1 << bit)) | ((j & (1 << bit)) << 1)) << bit;
    return place * INDICES + triangle;
  });
  return keys.sort().map((key) => key % INDICES);
}

export function edgeGroup(name: string, facets: number[][]): Group {
  const nodes = Int32Array.from(new Set(facets.flat())).sort();
  return { name, dimension: 1, nodes, cells: new Int32Array(0), facets };
}

export function cellGroup(name: string, mesh: Mesh, shape: Shape): Group {
  const cells = cellsWithin(mesh, shape);
  const nodes = new Set<number>();
  for (const cell of cells) for (let k = 0; k < 3; k++) nodes.add(mesh.cellNodes[3 * cell + k]);
  return { name, dimension: 2, nodes: Int32Array.from(nodes).sort(), cells };
}

/** Kept, as a microstructure has hundreds of regions. */
const knownCentres = new WeakMap<Mesh, Float64Array>();

/** The cells of any mesh whose centres lie in a shape. In 3D, the shape stands for its prism along z. */
export function cellsWithin(mesh: Mesh, shape: Shape): Int32Array {
  const { from, to } = boundsOf(shape);
  const centres = knownCentres.getOrInsertComputed(mesh, computeCentres);
  const cells: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const x = centres[2 * cell];
    const y = centres[2 * cell + 1];
    if (x >= from[0] && x <= to[0] && y >= from[1] && y <= to[1] && encloses(shape, x, y)) cells.push(cell);
  }
  return Int32Array.from(cells);
}

function computeCentres(mesh: Mesh): Float64Array {
  const centres = new Float64Array(2 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++)
    [centres[2 * cell], centres[2 * cell + 1]] = getCellCentre(mesh, cell);
  return centres;
}
