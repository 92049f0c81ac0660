import { getCellCentre } from './geometry.js';
import type { Mesh } from './mesh.js';
import { Topology } from './topology.js';
import * as vec from './vector.js';
import type { Vector } from './vector.js';

/**
 * Flood fill through facets from `seeds`, limited to the allowed cells whose centres are within `radius` of `centre`.
 */
export function findConnectedCells(
  mesh: Mesh,
  seeds: readonly number[],
  centre: Vector,
  radius: number,
  isAllowed?: (cell: number) => boolean,
): Set<number> {
  const { neighbour, facetStart } = Topology.of(mesh);
  const cells = new Set(seeds);
  for (const cell of cells) {
    for (let facet = facetStart[cell]; facet < facetStart[cell + 1]; facet++) {
      const other = neighbour[facet];
      if (other < 0 || cells.has(other) || vec.distance(getCellCentre(mesh, other), centre) > radius)
        continue;
      if (!isAllowed || isAllowed(other)) cells.add(other);
    }
  }
  return cells;
}
