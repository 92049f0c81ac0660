import type { Mesh, Problem } from '@eigenfracture/core';
import { asBytes, type Content } from '../bytes.js';
import { sha256 } from '../platform.js';

/** The SHA-256 of the concatenated `parts`, in hexadecimal. */
export function hashContent(...parts: readonly Content[]): string {
  return sha256(parts.map(asBytes)).toHex();
}

/** SHA-256 of the nodes and cells as read, so that it does not depend on how the file was saved. */
export function hashMesh({ coordinates, cellStart, cellNodes }: Mesh): string {
  return hashContent(coordinates, cellStart, cellNodes);
}

/** SHA-256 of what the boundary entries and the regions select, in their order. */
export function hashSelections({ boundary, regions = [] }: Problem): string {
  return hashContent(
    ...boundary.flatMap(({ name, nodes, facets }) => [
      JSON.stringify([name, nodes.length, facets]),
      Int32Array.from(nodes),
    ]),
    ...regions.flatMap(({ cells }) => [`${cells.length},`, Int32Array.from(cells)]),
  );
}
