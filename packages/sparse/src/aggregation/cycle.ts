import type { Preconditioner } from '../multigrid/cycle.js';
import { coarsenLevel } from './coarsen.js';
import { createCoarseSolver } from './coarse-solver.js';
import type { Level } from './level.js';
import type { Modes } from './modes.js';

/** The maximum operations for factoring the coarsest level, per stored entry of the finest. */
const MAX_DIRECT_OPERATIONS = 60;

/** Builds the symmetric cycle from `level` down. Its memory comes from the top of the heap. */
export function createCycle(level: Level, modes: Modes, finest = level): Preconditioner {
  const { heap, matrix, inverse, product, length } = level;
  const { addColumns, addRows, clear, sweepBackward, sweepForward } = heap.kernels;
  const applyCorrection = createCorrection();
  return (x, b) => {
    sweepForward(matrix.address, inverse, x, b, product);
    applyCorrection?.(x);
    sweepBackward(matrix.address, inverse, x, b, product);
    clear(product, length);
  };

  /** The step that corrects x for the residual in the level's `product`. */
  function createCorrection(): ((x: number) => void) | undefined {
    const next = coarsenLevel(level, modes);
    if (!next) return undefined;
    const { level: coarse, prolongation } = next;
    const [error, rhs] = [coarse.allocateVector(), coarse.allocateVector()];
    const maxOperations = MAX_DIRECT_OPERATIONS * finest.matrix.valueCount;
    const solve =
      createCoarseSolver(coarse, maxOperations) ??
      createWCycle(coarse, level, createCycle(coarse, next.modes, finest));
    return (x) => {
      clear(rhs, coarse.length);
      addColumns(prolongation.address, product, rhs);
      solve(error, rhs);
      addRows(prolongation.address, error, x);
    };
  }
}

/** Applies `cycle` twice if `level` is small relative to `finerLevel`. The result overwrites b. */
function createWCycle(level: Level, finerLevel: Level, cycle: Preconditioner): Preconditioner {
  if (5 * level.matrix.valueCount > finerLevel.matrix.valueCount) return cycle;
  const { heap, product, length } = level;
  const { clear, combine } = heap.kernels;
  const correction = level.allocateVector();
  return (x, b) => {
    cycle(x, b);
    level.addProduct(x);
    combine(b, b, -1, product, length);
    clear(product, length);
    cycle(correction, b);
    combine(x, x, 1, correction, length);
  };
}
