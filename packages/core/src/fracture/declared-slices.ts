import type { Body } from '../fem/body.js';
import { getCellSize, getCellCentre, getCellCorners } from '../mesh/geometry.js';
import { nodesOfCell } from '../mesh/mesh.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { findCoplanarSymmetryPlane } from '../fem/symmetry-planes.js';
import { getSignedDistances, type Slice } from './slices.js';

/** The minimum level-set value of a node on the positive side, relative to the cell size. */
const MIN_RELATIVE_DISTANCE = 1e-3;
const SMOOTHING_PASSES = 3;

const cache = new WeakMap<Body, readonly Slice[]>();

/**
 * The slices of the declared cracks. Connected cracks take the lowest of their indices. Each planar patch is shifted to
 * the middle of its band, because a crack that grew along a plane of nodes would pass them on arbitrary sides.
 */
export function getDeclaredSlices(body: Body): Slice[] {
  return [...cache.getOrInsertComputed(body, createSlices)];
}

function createSlices(body: Body): Slice[] {
  const { mesh, cuts, cracks, measures } = body;
  const components = new DisjointSets(cracks.length);
  const crackByNode = new Map<number, number>();
  const patches = new Map<string, { offset: number; count: number }>();
  const widths = getBandWidths(body);
  const planes = cuts.map(({ cell, crack, normal: cutNormal }, k) => {
    for (const node of nodesOfCell(mesh, cell)) {
      components.union(crack, crackByNode.get(node) ?? crack);
      crackByNode.set(node, crack);
    }
    const [normal, centre] = [vec.from(cutNormal), getCellCentre(mesh, cell)];
    const origin = findPatchPoint(cracks[crack].points.map(vec.from), centre, mesh.dimension);
    const width = widths[k];
    const patch = patches.getOrInsert(`${crack} ${cutNormal}`, { offset: 0, count: 0 });
    patch.offset += vec.dot(vec.minus(centre, origin), normal) / width;
    patch.count++;
    return { origin, normal, width, patch };
  });
  return cuts.map(({ cell, crack, ahead }, k): Slice => {
    const { origin, normal, width, patch } = planes[k];
    const symmetryPlane = findCoplanarSymmetryPlane(body.mirrors, origin, normal);
    const middle = vec.plus(origin, normal, (width * patch.offset) / patch.count);
    const distances = symmetryPlane
      ? getCellCorners(mesh, cell).map(symmetryPlane.getDistance)
      : getSignedDistances(mesh, cell, middle, normal);
    const nodes = nodesOfCell(mesh, cell);
    const minDistance = MIN_RELATIVE_DISTANCE * getCellSize(mesh, cell, measures[cell]);
    const levelSet = distances.map((distance, a) =>
      ahead.includes(nodes[a]) ? Math.max(distance, minDistance) : Math.min(distance, 0),
    );
    return { cell, crack: components.find(crack), normal, levelSet };
  });
}

/** The smoothed band width at each cut. Adjacent cells may differ by 50 %, but their slices must be coplanar. */
function getBandWidths({ mesh, cuts }: Body): number[] {
  let widths = cuts.map(({ cell, normal }) =>
    vec.getExtentAlong(getCellCorners(mesh, cell), vec.from(normal)),
  );
  if (cuts.length === 0) return widths;
  const nodesByCut = cuts.map(({ cell }) => nodesOfCell(mesh, cell));
  /** For each cut, the sum of `values` over the cuts at each of its nodes. */
  const sumOverAdjacentCuts = (values: readonly number[]): number[] => {
    const nodeSums = new Float64Array(mesh.nodeCount);
    nodesByCut.forEach((nodes, k) => nodes.forEach((node) => (nodeSums[node] += values[k])));
    return nodesByCut.map((nodes) => nodes.reduce((sum, node) => sum + nodeSums[node], 0));
  };
  const counts = sumOverAdjacentCuts(cuts.map(() => 1));
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++)
    widths = sumOverAdjacentCuts(widths).map((sum, k) => sum / counts[k]);
  return widths;
}

/** A point on the planar patch of a crack that is closest to `target`. */
function findPatchPoint(points: readonly Vector[], target: Vector, dimension: number): Vector {
  if (dimension === 3) return vec.mean(points);
  return points
    .slice(1)
    .map((to, k) => vec.projectOntoSegment(target, points[k], to))
    .reduce((best, point) => (vec.distance(point, target) < vec.distance(best, target) ? point : best));
}
