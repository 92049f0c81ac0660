import {
  InputError,
  parts,
  type Body,
  type CrackedLaw,
  type Material,
  type PartChoice,
} from '@eigenfracture/core';
import type { PhaseFieldParts } from './define.js';
import { blamed } from './samples.js';

const lattice = (values: number[]): number[][] =>
  values.flatMap((a) => values.flatMap((b) => values.map((c) => [a, b, c])));
/** The principal strains at which a split is examined, and the directions in which it must be convex there. */
const STRAINS = lattice([-3, -2, -1, 0, 1, 2, 3]).filter(([a, b, c]) => a >= b && b >= c);
const DIRECTIONS = lattice([-0.4, 0, 0.4]).slice(0, 13);

/** A chosen split, checked for a body's materials. */
export class EnergySplit {
  readonly law?: CrackedLaw;
  /** Whether W_cracked exceeds W at some strain. */
  stiffens = false;
  /** Whether a crack bears pressure, but no shear. */
  readonly slides: boolean = false;
  private readonly subject: string;
  private readonly strain = new Float64Array(6);
  private readonly stress = new Float64Array(6);

  constructor(
    private readonly body: Body,
    known: PhaseFieldParts['split'],
    choice: PartChoice,
  ) {
    const { part, options, subject } = parts.resolveChoice(known, choice);
    this.subject = subject;
    this.law = blamed(subject, 'its start', () => part.law(options));
    if (!this.law) return;
    let [least, most] = [Infinity, -Infinity];
    for (let cell = 0; cell < body.mesh.cellCount; cell++) {
      const { nu, orthotropic } = body.material(cell);
      if (orthotropic) {
        throw new InputError(
          `${subject} is defined by Lamé's constants, which an orthotropic material does not have. Use "split: none".`,
        );
      }
      [least, most] = [Math.min(least, nu), Math.max(most, nu)];
    }
    for (const nu of new Set([least, most])) this.check(nu);
    this.slides = this.cracked([1, -1, 0], most) < 1e-9 && this.cracked([-1, -1, 0], most) > 0;
  }

  /** The Ē with which an intact bar under the tension σ has W − W_cracked = σ²/2Ē. An orthotropic one lies along axis 1. */
  modulus({ E, nu, orthotropic }: Material): number {
    const isHeld = this.body.analysis === 'plane-strain';
    if (orthotropic) {
      const { E1, E2, nu12, E3 = E2, nu13 = nu12 } = orthotropic;
      return isHeld ? E1 / (1 - (nu13 * nu13 * E3) / E1) : E1;
    }
    const strains = isHeld ? [1 - nu * nu, -nu * (1 + nu), 0] : [1, -nu, -nu];
    return E / (strains[0] - 2 * this.cracked(strains, nu));
  }

  /** W_cracked at E = 1. */
  private cracked(strains: readonly number[], nu: number): number {
    this.strain.set(strains);
    return this.law?.(this.strain, ...lame(nu), this.stress) ?? 0;
  }

  private check(nu: number): void {
    const { subject } = this;
    const [lambda, mu] = lame(nu);
    const rounding = 1e-9 * (Math.abs(lambda) + mu);
    // An adaptive run has tested convexity on its first mesh.
    const directions = this.body.adaptation?.settings ? [] : DIRECTIONS;
    for (const strains of STRAINS) {
      const place = `the principal strains (${strains.join(', ')})`;
      const at = (moved: number[]): number => blamed(subject, place, () => this.cracked(moved, nu));
      const value = at(strains);
      if (!Number.isFinite(value))
        throw new InputError(`${subject} gave ${value} at ${place}. It must be finite.`);
      if (!(Math.abs(at(strains.map((e) => e / 1024)) * 1024 ** 2 - value) <= rounding))
        throw new InputError(
          `${subject} does not go with the square of the strain at ${place}, as an energy must.`,
        );
      for (const direction of directions) {
        const [back, ahead] = [-1, 1].map((sign) => at(strains.map((e, k) => e + sign * direction[k])));
        if (back + ahead >= 2 * value - rounding) continue;
        throw new InputError(
          `${subject} is not convex at nu = ${nu}, near ${place}, so a broken body would have no stable ` +
            'equilibrium. Use another split, such as the volumetric one.',
        );
      }
      const [a, b, c] = strains;
      this.stiffens ||= value > (lambda / 2) * (a + b + c) ** 2 + mu * (a * a + b * b + c * c) + rounding;
    }
    if (!(this.cracked([1, -nu, -nu], nu) < 0.499)) {
      throw new InputError(
        `${subject} keeps all the energy of a bar in tension, so nothing would break. It must give W_cracked, the part ` +
          'that a crack still carries, and not the part that drives it.',
      );
    }
  }
}

/** λ and μ at E = 1. */
const lame = (nu: number): [number, number] => [nu / ((1 + nu) * (1 - 2 * nu)), 1 / (2 * (1 + nu))];
