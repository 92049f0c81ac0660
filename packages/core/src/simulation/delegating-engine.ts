import { ComputationError, InputError } from '../base/errors.js';
import { LoadAssembler } from '../fem/loads/load-assembler.js';
import type { Follow, Model, Simulator } from '../fem/model.js';
import type { Problem } from '../fem/problem.js';
import type { StepResult } from '../fem/results.js';
import { DiscretizedBody } from '../fem/discretized-body.js';
import { warnIfHoleIsClamped } from './checks/clamped-hole.js';
import { Diagnostics } from './checks/diagnostics.js';
import type { DriverOutcome, StepContext } from './drivers/driver.js';
import { validateLoad, type Engine, type SimulationOptions } from './engine.js';

/** Validates the problem, and delegates the steps to a model with its own discretisation. It ignores `adapt`. */
export function createDelegatingEngine(
  adaptiveProblem: Problem,
  { name, options: settings }: Model,
  createSimulator: Required<Model>['simulate'],
  { warn = () => undefined, ...solverOptions }: SimulationOptions,
): Engine {
  const problem = { ...adaptiveProblem, adapt: undefined };
  const body = new DiscretizedBody(problem, warn, solverOptions);
  new Diagnostics(body).checkMesh();
  const loading = new LoadAssembler(problem, body);
  for (const region of loading.regions) warnIfHoleIsClamped(body, region);
  const simulator: Simulator = createSimulator(problem, body);
  let lastResult: StepResult | undefined;

  const solve = (load: number | Follow): DriverOutcome => {
    const { pathEnded, ...result } = simulator.step(load);
    lastResult = result;
    return { status: result.status, iterations: result.iterations, isLast: pathEnded };
  };
  const getResult = (): StepResult => {
    if (lastResult) return lastResult;
    throw new ComputationError(`The model ${name} has no result before the step driver calls "minimise".`);
  };
  const context: Omit<StepContext, 'hasStepped'> = {
    minimise(t) {
      validateLoad(t);
      return solve(t);
    },
    followPath: (follow) => solve({ follow }),
    getReadings: getResult,
    acquireSystem() {
      throw new InputError(
        `The model ${name} has its own discretisation, which a step driver cannot access.`,
      );
    },
  };
  return {
    body,
    loading,
    settings,
    output: simulator,
    executeStep(step) {
      const outcome = step({ ...context, hasStepped: lastResult !== undefined });
      return { outcome, result: { ...getResult(), status: outcome.status, iterations: outcome.iterations } };
    },
    save: () => undefined,
    restore() {
      throw new InputError(`The model ${name} cannot restore a saved state.`);
    },
  };
}
