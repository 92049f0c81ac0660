import { InputError, nodesOfCell } from '@eigenfracture/core';
import type {
  Advance,
  Body,
  FieldTransfer,
  Eigendeformation,
  Equilibrium,
  Outcome,
  RefinementRequest,
  SerializedState,
  Zone,
} from '@eigenfracture/core';
import { alternate, loadControl, type Control, type Settings } from './alternation.js';
import { DamageField, solved } from './damage-field.js';
import { EnergyControl } from './energy-control.js';
import { distance } from './energy/energy.js';
import type { Family } from './family.js';
import { loadedCrack } from './loaded-crack.js';
import { flanksOf } from './notches.js';
import type { Options } from './options.js';
import { Predictor } from './predictor.js';
import { CELLS_IN_LENGTH, ResolutionWatch } from './resolution.js';
import { checkSliding } from './sliding.js';
import { disturbance } from './stability.js';

/** Shares of a step's growth that the iteration must resolve: along a path, and after a disturbance. */
const SHARE = { path: 1e-2, disturbed: 1e-3 };
const MOST_DISTURBANCES = 8;
/** Cells must be fine from this share of the damage at which the material softens, and from `least`. An iterate that
 * is still moving binds nothing, and may go further before it is worth a new mesh. */
const FINE_FROM = { share: 0.8, least: 0.02, moving: 0.4 };

/** Damage that grows, and never heals. `bounds.upper` is v at the end of the last step. */
export class PhaseField extends DamageField implements Eigendeformation {
  private readonly watch: ResolutionWatch;
  private readonly predictor: Predictor;
  /** v when stability was last tested. */
  private readonly tested: Float64Array;
  private isTested = false;
  /** The Eⁱ that the last call of `advanceCrack` asked for, until the step ends. */
  private aim?: number;
  /** Whether v is an iterate of a step that was paused. */
  private isPaused = false;
  private hasLoadedCrack = false;

  constructor(
    private readonly body: Body,
    private readonly family: Family,
    private readonly options: Options,
  ) {
    super(body, family, options, [0, 1]);
    // Only a whole band of cells at v = 0 carries nothing.
    const cracked = Array.from(body.crackedCells).flatMap((cell) => [...nodesOfCell(body.mesh, cell)]);
    const flanks = options.notches === 'broken' ? flanksOf(body, family.length) : [];
    // A later mesh of an adaptive run gets its field from the one before.
    this.declare(body.adaptation?.settings ? [] : [...cracked, ...flanks]);
    this.bounds.upper.set(this.v);
    this.tested = this.v.slice();
    this.watch = new ResolutionWatch(body, family, this.v);
    this.predictor = new Predictor(this.v.length);
  }

  get cellSize(): number {
    const { length, lengths } = this.family;
    return (lengths?.reduce((a, b) => Math.min(a, b)) ?? length) / CELLS_IN_LENGTH;
  }

  indicator(v = this.v, least = FINE_FROM.least): Zone[] {
    const { cellCount, cellStart, cellNodes } = this.body.mesh;
    const limit = 1 - Math.max(least, FINE_FROM.share * this.family.softensFrom);
    const cells: number[] = [];
    for (let cell = 0; cell < cellCount; cell++) {
      let k = cellStart[cell];
      while (k < cellStart[cell + 1] && v[cellNodes[k]] > limit) k++;
      if (k < cellStart[cell + 1]) cells.push(cell);
    }
    return [{ cells }];
  }

  transfer(
    { v, history, trend, earlierTrend, tested, iterate }: SerializedState,
    carry: FieldTransfer,
  ): void {
    const points = this.driving.length / this.body.mesh.cellCount;
    const carried = (change: Float64Array): Float64Array => {
      const out = new Float64Array(this.v.length + 2);
      out.set(carry('nodes', change.subarray(0, -2)));
      out.set(change.subarray(-2), this.v.length);
      return out;
    };
    this.restore({
      v: carry('nodes', v),
      tested: carry('nodes', tested),
      trend: carried(trend),
      ...(earlierTrend && { earlierTrend: carried(earlierTrend) }),
      ...(history && { history: carry('cells', history, points) }),
    });
    this.isPaused = iterate !== undefined;
    if (iterate) this.moveTo(carry('nodes', iterate));
  }

  override save(): SerializedState {
    return {
      ...super.save(),
      trend: this.predictor.memory.slice(),
      earlierTrend: this.predictor.earlier.slice(),
      tested: this.tested.slice(),
      ...(this.isPaused && { v: this.bounds.upper.slice(), iterate: this.v.slice() }),
    };
  }

  override restore(saved: SerializedState): void {
    super.restore(saved);
    this.predictor.memory.set(saved.trend);
    this.predictor.earlier.set(saved.earlierTrend ?? []);
    this.tested.set(saved.tested ?? saved.v);
    this.bounds.upper.set(this.v);
  }

