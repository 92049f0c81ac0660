import type { Connectivity } from '../linear-solver.js';
import { groupBy } from '../cholesky/graph.js';
import type { Aggregates } from './aggregates.js';

/** The near null space: a row of `count` numbers for each unknown. */
export interface Modes {
  readonly count: number;
  readonly values: Float64Array;
}

/** A mode whose relative norm after orthogonalisation is below this is linearly dependent on its aggregate. */
const DEPENDENCE_TOLERANCE = 1e-11;

/** The translations, and for a displacement the rotations too. */
export function countModes(dimension: number, components: number): number {
  return components === dimension ? (components * (components + 1)) / 2 : components;
}

/** @param order The mesh's node for each row. */
export function computeRigidModes(
  { dimension, coordinates }: Connectivity,
  components: number,
  order: Int32Array,
): Modes {
  const count = countModes(dimension, components);
  const values = new Float64Array(order.length * components * count);
  for (let row = 0; row < order.length; row++) {
    const first = row * components * count;
    for (let i = 0; i < components; i++) values[first + i * count + i] = 1;
    for (let mode = components; mode < count; mode++) {
      const i = mode - components;
      const j = (i + 1) % dimension;
      values[first + i * count + mode] = coordinates[j] - coordinates[dimension * order[row] + j];
      values[first + j * count + mode] = coordinates[dimension * order[row] + i] - coordinates[i];
    }
  }
  return { count, values };
}

/**
 * Factors the modes on each aggregate as T R, with Tᵀ W T = I for the weights W, and overwrites them with T. The rows
 * of R are the coarse level's modes. A dependent column of T is zero, and so is its coarse weight.
 */
export function orthonormaliseModes(
  { count: m, values }: Modes,
  weights: Float64Array,
  aggregates: Aggregates,
): { modes: Modes; weights: Float64Array } {
  const n = weights.length / aggregates.aggregateOf.length;
  const { start, members } = groupBy(
    aggregates.aggregateOf.map((index) => index + 1),
    aggregates.count + 1,
  );
  const coarse = new Float64Array(aggregates.count * m * m);
  const coarseWeights = new Float64Array(aggregates.count * m);
  const rows: number[] = [];
  let rowCount = 0;
  const dotColumns = (a: number, b: number): number => {
    let sum = 0;
    for (let k = 0; k < rowCount; k++)
      sum += weights[rows[k]] * values[m * rows[k] + a] * values[m * rows[k] + b];
    return sum;
  };
  for (let index = 0; index < aggregates.count; index++) {
    rowCount = 0;
    for (let k = start[index + 1]; k < start[index + 2]; k++) {
      for (let row = n * members[k]; row < n * (members[k] + 1); row++) {
        if (weights[row] > 0) rows[rowCount++] = row;
        else values.fill(0, m * row, m * (row + 1));
      }
    }
    for (let b = 0; b < m; b++) {
      const initialNormSquared = dotColumns(b, b);
      for (let a = 0; a < b; a++) {
        const projection = (coarse[(index * m + a) * m + b] = dotColumns(a, b));
        for (let k = 0; k < rowCount; k++) values[m * rows[k] + b] -= projection * values[m * rows[k] + a];
      }
      const normSquared = dotColumns(b, b);
      const norm = normSquared > DEPENDENCE_TOLERANCE ** 2 * initialNormSquared ? Math.sqrt(normSquared) : 0;
      const scale = norm > 0 ? 1 / norm : 0;
      for (let k = 0; k < rowCount; k++) values[m * rows[k] + b] *= scale;
      coarse[(index * m + b) * m + b] = norm;
      coarseWeights[index * m + b] = Math.sign(norm);
    }
  }
  return { modes: { count: m, values: coarse }, weights: coarseWeights };
}
