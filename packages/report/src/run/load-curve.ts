import type { BoundaryResult, StepResult } from '@eigenfracture/core';

export interface LoadPoint {
  /** An index into the steps. */
  readonly index: number;
  readonly displacement: number;
  readonly force: number;
  readonly converged: boolean;
}

export interface LoadCurve {
  /** The boundary entry's name. */
  readonly boundary: string;
  /**
   * `n` is the inward normal of an entry whose pressure has little net force, as in a hole. With `r` in 2D, or `rx`,
   * `ry` or `rz`, force and displacement are a rigid entry's moment and its rotation in degrees.
   */
  readonly axis: 'x' | 'y' | 'z' | 'n' | 'r' | 'rx' | 'ry' | 'rz';
  /** −1 if the entry first moves against the axis; `points` and `peak` are multiplied by it. */
  readonly sign: 1 | -1;
  /** One for each step. */
  readonly points: readonly LoadPoint[];
  /**
   * The converged point of greatest force; absent if no step converged. If the load reverses, it is the
   * greatest in the direction that did most of the cracking, and so may be negative.
   */
  readonly peak?: LoadPoint;
}

/** The curves of the boundary entries that do work, largest first. Empty if none does. */
export function loadCurves(steps: readonly StepResult[]): LoadCurve[] {
  const tally = new LoadTally();
  for (const step of steps) tally.add(step);
  return tally.working().map((channel) => {
    const { entry, axis, reach } = channel;
    const moves = steps.map(({ boundary }) => pairOf(boundary[entry], axis)[1]);
    const sign = (moves.find((move) => Math.abs(move) > 1e-3 * reach) ?? 0) < 0 ? -1 : 1;
    const points = steps.map(({ boundary, status }, index) => ({
      index,
      displacement: sign * moves[index],
      force: sign * pairOf(boundary[entry], axis)[0],
      converged: status === 'converged',
    }));
    const peak = channel.peak();
    const { name } = steps[0].boundary[entry];
    return { boundary: name, axis, sign, points, peak: peak === undefined ? peak : points[peak] };
  });
}

/** The columns of history.csv that hold the force and the displacement of a curve. */
export function loadColumns({
  boundary,
  axis,
}: {
  readonly boundary: string;
  readonly axis: string;
}): string[] {
  if (axis === 'r') return [`${boundary}.moment`, `${boundary}.rotation`];
  if (axis[0] === 'r') return [`${boundary}.m${axis[1]}`, `${boundary}.${axis}`];
  return [`${boundary}.f${axis}`, `${boundary}.u${axis}`];
}

type Axis = LoadCurve['axis'];

/** A smaller relative change of a force is the solver's error. */
const CONSTANT_FORCE_TOLERANCE = 1e-6;

function axesOf({ force, normal, moment = [] }: BoundaryResult): Axis[] {
  const turns: Axis[] = moment.length === 1 ? ['r'] : ['rx', 'ry', 'rz'];
  return [
    ...(['x', 'y', 'z'] as const).slice(0, force.length),
    ...(normal ? ['n' as const] : []),
    ...turns.slice(0, moment.length),
  ];
}

/** The force and the displacement; NaN if the step lacks them. */
function pairOf({ force, displacement, normal, moment, rotation }: BoundaryResult, axis: Axis): number[] {
  if (axis === 'n') return [normal?.force ?? NaN, normal?.displacement ?? NaN];
  const i = Math.max(0, 'xyz'.indexOf(axis.slice(-1)));
  return axis[0] === 'r' ? [moment?.[i] ?? NaN, rotation?.[i] ?? NaN] : [force[i], displacement[i]];
}

/** Follows the steps one by one, to tell at any time which entries do the work and where they peaked. */
export class LoadTally {
  private readonly channels = new Map<string, Channel>();
  private count = 0;
  private energy = 0;
  private fracture?: number;

  add(step: StepResult): void {
    const index = this.count++;
    step.boundary.forEach((result, entry) => {
      for (const axis of axesOf(result))
        this.channels.getOrInsertComputed(entry + axis, () => new Channel(entry, axis));
    });
    if (step.status === 'runaway' || !Number.isFinite(step.elastic + step.fracture)) return;
    const growth = step.fracture - (this.fracture ?? step.fracture);
    this.fracture = step.fracture;
    this.energy = Math.max(this.energy, step.elastic);
    for (const channel of this.channels.values())
      channel.add(index, step, growth > 1e-9 * step.fracture ? growth : 0);
  }

  /**
   * Omits rounding error, channels with under 1 % of the largest work, and constant loads unless all are constant.
   * Ties keep the case's order.
   */
  working(): Channel[] {
    const candidates = [...this.channels.values()].filter(({ isRedundant }) => !isRedundant);
    const minWork = 1e-6 * this.energy;
    const driven = candidates.filter(({ drivenWork }) => drivenWork > minWork);
    const channels = driven.length > 0 ? driven : candidates;
    const most = Math.max(0, ...channels.map(({ work }) => work));
    const share = ({ work }: Channel): number => Math.round((1e3 * work) / most);
    return channels
      .filter(({ work }) => work > Math.max(0.01 * most, minWork))
      .sort((a, b) => share(b) - share(a));
  }
}

/** One boundary entry along one axis. */
class Channel {
  /** Σ|F Δu|, so that unloading does not cancel loading. */
  work = 0;
  /** The part of `work` after the first step, from steps that changed both the force and the displacement. */
  drivenWork = 0;
  /** The greatest |u|. */
  reach = 0;
  /** Whether this is a pressure that is mostly a net force, which the entry's axes show. */
  isRedundant = false;
  private force = 0;
  private displacement = 0;
  /** Along the axis and against it: the greatest force, its step, and the fracture energy added. */
  private readonly ways = [1, -1].map((sign) => ({ sign, force: 0, index: -1, growth: 0 }));

  constructor(
    readonly entry: number,
    readonly axis: Axis,
  ) {}

  add(index: number, { boundary, status }: StepResult, growth: number): void {
    const [force, displacement] = pairOf(boundary[this.entry], this.axis);
    if (!Number.isFinite(force + displacement)) return;
    const mean = (force + this.force) / 2;
    const work =
      Math.abs(mean * (displacement - this.displacement)) * (this.axis[0] === 'r' ? Math.PI / 180 : 1);
    this.work += work;
    if (index > 0 && Math.abs(force - this.force) > CONSTANT_FORCE_TOLERANCE * Math.abs(mean))
      this.drivenWork += work;
    if (this.axis === 'n' && force !== 0)
      this.isRedundant = Math.hypot(...boundary[this.entry].force) > Math.abs(force) / 2;
    this.reach = Math.max(this.reach, Math.abs(displacement));
    [this.force, this.displacement] = [force, displacement];
    for (const way of this.ways) {
      if (way.sign * mean > 0) way.growth += growth;
      if (status === 'converged' && way.sign * force > way.force)
        [way.force, way.index] = [way.sign * force, index];
    }
  }

  /** The index of the peak's step. */
  peak(): number | undefined {
    const ways = this.ways.filter(({ index }) => index >= 0);
    return ways.sort((a, b) => b.growth - a.growth || b.force - a.force).at(0)?.index;
  }
}
