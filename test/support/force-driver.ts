import type { Outcome, StepDriver } from '@eigenfracture/core';

/**
 * Increases the force on a displacement-controlled grip by `forceIncrement` per step, by choosing t from the
 * secant stiffness. It ends with the first step that falls short of its force.
 */
export function createForceDriver(grip: string, forceIncrement: number, trialLoad: number): StepDriver {
  return {
    name: 'force',
    stepCount: 10,
    step(context, { index }, state) {
      const getForce = (): number => {
        const { force = [] } = context.getReadings().boundary.find(({ name }) => name === grip) ?? {};
        return Math.hypot(...force);
      };
      let stiffness = state?.stiffness[0];
      if (stiffness === undefined) {
        context.minimise(trialLoad);
        stiffness = getForce() / trialLoad;
      }
      const targetForce = (index + 1) * forceIncrement;
      const t = targetForce / stiffness;
      const outcome: Outcome = context.minimise(t);
      return {
        ...outcome,
        isLast: getForce() < targetForce - forceIncrement,
        state: { stiffness: Float64Array.of(getForce() / t) },
      };
    },
  };
}
