export type * from './drivers/driver.js';
export type { Ramp } from './drivers/ramp.js';
export type { RecordedEnergies, SimulationOptions } from './engine.js';
export { getKnownLoads, Schedule, type ScheduledStep, type Stage } from './schedule.js';
export { Simulation, type TakenStep } from './simulation.js';
export { stepThrough, type SteppingOptions, type StepProgress } from './step-through.js';
export { acceptInlineParts } from './inline-parts.js';
