import { InputError, parts, type PartChoice } from '@eigenfracture/core';
import type { PhaseFieldParts } from './define.js';
import { Curve } from './curve.js';
import { DAMAGES, guarded } from './samples.js';

/** A function that starts flat gets this −g′(0), as d = 0 would otherwise be an equilibrium at any load. */
const LEAST_STEEPNESS = 1e-4;
/** The most that g(0) may differ from 1 and g(1) from 0, which leaves room for a residual stiffness. */
const RESIDUAL = 1e-3;

/** A chosen g(d), checked. */
export class DegradationFunction {
  readonly subject: string;
  /** Whether it depends on the steepness, and so takes the strength from the material and not from ℓ. */
  readonly isCohesive: boolean;
  readonly isQuadratic: boolean;
  readonly startsFlat: boolean;
  private readonly shape: (d: number, steepness: number) => number;

  constructor(known: PhaseFieldParts['degradation'], choice: PartChoice) {
    const { part, options, subject } = parts.resolveChoice(known, choice);
    const { shape } = part;
    this.subject = subject;
    this.shape = (d, steepness) => shape(d, options, steepness);
    const [some, more] = [10, 20].map((steepness) => this.check(steepness));
    this.isCohesive = DAMAGES.some((d) => some(d) !== more(d));
    this.isQuadratic = DAMAGES.every((d) => Math.abs(some(d) - (1 - d) ** 2) < 1e-14);
    this.startsFlat = -new Curve(some).expand(0).slope < LEAST_STEEPNESS / 2;
  }

  /** g, with the steepness as its parameter, which may be anything up to `steepest`. */
  curve(steepest: number): Curve {
    const { shape } = this;
    const g = this.check(steepest);
    const reach = Math.min(1, 1e-9 / Math.abs(1 - g(1e-9) / g(0)));
    const share = this.startsFlat ? LEAST_STEEPNESS / 2 : 0;
    const scale = (1 - share) / g(0);
    if (scale === 1) return new Curve(shape, reach);
    return new Curve((d, steepness) => scale * shape(d, steepness) + share * (1 - d) * (1 - d), reach);
  }

  private check(steepness: number): (d: number) => number {
    const { subject } = this;
    const g = guarded(subject, (d) => this.shape(d, steepness));
    if (Math.abs(g(0) - 1) > RESIDUAL || g(1) > RESIDUAL) {
      throw new InputError(
        `${subject} goes from ${g(0)} at d = 0 to ${g(1)} at d = 1. It must go from 1, intact, to 0, broken.`,
      );
    }
    const rise = DAMAGES.find((d, k) => k > 0 && g(d) > g(DAMAGES[k - 1]) + 1e-14);
    if (rise === undefined) return g;
    throw new InputError(
      `${subject} rises near d = ${rise.toPrecision(3)}, so damage would stiffen the material. It must fall.`,
    );
  }
}
