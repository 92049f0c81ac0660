export {
  BaseLinearSolver,
  type Connectivity,
  type LinearOperator,
  type LinearSolver,
  type LinearSolverFactory,
  type SolveResult,
  type SolveStatus,
  type SolveTolerance,
} from '@eigenfracture/sparse';
export type { SolverOptions } from './solver-selector.js';
