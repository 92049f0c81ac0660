import { InputError } from '../../base/errors.js';
import type { Follow } from '../../fem/model.js';
import type { StepDriver } from './driver.js';
import { EquilibriumPath } from './equilibrium-path.js';

/** Dissipation control: each step prescribes the increase of Eⁱ, and solves for t. */
export function createPathDriver({ follow: stepCount }: Follow): StepDriver {
  return {
    name: 'path',
    stepCount,
    validate(model, state) {
      if (!state || state.advanceCrack) return;
      throw new InputError(
        `The model ${model.name} cannot follow a path with these options: it does not advance a crack by a given ` +
          'energy. Use ramps of t, as in { to: 0.01, count: 50 }. A plug-in can add "advanceCrack" to its state.',
      );
    },
    step(context, _position, state) {
      if (context.followPath) return context.followPath(stepCount);
      if (!context.hasStepped) {
        // Loads that do not depend on t are applied in a step of their own, as they may cause damage.
        const { equilibrium } = context.acquireSystem();
        equilibrium.setLoad(0);
        if (equilibrium.solve() !== 'converged' || equilibrium.elasticEnergy() > 0)
          return context.minimise(0);
      }
      return new EquilibriumPath(context.acquireSystem(), stepCount, state).step();
    },
  };
}
