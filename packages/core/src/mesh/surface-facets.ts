import { findCandidateCells } from './grid.js';
import { getNodeCoordinates, type Mesh } from './mesh.js';
import { getCellShape } from './shapes.js';

/** The vertices of an edge or a face. Those of a cell are ordered so that the normal points out of it. */
export type Facet = readonly number[];

export const getFacetKey = (facet: Facet): string =>
  facet.length === 2
    ? `${Math.min(facet[0], facet[1])},${Math.max(facet[0], facet[1])}`
    : facet.toSorted((a, b) => a - b).join();

/**
 * The surface facets whose vertices are all in `nodes`, by `getFacetKey`. With `rejectWholeCells`, the result is
 * empty if `nodes` contains all vertices of any cell.
 */
export function findSurfaceFacets(
  mesh: Mesh,
  nodes: Int32Array,
  rejectWholeCells: boolean,
): Map<string, Facet> {
  const { dimension, cellStart, cellNodes } = mesh;
  const selected = new Uint8Array(mesh.nodeCount);
  for (let k = 0; k < nodes.length; k++) selected[nodes[k]] = 1;
  const isSelected = (node: number): boolean => selected[node] === 1;
  const candidateCells = findCandidateCells(
    mesh,
    mesh.grid ? Array.from(nodes, (node) => getNodeCoordinates(mesh, node)) : [],
  );
  const surface = new Map<string, Facet>();
  for (let k = 0; k < candidateCells.length; k++) {
    const first = cellStart[candidateCells[k]];
    const end = cellStart[candidateCells[k] + 1];
    let selectedCount = 0;
    for (let i = first; i < end; i++) selectedCount += selected[cellNodes[i]];
    if (selectedCount < dimension) continue;
    if (rejectWholeCells && selectedCount === end - first) return new Map();
    for (const local of getCellShape(mesh, candidateCells[k]).facets) {
      if (!selected[cellNodes[first + local[0]]] || !selected[cellNodes[first + local[1]]]) continue;
      const facet = local.map((a) => cellNodes[first + a]);
      if (!facet.every(isSelected)) continue;
      const key = getFacetKey(facet);
      if (!surface.delete(key)) surface.set(key, facet);
    }
  }
  return surface;
}
