export { orthotropic } from './hooke.js';
