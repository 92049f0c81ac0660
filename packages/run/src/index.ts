export { MemoryStorage, type FileStorage } from '@eigenfracture/io';
export {
  benchmark,
  type BenchmarkEnded,
  type BenchmarkOptions,
  type BenchmarkModel,
  type Scored,
} from './benchmark/benchmark.js';
export { compare, type CompareOptions } from './compare.js';
export { converge, type ConvergeOptions, type ConvergenceEnded } from './converge/converge.js';
export type * from './events.js';
export { describeFailure, Interrupted, type Failure } from './failure.js';
export { formulaShapes } from './formulas.js';
export { toDirectoryName } from './job.js';
export { builtInModels } from './models.js';
export type { CaseOptions, PluginPackage } from './options.js';
export { run, type RunOptions } from './run/run.js';
export type { RunMetrics, Peak, Status } from './run/metrics.js';
export { redrawReport } from './stored/report.js';
export type { Jobs, Launch, Scheduler, SweepRun } from './sweep/scheduler.js';
export { sweep, type SweepOptions } from './sweep/sweep.js';
