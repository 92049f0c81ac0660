import { InputError, type Body } from '@eigenfracture/core';
import type { Options } from './options.js';
import type { PhaseFieldParts } from './parts/define.js';
import { DegradationFunction } from './parts/degradation.js';
import type { Curve } from './parts/curve.js';
import { DissipationFunction } from './parts/dissipation.js';
import { DAMAGES } from './parts/samples.js';
import { EnergySplit } from './parts/split.js';
import { defaultLength } from './resolution.js';

/** Material with less integrity than this counts as broken. */
const BROKEN = 0.01;

/**
 * One phase field of the family, fitted to a body. Its energy density is
 *
 *     g(d) W + (1 − g(d)) W_cracked + Gc/c (w(d)/ℓ + ℓ ∇d·A∇d).
 */
export class Family {
  readonly degradation: DegradationFunction;
  readonly dissipation: DissipationFunction;
  readonly split: EnergySplit;
  /** g, whose parameter is the steepness. */
  readonly g: Curve;
  readonly Gc: Float64Array;
  /** ℓ, or its median if it follows a strength that varies. Each cell's is then in `lengths`. */
  readonly length: number;
  readonly lengths?: Float64Array;
  /** Of a cohesive degradation: each cell's −g′(0). */
  readonly steepnesses?: Float64Array;
  /** Their median. */
  readonly steepness: number = 1;
  /** The damage from which an evenly damaged bar softens, and that from which material counts as broken. */
  readonly softensFrom: number;
  readonly brokenFrom: number;
  /** Whether damage grows smoothly with the strain in every cell. If not, it jumps, and no path can be followed. */
  readonly isGradual: boolean;

  constructor(
    private readonly body: Body,
    options: Options,
    known: PhaseFieldParts,
  ) {
    const { variant, softening, gamma } = options;
    const usual = variant === 'cohesive' ? { use: variant, softening } : 'quadratic';
    this.degradation = new DegradationFunction(known.degradation, options.degradation ?? usual);
    this.dissipation = new DissipationFunction(known.dissipation, options.dissipation ?? variant);
    const { degradation, dissipation } = this;
    const split = gamma === undefined ? (options.split ?? 'none') : { use: 'star-convex', gamma };
    this.split = new EnergySplit(body, known.split, split);
    if (dissipation.threshold > 0 ? degradation.startsFlat : degradation.isCohesive) {
      throw new InputError(
        degradation.startsFlat
          ? `${degradation.subject} starts flat, so that damage would never pass the dissipation's threshold. Use "variant: AT2".`
          : `${degradation.subject} takes a strength, which needs a dissipation with an elastic stage. Use "variant: cohesive" or AT1.`,
      );
    }
    this.Gc = body.measures.map((_, cell) => body.material(cell).Gc);

    const given = options.length ?? (options.epsilon === undefined ? undefined : 2 * options.epsilon);
    if (degradation.isCohesive) {
      this.length = given ?? defaultLength(body);
      const factor = (dissipation.threshold * dissipation.normalisation) / this.length;
      this.steepnesses = body.measures.map((_, cell) => factor * this.irwinLength(cell, true) * 2);
      const sorted = this.steepnesses.slice().sort();
      this.steepness = sorted[sorted.length >> 1];
      this.g = degradation.curve(sorted[sorted.length - 1]);
      this.isGradual = this.hardens(sorted[0]);
      if (!this.isGradual) this.warnOfJumps(sorted[0]);
    } else {
      this.g = degradation.curve(1);
      this.length = given ?? NaN;
      this.isGradual = this.hardens(1);
    }
    const peak = this.peak();
    this.softensFrom = peak.damage;
    this.brokenFrom = DAMAGES.find((d) => this.g.at(d, this.steepness) <= BROKEN) ?? 1;
    if (!Number.isNaN(this.length)) return;

    const lengths = body.measures.map((_, cell) => peak.ratio * this.irwinLength(cell, false));
    const sorted = lengths.filter((length) => length > 0).sort();
    this.length = sorted.length > 0 ? Number(sorted[sorted.length >> 1].toPrecision(7)) : defaultLength(body);
    // A median over the cells would change with the mesh.
    this.length = Number(body.adaptation?.settings?.length ?? this.length);
    if (sorted[0] < sorted[sorted.length - 1]) this.lengths = lengths.map((length) => length || this.length);
  }

  /** Ē Gc/σc² */
  private irwinLength(cell: number, isNeeded: boolean): number {
    const material = this.body.material(cell);
    const { Gc, strength } = material;
    if (strength !== undefined) return (this.split.modulus(material) * Gc) / strength ** 2;
    if (!isNeeded) return NaN;
    throw new InputError(
      `${this.degradation.subject} needs the tensile strength of every cell. Add it to the material, as in "strength: 3".`,
      ['material'],
    );
  }

  /**
   * An evenly damaged bar has σ² = (Ē Gc/ℓ) · 2 g² w′ / (−c g′). Returns the largest value of the second factor, which is
   * ℓ over Irwin's length, and the damage there.
   */
  private peak(): { damage: number; ratio: number } {
    const { curve, normalisation } = this.dissipation;
    let peak = { damage: 0, ratio: 0 };
    for (const damage of DAMAGES) {
      const { value, slope } = this.g.expand(damage, this.steepness);
      const ratio = (2 * normalisation * value * value * curve.expand(damage).slope) / -slope;
      if (slope < 0 && value > BROKEN && ratio > peak.ratio) peak = { damage, ratio };
    }
    return peak;
  }

  /** Whether the driving energy that damage needs, which goes with w′/−g′, rises with it. */
  private hardens(steepness: number): boolean {
    const needed = DAMAGES.slice(0, -1)
      .filter((d) => this.g.at(d, steepness) > BROKEN)
      .map((d) => this.dissipation.curve.expand(d).slope / -this.g.expand(d, steepness).slope);
    return needed.every((value, k) => k === 0 || value > needed[k - 1]);
  }

  private warnOfJumps(steepness: number): void {
    let share = 1;
    while (share > 1e-6 && !this.hardens(steepness / share)) share *= 0.9;
    if (share <= 1e-6) return;
    this.body.warn(
      `The length ${this.length} is too large for the material's strength and Gc: damage will jump, and cracks will not ` +
        `follow the softening law. Lower the length to ${(share * this.length).toPrecision(2)} or less, or check the strength.`,
    );
  }
}
