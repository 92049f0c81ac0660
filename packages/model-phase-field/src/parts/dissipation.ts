import { InputError, parts, type PartChoice } from '@eigenfracture/core';
import type { PhaseFieldParts } from './define.js';
import { Curve } from './curve.js';
import { DAMAGES, guarded } from './samples.js';

/** A chosen w(d), checked, and scaled to w(1) = 1. */
export class DissipationFunction {
  readonly subject: string;
  readonly curve: Curve;
  /** 1/c, with c = 4 ∫ √w dd: the factor with which a crack costs Gc. */
  readonly normalisation: number;
  /** w′(0). Unless it is 0, there is an elastic stage. */
  readonly threshold: number;
  /** Present if w = linear · d + square · d², and convex. */
  readonly polynomial?: { readonly linear: number; readonly square: number };

  constructor(known: PhaseFieldParts['dissipation'], choice: PartChoice) {
    const { part, options, subject } = parts.resolveChoice(known, choice);
    const { shape } = part;
    this.subject = subject;
    const given = guarded(subject, (d) => shape(d, options));
    if (given(0) !== 0) {
      throw new InputError(
        `${subject} gave ${given(0)} at d = 0, so an intact body would have a cost. Subtract that.`,
      );
    }
    const level = DAMAGES.find(
      (d, k) => k > 0 && !(given(d) > 0 && given(d) >= given(DAMAGES[k - 1]) * (1 - 1e-12)),
    );
    if (level !== undefined) {
      throw new InputError(
        `${subject} does not rise near d = ${level.toPrecision(3)}, so damage would grow there under no load. It must rise.`,
      );
    }
    const scale = 1 / given(1);
    const w = (d: number): number => scale * shape(d, options);
    this.curve = new Curve(w);
    this.normalisation = Number((1 / (4 * integralOfRoot(w))).toPrecision(12));
    const { slope } = new Curve(w, 1e-4).expand(0);
    this.threshold = slope > 1e-3 ? slope : 0;
    const linear = 4 * w(0.5) - 1;
    if (linear <= 1 && DAMAGES.every((d) => Math.abs(w(d) - d * (linear + (1 - linear) * d)) < 1e-14))
      this.polynomial = { linear, square: 1 - linear };
  }
}

/** ∫₀¹ √w dd by Simpson's rule, in s = √d, which takes away the root's singularity. */
function integralOfRoot(w: (d: number) => number): number {
  const count = 2048;
  let sum = 0;
  for (let k = 1; k <= count; k++) {
    const s = k / count;
    sum += (k === count ? 1 : k % 2 ? 4 : 2) * 2 * s * Math.sqrt(Math.max(0, w(s * s)));
  }
  return sum / (3 * count);
}
