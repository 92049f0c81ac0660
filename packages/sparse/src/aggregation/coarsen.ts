import type { Graph } from '../cholesky/graph.js';
import { computeAggregates, type Aggregates, computeCouplings } from './aggregates.js';
import { BlockMatrix, PatternBuilder, transposePattern } from './block-matrix.js';
import { Level } from './level.js';
import { type Modes, orthonormaliseModes } from './modes.js';

/** Returns the next level PᵀAP and the prolongation P, or undefined if no nodes are coupled. Overwrites `modes`. */
export function coarsenLevel(
  fine: Level,
  modes: Modes,
): { level: Level; modes: Modes; prolongation: BlockMatrix } | undefined {
  const { heap, matrix } = fine;
  const couplings = computeCouplings(matrix.pattern);
  const aggregates = computeAggregates(fine, couplings);
  if (aggregates.count === 0) return undefined;
  const coarse = orthonormaliseModes(modes, fine.viewVector(fine.weights), aggregates);
  const omega = 4 / 3 / fine.estimateSpectralRadius();

  const prolongationPattern = computeProlongationPattern(couplings, aggregates);
  const prolongation = new BlockMatrix(heap, prolongationPattern, matrix.height, modes.count);
  const coarsePattern = computeCoarsePattern(couplings, prolongationPattern, aggregates.count);
  const projected = new BlockMatrix(heap, coarsePattern, modes.count);
  const top = heap.top;
  const tentative = [heap.storeFloats(modes.values), heap.storeIntegers(aggregates.aggregateOf)];
  heap.kernels.smooth(matrix.address, fine.inverse, omega, ...tentative, prolongation.address);
  const scratch = [8 * matrix.height * modes.count, 4, 4].map((bytes) =>
    heap.allocate(bytes * aggregates.count),
  );
  heap.kernels.project(matrix.address, prolongation.address, projected.address, ...scratch);
  heap.top = top;

  const level = new Level(projected);
  level.viewVector(level.weights).set(coarse.weights);
  level.prepareSmoother();
  return { level, modes: coarse.modes, prolongation };
}

/** The pattern of P: the aggregates of each node and of its neighbours. */
function computeProlongationPattern(
  { size, start, neighbours }: Graph,
  { count, aggregateOf }: Aggregates,
): Graph {
  const pattern = new PatternBuilder(size, count);
  for (let i = 0; i < size; i++) {
    if (aggregateOf[i] >= 0) {
      pattern.add(aggregateOf[i]);
      for (let e = start[i]; e < start[i + 1]; e++)
        if (aggregateOf[neighbours[e]] >= 0) pattern.add(aggregateOf[neighbours[e]]);
    }
    pattern.endRow();
  }
  return pattern.build();
}

/** The lower triangle of the pattern of PᵀAP. */
function computeCoarsePattern({ size, start, neighbours }: Graph, p: Graph, count: number): Graph {
  const supports = transposePattern(p, count);
  const pattern = new PatternBuilder(count, count);
  const visitedByRow = new Int32Array(size).fill(-1);
  const visitNode = (row: number, node: number): void => {
    visitedByRow[node] = row;
    for (let k = p.start[node]; k < p.start[node + 1] && p.neighbours[k] <= row; k++)
      pattern.add(p.neighbours[k]);
  };
  for (let row = 0; row < count; row++) {
    for (let k = supports.start[row]; k < supports.start[row + 1]; k++) {
      const i = supports.neighbours[k];
      if (visitedByRow[i] !== row) visitNode(row, i);
      for (let e = start[i]; e < start[i + 1]; e++)
        if (visitedByRow[neighbours[e]] !== row) visitNode(row, neighbours[e]);
    }
    pattern.endRow();
  }
  return pattern.build();
}
