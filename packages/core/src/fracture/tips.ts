import type { Body } from '../fem/body.js';
import { getCellSize, getCellCorners } from '../mesh/geometry.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import { findCoplanarSymmetryPlane } from '../fem/symmetry-planes.js';

/** In 3D, the spacing of the tips along a front and the width of their averaging kernel, in cells. */
const TIP_SPACING_CELLS = 2;

/** The part of a crack front that lies on one facet. */
export interface FrontSegment {
  readonly crack: number;
  /** The intact cell that the crack would enter, and the nodes of the facet. */
  readonly cell: number;
  readonly nodes: readonly number[];
  readonly point: Vector;
  /** The propagation direction in the crack plane, scaled in 3D by the length of the segment. */
  readonly direction: Vector;
  readonly normal: Vector;
  /**
   * The offset of new crack surface from `point` along `normal`. At a slit it is half a cell, to clear the root nodes.
   */
  readonly normalOffset: number;
}

/** A crack tip in 2D, or a point of the crack front in 3D, smoothed over the stair steps of the mesh. */
export interface Tip {
  readonly crack: number;
  readonly point: Vector;
  /** Unit vectors: the propagation direction and the crack normal. */
  readonly direction: Vector;
  readonly normal: Vector;
  readonly normalOffset: number;
  /** Whether the crack lies in a symmetry plane, so that the mesh is a half model. */
  readonly isOnSymmetryPlane: boolean;
  /** The cell size normal to the front, and the cell length along it. */
  readonly cellSize: number;
  readonly cellLength: number;
  /** The intact cells at the front that are closer to this tip than to any other. */
  readonly cells: number[];
}

type TipFrame = Pick<Tip, 'point' | 'normal' | 'direction' | 'isOnSymmetryPlane'>;
type WeightedSegment = { segment: FrontSegment; index: number; weight: number };

/** The tips of one crack, grouped by front. In 2D each tip is a separate front. */
export function createFronts(body: Body, segments: readonly FrontSegment[]): Tip[][] {
  if (body.mesh.dimension === 2) return segments.map((segment) => [createTip2D(body, segment)]);
  const tips = createTips3D(body, segments);
  return tips.length > 0 ? [tips] : [];
}

function createTip2D(body: Body, segment: FrontSegment): Tip {
  const { mesh, measures } = body;
  const { crack, cell, nodes, normalOffset } = segment;
  const nearbyCells = nodes.flatMap((node) => Topology.of(mesh).getNodeCells(node));
  const sizeSum = nearbyCells.reduce((sum, other) => sum + getCellSize(mesh, other, measures[other]), 0);
  const cellSize = sizeSum / nearbyCells.length;
  const frame = createTipFrame(body, segment.point, segment.normal, segment.direction);
  return { crack, ...frame, normalOffset, cellSize, cellLength: cellSize, cells: [cell] };
}

/** Snaps `crackNormal` to a symmetry plane through `point`, and makes `heading` orthogonal to it. */
function createTipFrame({ mirrors }: Body, point: Vector, crackNormal: Vector, heading: Vector): TipFrame {
  const symmetryPlane = findCoplanarSymmetryPlane(mirrors, point, crackNormal);
  const normal = symmetryPlane?.inwardNormal ?? crackNormal;
  const direction = vec.unit(vec.projectOntoPlane(heading, normal));
  return { point, normal, direction, isOnSymmetryPlane: !!symmetryPlane };
}

/** Each tip is a Gaussian-weighted mean of the segments around one segment. */
function createTips3D(body: Body, segments: readonly FrontSegment[]): Tip[] {
  const sizes = segments.map(({ cell }) => getCellSize(body.mesh, cell, body.measures[cell]));
  const getKernel = (k: number, width: number): WeightedSegment[] => {
    const weights: WeightedSegment[] = [];
    segments.forEach((segment, index) => {
      const r = vec.distance(segment.point, segments[k].point) / width;
      if (r < 3 && vec.dot(segment.normal, segments[k].normal) > 0)
        weights.push({ segment, index, weight: Math.exp(-(r ** 2)) });
    });
    return weights;
  };
  // A first estimate of the direction excludes the opposite side of a short crack from the mean.
  const estimates = segments.map((_, k) => sumDirections(getKernel(k, 1.5 * sizes[k])));

  const tips: Tip[] = [];
  const nearest = segments.map(() => ({ distance: Infinity, tip: -1 }));
  segments.forEach(({ point }, k) => {
    const width = TIP_SPACING_CELLS * sizes[k];
    if (nearest[k].distance < 0.999 * width || vec.norm(estimates[k]) === 0) return;
    const kernel = getKernel(k, width).filter(({ index }) => vec.dot(estimates[index], estimates[k]) > 0);
    for (const { segment, index } of kernel) {
      const distance = vec.distance(segment.point, point);
      if (distance < nearest[index].distance) nearest[index] = { distance, tip: tips.length };
    }
    tips.push(averageSegments(body, kernel));
  });
  nearest.forEach(({ tip }, k) => tips[tip]?.cells.push(segments[k].cell));
  return tips.filter(({ cells }) => cells.length > 0);
}

const sumDirections = (kernel: readonly WeightedSegment[]): Vector =>
  kernel.reduce((sum, { segment, weight }) => vec.plus(sum, segment.direction, weight), vec.ZERO);

function averageSegments(body: Body, kernel: readonly WeightedSegment[]): Tip {
  const { mesh, measures } = body;
  const weights = kernel.map(
    ({ segment, weight }) => weight * (vec.norm(segment.direction) || Number.EPSILON),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const average = (getValue: (segment: FrontSegment) => number): number =>
    kernel.reduce((sum, { segment }, k) => sum + (weights[k] / total) * getValue(segment), 0);
  const averageVector = (key: 'point' | 'normal'): Vector =>
    kernel.reduce((sum, { segment }, k) => vec.plus(sum, segment[key], weights[k] / total), vec.ZERO);
  const [point, meanNormal] = [averageVector('point'), vec.unit(averageVector('normal'))];
  const frame = createTipFrame(body, point, meanNormal, sumDirections(kernel));
  const tangent = vec.cross(frame.direction, frame.normal);
  const getLengthAlongFront = ({ cell }: FrontSegment): number =>
    vec.getExtentAlong(getCellCorners(mesh, cell), tangent) || getCellSize(mesh, cell);
  return {
    crack: kernel[0].segment.crack,
    ...frame,
    normalOffset: average(({ normalOffset }) => normalOffset),
    cellSize: average((segment) =>
      Math.sqrt(getCellSize(mesh, segment.cell, measures[segment.cell]) ** 3 / getLengthAlongFront(segment)),
    ),
    cellLength: average(getLengthAlongFront),
    cells: [],
  };
}
