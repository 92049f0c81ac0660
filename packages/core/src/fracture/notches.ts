import type { Body } from '../fem/body.js';
import { getCellSize, getNodePoint } from '../mesh/geometry.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import type { SymmetryPlane } from '../fem/symmetry-planes.js';

/** Up to this opening angle, the stress singularity of a notch is close to a crack's: r^−0.488 against r^−0.5. */
const MAX_OPENING_ANGLE = (60.5 * Math.PI) / 180;
/** A flank ends where the surface deviates by more than 45° from the notch plane. */
const MIN_FLANK_COSINE = Math.SQRT1_2;

/** A slit, a sharp notch, a slot narrow enough to act as a crack, or the unconstrained part of a symmetry plane. */
export interface MeshedNotch {
  /** The unit normal, from the lower flank to the upper flank. */
  readonly normal: Vector;
  readonly rootNodes: Set<number>;
  /** The facets of each flank. On a symmetry plane, `lower` is empty. */
  readonly upper: Set<number>;
  readonly lower: Set<number>;
  /** The facets at and near the notch root, including those between the flanks of a slot. */
  readonly rootFacets: Set<number>;
  readonly symmetryPlane?: SymmetryPlane;
}

/** A boundary facet. Adjacent facets share a ridge: a node in 2D, an edge in 3D. */
interface Face {
  readonly facet: number;
  readonly ridges: readonly (readonly number[])[];
  readonly centre: Vector;
  readonly normal: Vector;
  readonly symmetryPlane?: SymmetryPlane;
  /** The adjacent face at each ridge. */
  readonly neighbours: (Face | undefined)[];
}

/** The path from a notch root along one flank. */
interface FlankTrace {
  /** The unit vector from the root to the end of the path, and the face on which it ends. */
  readonly direction: Vector;
  readonly face: Face;
  readonly visited: readonly Face[];
}

const surfaceCache = new WeakMap<Body, Face[]>();

/**
 * Detects notches. A concave ridge is a notch root if the surfaces on its two sides enclose at most 60°, at the ridge
 * or within `getRadius(cellSize)` of it. Where a symmetry constraint ends, one side is the other's reflection.
 */
export function findMeshedNotches(body: Body, getRadius: (cellSize: number) => number): MeshedNotch[] {
  const { mesh } = body;
  if (mesh.grid && body.mirrors.every(({ isFullyConstrained }) => isFullyConstrained)) return [];
  const { owner } = Topology.of(mesh);
  const notches: MeshedNotch[] = [];
  for (const face of surfaceCache.getOrInsertComputed(body, createSurfaceFaces)) {
    face.ridges.forEach((ridge, k) => {
      const other = face.neighbours[k];
      if (!other || face.symmetryPlane) return;
      const ends = ridge.map((node) => getNodePoint(mesh, node));
      const point = vec.mean(ends);
      const tangent: Vector = ends.length > 1 ? vec.unit(vec.minus(ends[1], ends[0])) : [0, 0, 1];
      const { symmetryPlane } = other;
      const concavity = vec.dot(
        vec.unit(vec.projectOntoPlane(vec.minus(other.centre, point), tangent)),
        face.normal,
      );
      const isFlat = vec.dot(face.normal, other.normal) > 1 - 1e-6;
      if (!symmetryPlane && (face.facet > other.facet || concavity < -1e-3 || isFlat)) return;

      const maxRadius = getRadius(getCellSize(mesh, owner[face.facet], body.measures[owner[face.facet]]));
      for (const radius of [0, maxRadius / 4, maxRadius / 2, maxRadius]) {
        const upper = traceFlank(body, face, other, point, tangent, radius);
        const lower = symmetryPlane
          ? upper && reflectTrace(upper, symmetryPlane)
          : traceFlank(body, other, face, point, tangent, radius);
        if (!upper || !lower) return;
        const openingCosine = Math.min(
          vec.dot(upper.direction, lower.direction),
          -vec.dot(upper.face.normal, lower.face.normal),
        );
        if (openingCosine < Math.cos(MAX_OPENING_ANGLE)) continue;
        const notch = getOrCreateNotch(notches, upper.face, lower.face, mesh.dimension, symmetryPlane);
        for (const node of ridge) notch.rootNodes.add(node);
        for (const { facet } of [...upper.visited, ...lower.visited]) notch.rootFacets.add(facet);
        return;
      }
    });
  }
  return notches;
}

