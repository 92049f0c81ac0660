import {
  getBoundingBox,
  getCellCentre,
  ComputationError,
  getNodePoint,
  Simulation,
  vec,
  type Damage,
  type Mesh,
  type Model,
  type Problem,
  type SimulationOptions,
  type StepResult,
  type Vector,
} from '@eigenfracture/core';
import { encodeMesh, parseCase } from '@eigenfracture/io';
import { canFollow } from '../run/peak.js';
import { MATERIAL, type Measure, type Specimen } from './specimen.js';

/** A peak is over when t has fallen by this share. */
const FALL = 0.01;
const BROKEN = 0.95;
/** For a model that cannot follow a path: t rises by this factor in each step, up to this many times the reference. */
const RAMP = { factor: 1.01, from: 0.4, to: 4 };
const FORCE_STEPS = 10;
const MOST_STEPS = 400;
/** The fewest steps that a path is shared among. A model that does not use the specimen's cells takes these. */
const FEWEST_STEPS = 80;
/** Until a crack grows, a step is to raise t by once to twice this share. */
const RISE = 0.015;

export function problemOf({ name, values, mesh }: Specimen): Problem {
  const whole = {
    mesh: 'lattice.msh',
    analysis: 'plane-strain',
    material: MATERIAL,
    steps: [{ to: 1, count: 1 }],
    ...values,
  };
  const readFile = (): Uint8Array => new TextEncoder().encode(mesh && encodeMesh(mesh(), 'msh'));
  return parseCase(JSON.stringify(whole), { file: name, readFile, warn: () => undefined }).problem;
}

/** One model on one specimen. It is loaded no further than its quantity needs. */
export class Trial {
  readonly simulation: Simulation;
  private readonly follows: boolean;
  /** The most steps that the path is shared among, and the present number. */
  private readonly finest: number;
  private pathSteps: number;
  private readonly declared: Damage;
  /** The greatest t so far. */
  private greatest = 0;
  private steps = 0;

  constructor(
    private readonly specimen: Specimen,
    private readonly problem: Problem,
    model: Model,
    options: SimulationOptions,
  ) {
    this.simulation = new Simulation(problem, model, options);
    this.follows = canFollow(this.simulation);
    this.pathSteps = this.finest = model.simulate ? FEWEST_STEPS : stepsAcross(problem.mesh, specimen.h);
    this.declared = this.simulation.damage();
  }

  /** Takes a step, and returns the value once it is known. Throws if there will be none. */
  step(): number | undefined {
    const { simulation } = this;
    const { measure } = this.specimen;
    const step = this.steps++;
    if (measure.kind === 'force') {
      const { boundary } = solved(simulation.step((step + 1) / FORCE_STEPS));
      return step + 1 < FORCE_STEPS ? undefined : boundary[0].force[1];
    }
    const t = RAMP.from * RAMP.factor ** step;
    const result = simulation.step(this.follows ? { follow: this.pathSteps } : t);
    const isOver = result.status === 'runaway' || result.pathEnded === true;
    if (result.status !== 'runaway') solved(result);
    const value = this.measureValue(result);
    this.pace(result.t);
    this.greatest = Math.max(this.greatest, result.t);
    if (value !== undefined || !(isOver || step >= MOST_STEPS || (!this.follows && t > RAMP.to)))
      return value;
    throw new ComputationError(
      measure.kind === 'peak' ? 'The load reached no peak.' : 'The crack did not get that far.',
    );
  }

  /** Undefined until the step `result` has passed the peak, the onset or the point of measurement. */
  private measureValue({ status, t }: StepResult): number | undefined {
    const { measure, reference, h } = this.specimen;
    if (measure.kind === 'kink' || measure.kind === 'drift') return pathValue(measure, this.newCrack(), h);
    const hasPassed = measure.kind === 'onset' ? this.newCrack().length > 0 : t < (1 - FALL) * this.greatest;
    return this.greatest > 0 && (status === 'runaway' || hasPassed) ? this.greatest * reference : undefined;
  }

  /** Before it cracks, a large body of a phase field dissipates far more than its crack will. Steps lengthen to pass that. */
  private pace(t: number): void {
    const rise = t / this.greatest - 1;
    const wanted = this.pathSteps * (rise < RISE ? 0.5 : rise > 2 * RISE ? 2 : 1);
    const isIntact = rise > 0 && this.newCrack().length === 0;
    this.pathSteps = Math.min(this.finest, isIntact ? Math.max(FEWEST_STEPS, wanted) : Infinity);
  }

  private newCrack(): Vector[] {
    const { location, values } = this.simulation.damage();
    const getPoint = location === 'cells' ? getCellCentre : getNodePoint;
    return [...values.keys()]
      .filter((i) => values[i] >= BROKEN && this.declared.values[i] < BROKEN)
      .map((i) => getPoint(this.problem.mesh, i));
  }
}

/** A path's steps share a crack across the whole body. Each is to grow one by about two cells. */
function stepsAcross(mesh: Mesh, h: number): number {
  const { from, to } = getBoundingBox(mesh);
  const count = (to[1] - from[1]) / (2 * h);
  return Math.ceil(mesh.dimension === 2 ? count : (count / 4) ** 2);
}

function solved<Step extends StepResult>(result: Step): Step {
  if (result.status === 'converged') return result;
  throw new ComputationError(`The step to t = ${result.t} ended as ${result.status}.`);
}

/** From the mean of the broken places within two cells of where the path is measured, once the crack is beyond them. */
function pathValue(
  measure: Extract<Measure, { kind: 'kink' | 'drift' }>,
  broken: readonly Vector[],
  h: number,
): number | undefined {
  const middleAt = (beyond: (point: Vector) => number): Vector | undefined => {
    const near = broken.filter((point) => Math.abs(beyond(point)) <= 2 * h);
    return near.length > 0 && broken.some((point) => beyond(point) > 2 * h && beyond(point) < 6 * h)
      ? vec.mean(near)
      : undefined;
  };
  if (measure.kind === 'drift') {
    const middle = middleAt(([, y]) => y - measure.y);
    return middle && middle[0] - measure.from;
  }
  for (const tip of measure.tips.map(vec.from)) {
    const middle = middleAt((point) => vec.distance(point, tip) - measure.chord);
    // The crack runs through the origin, and a positive shear turns it clockwise.
    const [chord, ahead] = [vec.minus(middle ?? tip, tip), vec.unit(tip)];
    if (middle) return (180 / Math.PI) * Math.atan2(vec.cross(chord, ahead)[2], vec.dot(chord, ahead));
  }
  return undefined;
}
