import type { Mesh } from '@eigenfracture/core';
import type { Corners } from '../picture/faces.js';
import { frontFaces } from '../picture/outline.js';
import { planeOf, viewOf, wholeBody } from '../picture/view.js';

/** The polygons that a reader sees: the cells of a plane mesh, or the front of a solid from back to front. */
export interface Surface {
  /** The mesh's cell behind each polygon. */
  readonly cells: Int32Array;
  /** The mesh's node at each vertex. */
  readonly nodes: Int32Array;
  /** Four vertices for each polygon, of which a triangle repeats its last. */
  readonly corners: Int32Array;
  readonly isWhole: boolean;
}

type Face = readonly [cell: number, face: Corners];

/** If there are more than `most` polygons, those nearest to `centre`. */
export function surfaceOf(mesh: Mesh, most: number, centre: readonly number[]): Surface {
  const { dimension, coordinates, cellNodes, cellStart } = mesh;
  const [across, up] = planeOf(mesh);
  const nodeOf = ([cell, face]: Face, corner: number): number =>
    cellNodes[cellStart[cell] + face[Math.min(corner, face.length - 1)]];
  const at = (face: Face, axis: number): number => coordinates[dimension * nodeOf(face, 0) + axis];

  // A reader with x across and z up looks from the low end of y.
  const depth = (face: Face): number => at(face, 3 - across - up) * (up - across === 2 ? -1 : 1);
  const all = frontFaces(viewOf(mesh, wholeBody(mesh)));
  if (dimension === 3) all.sort((a, b) => depth(a) - depth(b));
  let faces: Face[] = all;
  if (all.length > most) {
    const distances = new Float64Array(all.length).map((_, i) =>
      Math.max(Math.abs(at(all[i], across) - centre[0]), Math.abs(at(all[i], up) - centre[1])),
    );
    const reach = distances.toSorted()[most - 1];
    faces = all.filter((_, i) => distances[i] <= reach);
  }

  const vertexOf = new Int32Array(mesh.nodeCount).fill(-1);
  const nodes: number[] = [];
  const corners = new Int32Array(4 * faces.length).map((_, i) => {
    const node = nodeOf(faces[i >> 2], i & 3);
    if (vertexOf[node] < 0) vertexOf[node] = nodes.push(node) - 1;
    return vertexOf[node];
  });
  const cells = Int32Array.from(faces, ([cell]) => cell);
  return { cells, nodes: Int32Array.from(nodes), corners, isWhole: faces.length === all.length };
}
