export { ComputationError, InputError, type Warn } from './base/errors.js';
export * from './mesh/index.js';
export * from './fem/index.js';
export * from './fracture/index.js';
export * from './simulation/index.js';
