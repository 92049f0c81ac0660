import type {
  Body,
  Bounds,
  CrackedLaw,
  Damage,
  Equilibrium,
  Outcome,
  Quadrature,
  SerializedState,
} from '@eigenfracture/core';
import { damageEnergy } from './energy/choose.js';
import { damageOf, type DamageEnergy } from './energy/energy.js';
import type { Family } from './family.js';
import type { Options } from './options.js';

/** A nodal field v = 1 − d, which falls from 1 to 0 across a crack, with its bounds and its energy. */
export class DamageField {
  readonly integrity: Float64Array;
  readonly quadrature?: Quadrature;
  readonly crackedLaw?: CrackedLaw;
  readonly settings: { length: number; epsilon: number };
  readonly energy: DamageEnergy;
  readonly v: Float64Array;
  readonly bounds: Bounds;
  /** The largest driving energy at the end of any step, if the crack is driven by that. */
  readonly history?: Float64Array;
  /** Room for the driving energy. */
  readonly driving: Float64Array;

  /** @param range Of v. */
  constructor(body: Body, family: Family, options: Options, range: readonly [number, number]) {
    const filled = (value: number): Float64Array => new Float64Array(body.mesh.nodeCount).fill(value);
    this.settings = { length: family.length, epsilon: family.length / 2 };
    this.crackedLaw = family.split.law;
    this.energy = damageEnergy(body, family, options);
    if (!this.energy.isByCell) this.quadrature = this.energy.quadrature;
    const size = this.quadrature?.size ?? body.mesh.cellCount;
    this.integrity = new Float64Array(size);
    this.driving = new Float64Array(size);
    if (options.irreversibility === 'history') this.history = new Float64Array(size);
    this.bounds = { lower: filled(range[0]), upper: filled(range[1]) };
    this.v = filled(1);
  }

  fractureEnergy(): number {
    return this.energy.fracture(this.v);
  }

  damage(): Damage {
    return { location: 'nodes', values: damageOf(this.v) };
  }

  save(): SerializedState {
    return { v: this.v.slice(), ...(this.history && { history: this.history.slice() }) };
  }

  restore({ v, history }: SerializedState): void {
    this.history?.set(history);
    this.moveTo(v);
  }

  moveTo(v: Float64Array): void {
    if (v !== this.v) this.v.set(v);
    this.energy.integrity(v, this.integrity);
  }

  /** Hands the energy H: this multiple of W − W_cracked, or the history if that is more. `density` may be `driving`. */
  driveBy(density: Float64Array, multiple = 1): void {
    const { driving, history } = this;
    if (multiple !== 1 || density !== driving)
      for (let i = 0; i < driving.length; i++) driving[i] = multiple * density[i];
    for (let i = 0; history && i < driving.length; i++) driving[i] = Math.max(driving[i], history[i]);
    this.energy.drive(driving);
  }

  /** Holds these nodes at v = 0, with the profile of least Eⁱ around them. */
  protected declare(nodes: ArrayLike<number>, tolerance?: number): void {
    const { bounds, energy, v } = this;
    for (let k = 0; k < nodes.length; k++) bounds.lower[nodes[k]] = bounds.upper[nodes[k]] = 0;
    if (nodes.length > 0) {
      energy.drive(this.driving);
      energy.minimise(v, bounds, tolerance);
    }
    this.moveTo(v);
  }

  /** Adds the present displacement's driving energy to the history. */
  protected remember(equilibrium: Equilibrium): void {
    const { history, driving } = this;
    if (!history) return;
    equilibrium.drivingEnergy(driving);
    for (let i = 0; i < history.length; i++) history[i] = Math.max(driving[i], history[i]);
  }
}

/** Ends an iteration on a full solve. */
export function solved(equilibrium: Equilibrium, { status, iterations }: Outcome): Outcome {
  const final = status === 'runaway' ? status : equilibrium.solve();
  return { status: final === 'converged' ? status : final, iterations };
}
