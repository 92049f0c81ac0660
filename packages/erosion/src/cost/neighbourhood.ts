import { getMeshDiameter, getNodePoint, Topology, vec, type Body, type Vector } from '@eigenfracture/core';
import { findNotches } from '../crack/notches.js';
import { PlaneNeighbourhood } from './plane-neighbourhood.js';
import type { Border } from './scan-line.js';
import { SolidNeighbourhood } from './solid-neighbourhood.js';

/** Scan lines across ε in 3D, and across ε plus one cell in 2D, where the error is then 1e-4 of a disc's area. */
const LINES = { 2: 160, 3: 12 };

/** The part of the body within ε of a growing set of points, segments and convex polygons. */
export interface Neighbourhood {
  /** Of the weight. */
  readonly integral: number;
  add(shapes: readonly (readonly Vector[])[]): void;
  /** Takes back the last shapes. */
  undo(): void;
  /** Makes what has been added permanent, which saves memory. */
  keep(shapes: readonly (readonly Vector[])[]): void;
}

/** It starts with the meshed notches, which count as crack that has been paid for. */
export function neighbourhoodOf(
  body: Body,
  epsilon: number,
  weightOf: (cell: number) => number,
  borders = bordersOf(body, weightOf),
): Neighbourhood {
  const { mesh } = body;
  const extent = getMeshDiameter(mesh);
  let neighbourhood: Neighbourhood;
  if (mesh.dimension === 2) {
    const { grid, cellCount } = mesh;
    const finest = grid
      ? ((grid.to[0] - grid.from[0]) * (grid.to[1] - grid.from[1])) / cellCount
      : body.measures.toSorted()[cellCount >> 3];
    const spacing = (Math.min(epsilon, extent / 2) + Math.sqrt(finest)) / LINES[2];
    neighbourhood = new PlaneNeighbourhood(borders, epsilon, spacing);
  } else {
    const radius = Math.min(epsilon, extent);
    neighbourhood = new SolidNeighbourhood(borders, radius, radius / LINES[3]);
  }
  const faces = findNotches(body, epsilon).flatMap((notch) => notch.faces);
  neighbourhood.keep(faces.map((nodes) => nodes.map((node) => getNodePoint(mesh, node))));
  return neighbourhood;
}

/** The body's surface and the borders at which a weight that goes with the material changes. Together they give it everywhere. */
export function bordersOf(body: Body, weightOf: (cell: number) => number): Border[] {
  const { mesh, measures, homogeneous } = body;
  const isUniform = homogeneous || measures.every((_, cell) => weightOf(cell) === weightOf(0));
  if (isUniform && mesh.grid && mesh.dimension === 2) {
    const { from, to } = mesh.grid;
    const box = [from, [to[0], from[1]], to, [from[0], to[1]]].map(vec.from);
    return box.map((corner, i) => ({ corners: [corner, box[(i + 1) % 4]], jump: weightOf(0) }));
  }
  const topology = Topology.of(mesh);
  const { neighbour, owner } = topology;
  const borders: Border[] = [];
  for (const facet of isUniform ? topology.boundaryFacets : neighbour.keys()) {
    const jump = weightOf(owner[facet]) - (neighbour[facet] < 0 ? 0 : weightOf(neighbour[facet]));
    if (jump > 0) borders.push({ corners: topology.getFacetCorners(facet), jump });
  }
  return borders;
}
