import { Topology } from '@eigenfracture/core';
import { areaOf, facesOf, type Corners } from './faces.js';
import type { View } from './view.js';

type Edge = readonly [from: number, to: number];

/** An SVG path around the body, its holes and its slits: the edges that only one visible face has. */
export function outlinePath(view: View): string {
  if (view.mesh.dimension === 2) return pathOf(view, freeEdges(view));
  const open = new Map<number, Edge>();
  forEachVisibleEdge(view, (from, to) => {
    const key = keyOf(view, from, to);
    if (!open.delete(key)) open.set(key, [from, to]);
  });
  return pathOf(view, open.values());
}

/** Those of a plane mesh with no cell in view beyond them. */
function freeEdges({ mesh, cells }: View): Edge[] {
  const { neighbour, edgeEnd } = Topology.of(mesh);
  const isInView = new Uint8Array(mesh.cellCount);
  for (const cell of cells) isInView[cell] = 1;
  const edges: Edge[] = [];
  for (const cell of cells) {
    for (let edge = mesh.cellStart[cell]; edge < mesh.cellStart[cell + 1]; edge++)
      if (neighbour[edge] < 0 || !isInView[neighbour[edge]])
        edges.push([mesh.cellNodes[edge], edgeEnd[edge]]);
  }
  return edges;
}

/** An SVG path along the edges of the cells, or in a solid those on its surface. */
export function meshPath(view: View): string {
  const edges = new Map<number, Edge>();
  forEachVisibleEdge(view, (from, to) => edges.set(keyOf(view, from, to), [from, to]));
  return pathOf(view, edges.values());
}

function keyOf({ mesh }: View, a: number, b: number): number {
  return Math.min(a, b) * mesh.nodeCount + Math.max(a, b);
}

function forEachVisibleEdge(view: View, visit: (from: number, to: number) => void): void {
  const { cellStart, cellNodes } = view.mesh;
  for (const [cell, face] of frontFaces(view)) {
    const start = cellStart[cell];
    face.forEach((corner, a) =>
      visit(cellNodes[start + corner], cellNodes[start + face[(a + 1) % face.length]]),
    );
  }
}

/** The cells of a plane mesh, or the boundary faces of a solid that look towards the reader. */
export function frontFaces(view: View): [cell: number, face: Corners][] {
  const { mesh } = view;
  if (mesh.dimension === 2) return Array.from(view.cells, (cell) => [cell, facesOf(mesh, cell)[0]]);
  const { neighbour, facetStart } = Topology.of(mesh);
  return Array.from(view.cells).flatMap((cell) =>
    facesOf(mesh, cell).flatMap((face, side): [number, Corners][] =>
      neighbour[facetStart[cell] + side] < 0 && areaOf(view, cell, face) >= 1e-6 ? [[cell, face]] : [],
    ),
  );
}

/** Joins edges end to end, and leaves out the nodes along a straight run. */
function pathOf({ x, y }: View, edges: Iterable<Edge>): string {
  const leaving = new Map<number, number[]>();
  for (const [from, to] of edges) leaving.getOrInsert(from, []).push(to);
  const at = (node: number): string => `${Number(x[node].toFixed(1))} ${Number(y[node].toFixed(1))}`;
  const straight = (a: number, b: number, c: number): boolean => {
    const [ux, uy, vx, vy] = [x[b] - x[a], y[b] - y[a], x[c] - x[b], y[c] - y[b]];
    return Math.abs(ux * vy - uy * vx) < 1e-4 * (ux * vx + uy * vy);
  };
  let path = '';
  for (const [first, ends] of leaving) {
    while (ends.length > 0) {
      path += `M${at(first)}`;
      let drawn = first;
      for (let node = ends.pop(); node !== undefined;) {
        const next = leaving.get(node)?.pop();
        if (next === undefined || !straight(drawn, node, next)) path += `L${at((drawn = node))}`;
        node = next;
      }
    }
  }
  return path;
}
