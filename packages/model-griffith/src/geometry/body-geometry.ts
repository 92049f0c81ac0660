import {
  getMeshDiameter,
  getNodeSetKey,
  DofMap,
  PointLocator,
  getCellSize,
  InputError,
  getNodePoint,
  Topology,
  vec,
} from '@eigenfracture/core';
import type { Body, Problem, Vector } from '@eigenfracture/core';
import type { Spot } from '@eigenfracture/mesher';
import { splitAtPoints, getDirection, getLength, splitIntoSegments, type Segment } from './segments.js';
import { hasSupportOrLoad, createSelection, type GeometricSelection, type MeshEdge } from './selection.js';
import { mergeEdges, type Edge } from './polylines.js';

/** Relative to the body's extent. It allows for coordinates stored in single precision. */
const COLLINEARITY_TOLERANCE = 1e-6;
/** With more interface segments than this, the material is considered graded. */
const MAX_INTERFACE_SEGMENTS = 3000;
/** The sine of the angle at which a re-entrant corner is singular enough to need refinement. */
const RE_ENTRANT_SINE = -0.35;

/** The body of a problem as straight segments, independent of its mesh. */
export class BodyGeometry {
  readonly extent: number;
  /** Points within this distance are coincident. */
  readonly tolerance: number;
  /** The outline, and then the holes. */
  readonly loops: Vector[][];
  readonly surface: Segment[];
  /** Where two faces of the mesh coincide. */
  readonly slits: Segment[];
  /** Between elastic materials, and around supports inside the body. */
  readonly interfaces: Segment[];
  /** The edges that a new mesh must contain: the interfaces, and one at each support of a single interior node. */
  readonly constrainedEdges: Segment[];
  readonly selections: GeometricSelection[];
  /** The stress singularities other than crack tips. */
  readonly refinementPoints: Spot[];
  /** Twice the area over the perimeter: the width of a strip, or half the side of a square. */
  readonly width: number;
  readonly locator: PointLocator;

  constructor(
    readonly problem: Problem,
    readonly body: Body,
  ) {
    const { mesh } = body;
    this.extent = getMeshDiameter(mesh);
    const collinearityTolerance = COLLINEARITY_TOLERANCE * this.extent;
    this.tolerance = 3 * collinearityTolerance;
    this.locator = new PointLocator(new DofMap(mesh), this.tolerance);

    const topology = Topology.of(mesh);
    const getCellEdges = (cell: number): MeshEdge[] =>
      Array.from(topology.getCellNeighbours(cell), (other, k) => ({
        nodes: topology.getFacetNodes(topology.facetStart[cell] + k),
        cell,
        neighbour: other < 0 ? undefined : other,
      })).filter(({ neighbour = Infinity }) => cell < neighbour);
    const getIncidentEdges = (node: number): MeshEdge[] =>
      topology
        .getNodeCells(node)
        .flatMap(getCellEdges)
        .filter(({ nodes }) => nodes.includes(node));
    const surfaceEdges: Edge[] = [];
    const interfaceEdges: Edge[] = [];
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (const { nodes, neighbour } of getCellEdges(cell)) {
        if (neighbour === undefined) surfaceEdges.push(nodes);
        else if (this.haveDifferentElasticity(cell, neighbour)) interfaceEdges.push(nodes);
      }
    }

    const selectionResults = problem.boundary.map((entry) =>
      createSelection(mesh, entry, getIncidentEdges, collinearityTolerance),
    );
    const activeResults = selectionResults.filter(({ selection }) => hasSupportOrLoad(selection.entry));
    this.selections = selectionResults.map(({ selection }) => selection);
    const interiorEdges = [...interfaceEdges, ...activeResults.flatMap(({ edges }) => edges)];
    const endNodes = activeResults.flatMap(({ nodes }) => nodes);
    const unique = new Map(interiorEdges.map((edge) => [getNodeSetKey(edge), edge]));
    this.constrainedEdges = mergeEdges(mesh, [...unique.values()], collinearityTolerance, new Set(endNodes));
    if (this.constrainedEdges.length > MAX_INTERFACE_SEGMENTS) {
      throw new InputError(
        'The model griffith needs the elastic constants and the expansion to be uniform in each region, but here ' +
          'they vary from cell to cell. Only Gc may do that. Use another model.',
        ['material'],
      );
    }
    this.interfaces = [
      ...mergeEdges(mesh, interfaceEdges, collinearityTolerance),
      ...activeResults.flatMap(({ selection }) => selection.interior),
    ];

