import * as parts from '../base/parts.js';

export * from './elasticity/index.js';
export * from './elements/index.js';
export * from './solvers/index.js';
export type * from './adaptation.js';
export type * from './body.js';
export type * from './problem.js';
export type * from './results.js';
export * from './model.js';
export type { SymmetryPlane } from './symmetry-planes.js';
export { parts };
export type { Part, PartChoice, PartOption } from '../base/parts.js';
export { createBody } from './discretized-body.js';
