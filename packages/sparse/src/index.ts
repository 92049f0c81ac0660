export { getAddressSpaceLimit } from './address-space.js';
export { AggregationSolver } from './aggregation/aggregation-solver.js';
export { BaseLinearSolver } from './base-linear-solver.js';
export { DirectSolver } from './cholesky/direct-solver.js';
export { estimateMinFactorisationCost } from './cholesky/factorisation-cost.js';
export { CapacityError } from './heap.js';
export type * from './linear-solver.js';
export { GridSolver, type GridTerm } from './multigrid/grid-solver.js';
