export { cellCost } from './cost/cell-cost.js';
export { declaredSections, griffithPrice, runningCost, type CrackCost, type Section } from './cost/cost.js';
export { neighbourhoodCost, type NeighbourhoodOptions } from './cost/neighbourhood-cost.js';
export { findNotches, type Notch } from './crack/notches.js';
export { startErosion, type ErosionOptions } from './erosion.js';
export { erosionOptions, neighbourhoodOptions } from './options.js';
