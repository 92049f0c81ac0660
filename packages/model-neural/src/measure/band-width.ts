import { getCellCorners, Topology, vec, type Body } from '@eigenfracture/core';
import { leastWidth, polytopeOf } from './cells.js';

/** How much longer than a straight line its path from edge to edge of equilateral triangles is, on average. */
const ZIGZAG = (2 * Math.sqrt(3)) / Math.PI;

/** How wide the band is at each broken cell. A width can only fall as more cells break. */
export interface BandWidths {
  /** The broken cells whose width depends on this one. */
  dependants(cell: number): number[];
  at(cell: number): number;
}

/** `broken` is read anew at each call. */
export function bandWidths(body: Body, broken: ReadonlySet<number>, corrected: boolean): BandWidths {
  if (corrected && body.mesh.dimension === 2) return planeWidths(body, broken);
  return { dependants: () => [], at: (cell) => leastWidth(polytopeOf(body.mesh, cell)) };
}

/**
 * The cell's area over the length of crack in it: the longest way between the middles of two edges that face broken
 * cells, or else the shortest between any. That is h in a row of squares, and √2 h on a diagonal.
 */
function planeWidths({ mesh, measures }: Body, broken: ReadonlySet<number>): BandWidths {
  const topology = Topology.of(mesh);
  return {
    dependants: (cell) => [...topology.getCellNeighbours(cell)].filter((other) => broken.has(other)),
    at(cell) {
      const corners = getCellCorners(mesh, cell);
      const middles = corners.map((corner, a) => vec.mean([corner, corners[(a + 1) % corners.length]]));
      const across = topology.getCellNeighbours(cell);
      let [shortest, longest] = [Infinity, 0];
      for (let a = 0; a < middles.length; a++) {
        for (let b = 0; b < a; b++) {
          const way = vec.distance(middles[a], middles[b]);
          shortest = Math.min(shortest, way);
          if (broken.has(across[a]) && broken.has(across[b])) longest = Math.max(longest, way);
        }
      }
      return (measures[cell] * (middles.length === 3 ? ZIGZAG : 1)) / (longest || shortest);
    },
  };
}