  minimise(equilibrium: Equilibrium): Outcome & Partial<RefinementRequest> {
    const { adaptation } = this.body;
    const isGuess =
      this.isPaused || (this.options.acceleration && this.predictor.predict(this.v, equilibrium.t));
    if (isGuess) this.moveTo(this.v);
    const outgrows: Settings['outgrows'] =
      adaptation &&
      ((v, isSettling) =>
        !adaptation.covers(this.indicator(v, isSettling ? FINE_FROM.least : FINE_FROM.moving)));
    const outcome = this.settle(equilibrium, loadControl(this), { ...this.options, isGuess, outgrows });
    this.isPaused = outcome.paused === true;
    if (outcome.status !== 'runaway' && !outcome.paused) this.commitAdvance(equilibrium);
    return outcome;
  }

  advanceCrack(equilibrium: Equilibrium, fractureEnergy: number): Advance {
    const { v, energy, options } = this;
    const { upper } = this.bounds;
    if (!this.family.isGradual) {
      const cure = this.family.degradation.isCohesive ? 'Lower the length, or use' : 'Use';
      throw new InputError(
        `${this.family.degradation.subject} makes damage jump here, so its path cannot be followed. ${cure} ramps of t.`,
      );
    }
    const present = energy.fracture(upper);
    // Even where the elastic stage ends, something must grow to show it.
    const rise = Math.max(fractureEnergy - present, this.leastRise());
    if (fractureEnergy !== this.aim) {
      v.set(upper);
      const lastRise = present - energy.fracture(this.predictor.before(upper));
      if (options.acceleration && lastRise > 0) this.predictor.extend(v, Math.min(2, rise / lastRise));
      this.moveTo(v);
    }
    this.aim = fractureEnergy;
    const control = new EnergyControl(this, present + rise, rise);
    const outcome = this.settle(equilibrium, control, { ...options, isGuess: false, share: SHARE.path });
    if (control.multiple < Infinity && outcome.status !== 'runaway')
      return { ...outcome, factor: Math.sqrt(control.multiple) };
    this.moveTo(upper);
    this.aim = undefined;
    const status = outcome.status === 'runaway' ? outcome.status : equilibrium.solve();
    return { status, iterations: outcome.iterations, factor: Infinity };
  }

  commitAdvance(equilibrium: Equilibrium): void {
    const { v } = this;
    this.remember(equilibrium);
    this.predictor.record(this.bounds.upper, v, equilibrium.t);
    this.bounds.upper.set(v);
    if (this.isTested) this.tested.set(v);
    this.isTested = false;
    this.aim = undefined;
    this.watch.check(v);
    checkSliding(this.body, this.family, v, equilibrium);
  }

  /** Iterates to an equilibrium that a disturbance does not leave, and ends on a solve. */
  private settle(
    equilibrium: Equilibrium,
    control: Control,
    settings: Settings,
  ): Outcome & Partial<RefinementRequest> {
    const { v, energy, options } = this;
    this.checkLoads(equilibrium);
    const first = alternate(this, equilibrium, control, settings);
    if (first.paused) return first;
    let { status, iterations } = solved(equilibrium, first);
    for (let round = 0; options.stability && status === 'converged' && round < MOST_DISTURBANCES; round++) {
      const start = disturbance(this.body.mesh, this.family, this, this.tested, 10 * options.tolerance);
      if (!start) break;
      this.isTested = true;
      const { multiple } = control;
      const total = (): number => multiple * equilibrium.potential() + this.fractureEnergy();
      const found = { v: v.slice(), u: equilibrium.displacement.slice(), total: total() };
      this.moveTo(start);
      const trialSettings = { ...settings, isGuess: true, share: SHARE.disturbed, outgrows: undefined };
      const trial = solved(equilibrium, alternate(this, equilibrium, control, trialSettings));
      iterations += trial.iterations;
      const hasLeft =
        distance(energy, v, found.v) > distance(energy, start, found.v) / 4 &&
        (this.history || total() < found.total);
      if (trial.status === 'runaway' || hasLeft) {
        status = trial.status;
        continue;
      }
      this.moveTo(found.v);
      equilibrium.displacement.set(found.u);
      control.multiple = multiple;
      return solved(equilibrium, { status, iterations });
    }
    return { status, iterations };
  }

  /** Ahead of the solve, which such a load may end. */
  private checkLoads({ loads }: Equilibrium): void {
    const warning = !this.hasLoadedCrack && loadedCrack(this.body, this.family, this.bounds.upper, loads);
    if (!warning) return;
    this.hasLoadedCrack = true;
    this.body.warn(warning);
  }

  /** What a damage of about 10⁻⁶ costs throughout a body of the weakest material. */
  private leastRise(): number {
    const { Gc, length } = this.family;
    const weakest = Gc.slice().fill(Gc.reduce((a, b) => Math.min(a, b)));
    return this.energy.quadrature.integrate(this.v.slice().fill(1e-6 / length), weakest).linear;
  }
}