    const breakNodes = new Set([...endNodes, ...interiorEdges.flat()]);
    const faces = mergeEdges(mesh, surfaceEdges, collinearityTolerance, breakNodes);
    ({ loops: this.loops, slits: this.slits } = extractLoopsAndSlits(faces, this.tolerance));
    this.surface = this.loops.flatMap((loop) => splitIntoSegments([...loop, loop[0]]));
    const area = body.measures.reduce((sum, measure) => sum + measure);
    this.width = (2 * area) / faces.reduce((sum, face) => sum + getLength(face), 0);

    // The compliance of a point support grows with refinement. The problem's node spacing keeps the models comparable.
    const supportRefinements = endNodes
      .map((node) => getNodePoint(mesh, node))
      .map((position) => createRefinementPoint(position, 2 * this.getCellSizeAt(position)));
    this.refinementPoints = [
      ...supportRefinements,
      ...this.loops
        .flatMap(findReEntrantCorners)
        .map((position) => createRefinementPoint(position, this.width / 50)),
    ];
  }

  /** The problem's cell at a point of the body. */
  findCell(point: Vector): number {
    return this.locator.findCell(point) ?? 0;
  }

  getCellSizeAt(point: Vector): number {
    return getCellSize(this.body.mesh, this.findCell(point));
  }

  private haveDifferentElasticity(cell: number, other: number): boolean {
    const [a, b] = [this.body.material(cell), this.body.material(other)];
    if (a.orthotropic || b.orthotropic)
      throw new InputError('The model griffith needs isotropic materials. Use another model.', ['material']);
    return (
      a.E !== b.E || a.nu !== b.nu || (this.problem.temperature !== undefined && a.expansion !== b.expansion)
    );
  }
}

export const createRefinementPoint = ([x, y]: Vector, size: number): Spot => ({ point: [x, y], size });

/** Classifies coincident faces as slits, and chains the others into loops. */
function extractLoopsAndSlits(
  faces: readonly Segment[],
  tolerance: number,
): { loops: Vector[][]; slits: Segment[] } {
  const corners: Vector[] = [];
  const getOrAddCorner = (point: Vector): number => {
    const index = corners.findIndex((corner) => vec.distance(corner, point) <= tolerance);
    return index >= 0 ? index : corners.push(point) - 1;
  };
  for (const [start] of faces) getOrAddCorner(start);
  const parts = faces
    .flatMap((face) => splitAtPoints(face, corners, tolerance))
    .map((part) => part.map(getOrAddCorner))
    .filter(([a, b]) => a !== b);
  const keys = new Set(parts.map(String));
  const isSlit = ([a, b]: number[]): boolean => keys.has(String([b, a]));
  const slits = parts.filter((part) => isSlit(part) && part[0] < part[1]);

  const boundaryParts = parts.filter((part) => !isSlit(part));
  const next = new Map(boundaryParts.map(([a, b]) => [a, b]));
  const isSimple = next.size === boundaryParts.length;
  const loops: Vector[][] = [];
  for (const [start] of next) {
    const loop: Vector[] = [];
    for (let corner = start, to = next.get(corner); to !== undefined; to = next.get((corner = to))) {
      loop.push(corners[corner]);
      next.delete(corner);
    }
    loops.push(loop);
  }
  const outlines = loops.filter((loop) => loop.length > 2 && vec.area(loop)[2] > 0);
  if (outlines.length !== 1 || !isSimple) {
    throw new InputError(
      'The model griffith needs a body of one piece, whose surface touches itself only along slits. Use another model.',
      ['mesh'],
    );
  }
  return {
    loops: [...outlines, ...loops.filter((loop) => loop !== outlines[0])],
    slits: slits.map(([a, b]) => [corners[a], corners[b]]),
  };
}

function findReEntrantCorners(loop: readonly Vector[]): Vector[] {
  return loop.filter((position, i) => {
    const [previous, next] = [loop[(i + loop.length - 1) % loop.length], loop[(i + 1) % loop.length]];
    const [u, v] = [getDirection([previous, position]), getDirection([position, next])];
    return vec.cross(u, v)[2] < (vec.dot(u, v) > 0 ? RE_ENTRANT_SINE : 0);
  });
}
