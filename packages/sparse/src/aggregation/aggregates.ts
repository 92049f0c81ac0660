import type { Graph } from '../cholesky/graph.js';
import type { Level } from './level.js';

/** The minimum coupling strength within an aggregate. Across a crack the strength falls with the stiffness. */
const STRENGTH_THRESHOLD = 0.04;

export interface Aggregates {
  readonly count: number;
  /** By node; −1 for one that is coupled to no other. */
  readonly aggregateOf: Int32Array;
}

/** Each node's neighbours before and after it, and for each of them the block of S that couples the two. */
export interface Couplings extends Graph {
  readonly blocks: Int32Array;
}

export function computeCouplings({ size, start: rowStart, neighbours: columns }: Graph): Couplings {
  const start = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    start[i + 1] += rowStart[i + 1] - 1 - rowStart[i];
    for (let k = rowStart[i]; k < rowStart[i + 1] - 1; k++) start[columns[k] + 1]++;
  }
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const next = start.slice();
  const neighbours = new Int32Array(start[size]);
  const blocks = new Int32Array(start[size]);
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1] - 1; k++) {
      const j = columns[k];
      blocks[next[i]] = blocks[next[j]] = k;
      neighbours[next[i]++] = j;
      neighbours[next[j]++] = i;
    }
  }
  return { size, start, neighbours, blocks };
}

/** For each block, √(Σ A_rc² / (A_rr A_cc) / n) over its n × n entries. */
function computeStrengths(level: Level): Float32Array {
  const { height: n, pattern } = level.matrix;
  const { size, start, neighbours } = pattern;
  const values = level.matrix.viewValues();
  const scale = level.viewVector(level.diagonal).map((entry) => (entry > 0 ? 1 / Math.sqrt(entry) : 0));
  const strength = new Float32Array(neighbours.length);
  for (let i = 0; i < size; i++) {
    for (let k = start[i]; k < start[i + 1] - 1; k++) {
      let sum = 0;
      for (let r = n * i, offset = n * n * k; r < n * (i + 1); r++) {
        for (let c = n * neighbours[k], end = c + n; c < end; c++) {
          const entry = values[offset++] * scale[r] * scale[c];
          sum += entry * entry;
        }
      }
      strength[k] = Math.sqrt(sum / n);
    }
  }
  return strength;
}

/**
 * A node whose strong neighbours are all unassigned seeds an aggregate with them. Each remaining node joins the
 * aggregate of its strongest coupling, so no aggregate spans a crack.
 */
export function computeAggregates(level: Level, { size, start, neighbours, blocks }: Couplings): Aggregates {
  const strength = computeStrengths(level);
  const seedAggregate = new Int32Array(size).fill(-1);
  let count = 0;
  for (let i = 0; i < size; i++) {
    let isUnassigned = seedAggregate[i] < 0;
    let strongCount = 0;
    for (let e = start[i]; isUnassigned && e < start[i + 1]; e++) {
      if (!(strength[blocks[e]] >= STRENGTH_THRESHOLD)) continue;
      isUnassigned = seedAggregate[neighbours[e]] < 0;
      strongCount++;
    }
    if (!isUnassigned || strongCount === 0) continue;
    for (let e = start[i]; e < start[i + 1]; e++)
      if (strength[blocks[e]] >= STRENGTH_THRESHOLD) seedAggregate[neighbours[e]] = count;
    seedAggregate[i] = count++;
  }

  /** The neighbour with the strongest coupling, or −1. */
  const findStrongestNeighbour = (i: number, seededOnly: boolean): number => {
    let best = -1;
    for (let e = start[i], maxStrength = 0; e < start[i + 1]; e++) {
      const value = strength[blocks[e]];
      if (!(value > maxStrength)) continue;
      if (seededOnly && (value < STRENGTH_THRESHOLD || seedAggregate[neighbours[e]] < 0)) continue;
      maxStrength = value;
      best = neighbours[e];
    }
    return best;
  };
  const aggregateOf = seedAggregate.map((index, i) =>
    index >= 0 ? index : (seedAggregate[findStrongestNeighbour(i, true)] ?? -1),
  );
  for (let i = 0; i < size; i++) {
    const other = aggregateOf[i] < 0 ? findStrongestNeighbour(i, false) : -1;
    if (other < 0) continue;
    if (aggregateOf[other] < 0) aggregateOf[other] = count++;
    aggregateOf[i] = aggregateOf[other];
  }
  return { count, aggregateOf };
}
