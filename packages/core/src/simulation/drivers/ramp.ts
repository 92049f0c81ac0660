import type { StagePosition, StepDriver } from './driver.js';

/** `count` equal increments from the present t. */
export interface Ramp {
  readonly to: number;
  readonly count: number;
}

export function createRampDriver({ to, count }: Ramp): StepDriver {
  const getLoad = ({ index, startLoad }: StagePosition): number =>
    interpolateLoad(startLoad, to, (index + 1) / count);
  return {
    name: 'ramp',
    stepCount: count,
    getLoad,
    step: (context, position) => context.minimise(getLoad(position)),
  };
}

/** Rounds to 14 significant digits of the larger end, so that step 3 of 10 from 0 to 1 is exactly 0.3. */
function interpolateLoad(from: number, to: number, fraction: number): number {
  if (fraction === 1 || from === to) return to;
  const value = from * (1 - fraction) + to * fraction;
  const getExponent = (x: number): number => Math.floor(Math.log10(Math.abs(x)));
  const digitCount = 14 - getExponent(Math.max(Math.abs(from), Math.abs(to))) + getExponent(value);
  return digitCount >= 1 ? Number(value.toPrecision(digitCount)) : 0;
}
