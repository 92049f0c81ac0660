import type { Model } from '../fem/model.js';
import type { Problem } from '../fem/problem.js';
import { DiscreteProblem } from './discrete-problem.js';
import type { Engine, SimulationOptions } from './engine.js';
import { restoreState, saveState } from './state/checkpoint.js';

export function createFixedMeshEngine(problem: Problem, model: Model, options: SimulationOptions): Engine {
  const discrete = new DiscreteProblem(problem, model, options);
  const { specimen: body, loading, state, settings, equilibrium } = discrete;
  return {
    body,
    loading,
    state,
    settings,
    output: discrete,
    executeStep(step) {
      const outcome = step({
        hasStepped: discrete.hasStepped,
        minimise: (t) => discrete.minimise(t),
        getReadings: () => equilibrium.getReadings(),
        acquireSystem: () => discrete.acquireSystem(),
      });
      return { outcome, result: discrete.completeStep(outcome) };
    },
    save: () => saveState(discrete),
    restore: (saved, recorded) => restoreState(discrete, saved, recorded),
  };
}
