import { coarsenLevel } from './coarsen.js';
import type { Cracks } from './cracks.js';
import type { Grid } from './grid.js';
import type { Level } from './level.js';
import { createSkylineCorrection, estimateSkylineCost } from './skyline.js';

/**
 * Chebyshev smoothing as a sequence of Jacobi steps: the inverse roots for the interval [low, high].
 * If low + high > 1, the polynomial is below 1 in size on (0, 1], the spectrum of D⁻¹A, and the cycle is definite.
 */
function computeChebyshevSteps(degree: number, low: number, high: number): number[] {
  return Array.from(
    { length: degree },
    (_, k) => 2 / (high + low - (high - low) * Math.cos((Math.PI * (k + 0.5)) / degree)),
  );
}

const FINE_SMOOTHING_STEPS = computeChebyshevSteps(2, 0.19, 0.9);
/** For levels with under a tenth of the cells, where it is cheap and compensates for blunted crack tips. */
const COARSE_SMOOTHING_STEPS = computeChebyshevSteps(4, 0.07, 0.98);

/** The direct solver's maximum operations per unknown of the finest grid: in general, and for a slender body. */
const MAX_DIRECT_OPERATIONS = 2;
const MAX_SLENDER_DIRECT_OPERATIONS = 2000;

/** x = M⁻¹ b */
export type Preconditioner = (x: number, b: number) => void;

/** Builds the symmetric V-cycle from `level` down. Its memory comes from the top of the heap. */
export function createCycle(level: Level, cracks: Cracks, finest = level): Preconditioner {
  const applyCorrection = createCorrection(level, cracks, finest);
  const steps =
    10 * level.grid.cellCount < finest.grid.cellCount ? COARSE_SMOOTHING_STEPS : FINE_SMOOTHING_STEPS;
  return (x, b) => {
    level.relaxFromZero(x, b, steps[0]);
    for (const omega of steps.slice(1)) level.relax(x, b, omega);
    level.computeResidual(x, b);
    applyCorrection(x);
    for (const omega of steps) level.relax(x, b, omega);
  };
}

/** The step that corrects x for the residual in the level's `product`. */
function createCorrection(fine: Level, cracks: Cracks, finest: Level): (x: number) => void {
  const grid = fine.grid.coarsen();
  const maxOperations =
    finest.length * (hasShearLocking(grid) ? MAX_SLENDER_DIRECT_OPERATIONS : MAX_DIRECT_OPERATIONS);
  if (fine.grid.cellCount === 1 || estimateSkylineCost(fine.grid, fine.components) <= maxOperations) {
    // Each Galerkin product cancels three quarters of the diagonal, but none of its rounding error.
    const ratio = Math.max(...fine.grid.spacing.map((h, axis) => h / finest.grid.spacing[axis]));
    return createSkylineCorrection(fine, 4 * Number.EPSILON * ratio ** 2);
  }
  const { level, cracks: coarseCracks, transfer } = coarsenLevel(fine, cracks, grid);
  const error = level.allocateVector();
  const rhs = level.allocateVector();
  const cycle = createCycle(level, coarseCracks, finest);
  return (x) => {
    fine.heap.kernels.restrict(...transfer, rhs);
    cycle(error, rhs);
    fine.heap.kernels.prolong(...transfer, error, x);
  };
}

/** Cells longer than half the body's thickness are too stiff in bending. */
function hasShearLocking({ cells, spacing }: Grid): boolean {
  return 2 * Math.max(...spacing) > Math.min(...cells.map((count, axis) => count * spacing[axis]));
}
