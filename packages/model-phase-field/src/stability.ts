import { getCellCentre, getNodePoint, Topology, vec, type Mesh, type Vector } from '@eigenfracture/core';
import type { DamageField } from './damage-field.js';
import type { Family } from './family.js';

/** Growth within this share of the largest counts as equal to it. */
const TIED = 0.9;
/** So does a crack's whole growth within this share of another's. */
const TWINS = 0.7;
/** In units of ℓ. Ties nearer than this to their centre are one place; no bar is unstable that is twice as long. */
const ONE_PLACE = 1.25;
/** In units of ℓ: the radius of the disturbance, and that within which a crack's damage has fallen to half. */
const RADIUS = 2;

/**
 * Alternate minimisation leaves an unstable equilibrium by itself unless symmetry holds it there. That shows as
 * softening damage that has grown equally in places far apart. If so, returns the field with the step's growth
 * taken back everywhere but in one of them, from which the iteration either comes back or leaves.
 * @param since The field at the last such test.
 * @param least The growth since then that is worth a test.
 */
export function disturbance(
  mesh: Mesh,
  family: Family,
  field: DamageField,
  since: Float64Array,
  least: number,
): Float64Array | undefined {
  const { v } = field;
  const { upper } = field.bounds;
  const growth = new Float64Array(v.length);
  const most = softening(field, family.softensFrom, since, growth);
  if (most <= least) return undefined;
  const leaders = [...growth.keys().filter((node) => growth[node] >= TIED * most)];
  const points = leaders.map((node) => getNodePoint(mesh, node));
  const centre = vec.mean(points);
  const distances = points.map((point) => vec.distance(point, centre) / family.length);
  if (distances.every((distance) => distance <= ONE_PLACE)) return undefined;

  // The one nearest to the middle, or the first of several, so that rounding does not choose.
  const nearest = distances.reduce((a, b) => Math.min(a, b));
  const chosen = distances.findIndex((distance) => distance <= nearest + 1e-6);
  // About a node, symmetry would break the cells on both its sides.
  const [cell] = Topology.of(mesh).getNodeCells(leaders[chosen]);
  const away = awayFrom(mesh, getCellCentre(mesh, cell), RADIUS * family.length);
  const near = v.filter((_, node) => away[node] <= 1).map((value) => 1 - value);
  const isCrack =
    near.some((d) => d >= family.brokenFrom) && near.some((d) => d < (1 - v[leaders[chosen]]) / 2);
  if (isCrack && !haveTwins(mesh, leaders, growth, most)) return undefined;
  return v.map((value, node) => upper[node] + Math.exp(-away[node]) * (value - upper[node]));
}

/** Writes the growth of the nodes that are softening in this step, and returns the largest. */
function softening(
  { v, bounds, energy }: DamageField,
  from: number,
  since: Float64Array,
  growth: Float64Array,
): number {
  let most = 0;
  for (let node = 0; node < v.length; node++) {
    if (v[node] < bounds.upper[node] && 1 - v[node] >= from)
      most = Math.max(most, (growth[node] = energy.gap(v[node], since[node])));
  }
  return most;
}

/** Each node's squared distance from a point, in a unit. */
function awayFrom({ dimension, nodeCount, coordinates }: Mesh, point: Vector, unit: number): Float64Array {
  const away = new Float64Array(nodeCount);
  for (let axis = 0; axis < dimension; axis++) {
    for (let node = 0, i = axis; node < nodeCount; node++, i += dimension) {
      const offset = (coordinates[i] - point[axis]) / unit;
      away[node] += offset * offset;
    }
  }
  return away;
}

/** Whether two of the zones that hold the leaders have grown about equally, as symmetry would have them. */
function haveTwins(mesh: Mesh, leaders: readonly number[], growth: Float64Array, most: number): boolean {
  // That the leaders hang together is much sooner found.
  if (totalsOfZones(mesh, leaders, growth, TIED * most).length < 2) return false;
  const sorted = totalsOfZones(mesh, leaders, growth, 0.1 * most).sort((a, b) => a - b);
  return sorted.some((total, k) => k > 0 && sorted[k - 1] >= TWINS * total);
}

/** The growth of each connected zone that holds some of these nodes, and in which all have grown by `least`. */
function totalsOfZones(mesh: Mesh, nodes: readonly number[], growth: Float64Array, least: number): number[] {
  const { cellStart, cellNodes } = mesh;
  const { nodeCells, nodeCellStart } = Topology.of(mesh);
  const isReached = new Uint8Array(mesh.nodeCount);
  const totals: number[] = [];
  for (const first of nodes) {
    if (isReached[first]) continue;
    isReached[first] = 1;
    let total = 0;
    for (const zone = [first]; zone.length > 0;) {
      const node = zone.pop() as number;
      total += growth[node];
      for (let k = nodeCellStart[node]; k < nodeCellStart[node + 1]; k++) {
        for (let i = cellStart[nodeCells[k]]; i < cellStart[nodeCells[k] + 1]; i++) {
          const other = cellNodes[i];
          if (isReached[other] || growth[other] < least) continue;
          isReached[other] = 1;
          zone.push(other);
        }
      }
    }
    totals.push(total);
  }
  return totals;
}