/** The existing notch with these faces, or a new one. In 2D each end of a kinked slit is a separate notch. */
function getOrCreateNotch(
  notches: MeshedNotch[],
  upper: Face,
  lower: Face,
  dimension: number,
  symmetryPlane?: SymmetryPlane,
): MeshedNotch {
  const normal = symmetryPlane?.inwardNormal ?? vec.unit(vec.minus(lower.normal, upper.normal));
  const existing = notches.find(
    (notch) =>
      (notch.upper.has(upper.facet) || notch.lower.has(upper.facet)) &&
      notch.symmetryPlane === symmetryPlane &&
      (dimension === 3 || Math.abs(vec.dot(notch.normal, normal)) > 1 - 1e-4),
  );
  if (existing) return existing;
  const notch: MeshedNotch = {
    normal,
    rootNodes: new Set(),
    upper: collectFlank(upper, vec.scaled(normal, -1)),
    lower: symmetryPlane ? new Set() : collectFlank(lower, normal),
    rootFacets: new Set(),
    symmetryPlane,
  };
  notches.push(notch);
  return notch;
}

function collectFlank(first: Face, normal: Vector): Set<number> {
  const faces = new Set([first]);
  for (const { neighbours } of faces) {
    for (const face of neighbours)
      if (face && !face.symmetryPlane && vec.dot(face.normal, normal) > MIN_FLANK_COSINE) faces.add(face);
  }
  return new Set(Array.from(faces, ({ facet }) => facet));
}

function reflectTrace({ direction, face }: FlankTrace, { inwardNormal }: SymmetryPlane): FlankTrace {
  const reflect = (a: Vector): Vector => vec.plus(a, inwardNormal, -2 * vec.dot(a, inwardNormal));
  return { direction: reflect(direction), face: { ...face, normal: reflect(face.normal) }, visited: [] };
}

/**
 * Follows the surface from a point on a ridge to the distance `radius`, in the plane normal to `tangent`. Returns
 * undefined if the path reverses or reaches a symmetry plane.
 */
function traceFlank(
  { mesh }: Body,
  first: Face,
  from: Face,
  origin: Vector,
  tangent: Vector,
  radius: number,
): FlankTrace | undefined {
  /** The signed distance of a node from the plane of the path. */
  const getOffset = (node: number): number => vec.dot(vec.minus(getNodePoint(mesh, node), origin), tangent);
  const visited: Face[] = [];
  for (let [face, previous, entry] = [first, from, origin]; !visited.includes(face);) {
    visited.push(face);
    const exit = face.ridges.findIndex(
      ([a, b], k) =>
        face.neighbours[k] !== previous && (b === undefined || getOffset(a) > 0 !== getOffset(b) > 0),
    );
    if (exit < 0) return undefined;
    const [a, b = a] = face.ridges[exit];
    const fraction = getOffset(a) / (getOffset(a) - getOffset(b) || 1);
    const point = vec.lerp(getNodePoint(mesh, a), getNodePoint(mesh, b), fraction);
    const [r0, r1] = [vec.distance(entry, origin), vec.distance(point, origin)];
    if (r1 >= radius) {
      const end = radius > 0 ? vec.lerp(entry, point, (radius - r0) / (r1 - r0)) : point;
      return { direction: vec.unit(vec.minus(end, origin)), face, visited };
    }
    const next = face.neighbours[exit];
    if (!next || next.symmetryPlane || r1 < r0 - 1e-6 * radius) return undefined;
    [face, previous, entry] = [next, face, point];
  }
  return undefined;
}

function createSurfaceFaces({ mesh, mirrors, held }: Body): Face[] {
  const topology = Topology.of(mesh);
  const unmatchedRidges = new Map<number, { face: Face; ridge: number }>();
  return Array.from(topology.boundaryFacets, (facet) => {
    const nodes = topology.getFacetNodes(facet);
    const corners = topology.getFacetCorners(facet);
    const face: Face = {
      facet,
      ridges: nodes.map((node, k) => (nodes.length === 2 ? [node] : [node, nodes[(k + 1) % nodes.length]])),
      centre: vec.mean(corners),
      normal: vec.unit(vec.area(corners)),
      symmetryPlane: mirrors.find(({ axis, getDistance }) =>
        nodes.every((node, k) => held[mesh.dimension * node + axis] && getDistance(corners[k]) === 0),
      ),
      neighbours: [],
    };
    face.ridges.forEach(([a, b = a], ridge) => {
      const key = Math.min(a, b) * mesh.nodeCount + Math.max(a, b);
      const other = unmatchedRidges.get(key);
      if (other) [face.neighbours[ridge], other.face.neighbours[other.ridge]] = [other.face, face];
      if (!unmatchedRidges.delete(key)) unmatchedRidges.set(key, { face, ridge });
    });
    return face;
  });
}
