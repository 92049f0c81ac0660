export { isotropicLaw, type PrincipalLaw } from './isotropic-law.js';
export {
  LinearElasticSystem,
  type ElasticSolution,
  type LinearElasticOptions,
} from './linear-elastic-system.js';
export type { BoundarySelection } from '../loads/boundary-region.js';
export { orthotropic } from './hooke-law.js';
