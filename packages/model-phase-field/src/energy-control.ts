import type { Equilibrium } from '@eigenfracture/core';
import type { Control } from './alternation.js';
import type { DamageField } from './damage-field.js';

/** Beyond this multiple of the driving energy, nothing is taken to break. */
const MOST_MULTIPLE = 1e12;
const MOST_TRIALS = 60;
/** The share of the step's rise in Eⁱ by which it may be missed. */
const MISS = 1e-4;
/** A relative change of the multiple that does not count. */
const CLOSE = 5e-5;

/**
 * The damage takes its minimum at a given Eⁱ. That is its minimum under a multiple of the driving energy: the
 * constraint's Lagrange multiplier. The loads times its square root would give the same damage.
 */
export class EnergyControl implements Control {
  multiple = 1;
  private readonly density: Float64Array;
  private readonly other: Float64Array;
  /** The rise of Eⁱ with ln `multiple` at a fixed displacement, as last seen. */
  private slope: number;

  constructor(
    private readonly field: DamageField,
    private readonly target: number,
    private readonly rise: number,
  ) {
    this.density = new Float64Array(field.driving.length);
    this.other = new Float64Array(field.v.length);
    this.slope = 20 * rise;
  }

  drive(equilibrium: Equilibrium): void {
    equilibrium.drivingEnergy(this.density);
  }

  /** The secant method in ln `multiple`, within a bracket. It ends by interpolating between its last two solutions. */
  minimise(v: Float64Array, tolerance: number): boolean {
    const { other, field } = this;
    let x = Math.log(this.multiple);
    let miss = this.missAt(v, x, tolerance);
    let [low, high, most] = [-Infinity, Infinity, 0.5];
    for (let trial = 0; trial < MOST_TRIALS && Math.abs(miss) > MISS * this.rise; trial++) {
      if (miss < 0) low = x;
      else high = x;
      if (high - low < CLOSE) break;
      let step = Math.max(-most, Math.min(most, -miss / this.slope));
      if (high - low < Infinity && (trial % 3 === 2 || !(x + step > low && x + step < high)))
        step = (low + high) / 2 - x;
      most = Math.min(2, 1.5 * most);
      x += step;
      if (x > Math.log(MOST_MULTIPLE)) {
        this.multiple = Infinity;
        return false;
      }
      const before = miss;
      other.set(v);
      miss = this.missAt(v, x, tolerance);
      this.slope = Math.min(3 * this.slope, Math.max(this.slope / 3, (miss - before) / step));
      const beyond = miss / (before - miss);
      const isRough = tolerance === Infinity;
      if (!(beyond > -0.9 && beyond < 0.5 && (isRough || Math.abs(beyond * step) < CLOSE))) continue;
      const { lower, upper } = field.bounds;
      for (let node = 0; node < v.length; node++)
        v[node] = Math.min(upper[node], Math.max(lower[node], v[node] + beyond * (v[node] - other[node])));
      this.multiple = Math.exp(x + beyond * step);
      return true;
    }
    return !Number.isNaN(miss);
  }

  /** NaN if the field solver fails. */
  private missAt(v: Float64Array, x: number, tolerance: number): number {
    const { field } = this;
    field.driveBy(this.density, (this.multiple = Math.exp(x)));
    return field.energy.minimise(v, field.bounds, tolerance) ? field.energy.fracture(v) - this.target : NaN;
  }
}
