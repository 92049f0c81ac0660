import type { Body, Bounds, FieldSolver, PointEnergy, Quadrature } from '@eigenfracture/core';
import type { Family } from '../family.js';
import type { DamageEnergy } from './energy.js';

/** Interpolation rounds: v = 1 on a cell's nodes may not give 1 at its points. */
const damageAt = (v: number): number => (v > 1 - 1e-15 ? 0 : v < 0 ? 1 : 1 - v);

/** Any g and w: f(v) = g(d) H + Gc w(d)/cℓ at each point. */
export class GeneralEnergy implements DamageEnergy {
  readonly isQuadratic = false;
  readonly isByCell = false;
  private readonly solver: FieldSolver;
  /** Gc/cℓ of each cell. */
  private readonly resistance: Float64Array;
  private density: PointEnergy;
  private readonly unloaded: PointEnergy;

  constructor(
    body: Body,
    readonly quadrature: Quadrature,
    private readonly family: Family,
    anisotropy?: (cell: number) => ArrayLike<number>,
  ) {
    const { Gc, length, lengths } = family;
    const { normalisation } = family.dissipation;
    this.resistance = Gc.map((value, cell) => (normalisation * value) / (lengths?.[cell] ?? length));
    const diffusion = Gc.map((value, cell) => 2 * normalisation * value * (lengths?.[cell] ?? length));
    this.solver = body.fieldSolver(quadrature, diffusion, new Float64Array(Gc.length), anisotropy);
    this.density = this.unloaded = this.densityUnder();
  }

  integrity(v: Float64Array, out: Float64Array): void {
    const { g, steepnesses, Gc } = this.family;
    const { start } = this.quadrature;
    this.quadrature.interpolate(v, out);
    for (let cell = 0, i = 0; cell < Gc.length; cell++) {
      const steepness = steepnesses ? steepnesses[cell] : 1;
      for (const end = start[cell + 1]; i < end; i++) {
        const d = damageAt(out[i]);
        out[i] = d === 0 ? 1 : Math.max(0, g.at(d, steepness));
      }
    }
  }

  fracture(v: Float64Array): number {
    return this.solver.energy(v, this.unloaded);
  }

  drive(H: Float64Array): void {
    this.density = this.densityUnder(H);
  }

  minimise(v: Float64Array, bounds: Bounds, tolerance?: number): boolean {
    return this.solver.minimise(v, this.density, bounds, tolerance);
  }

  gap(a: number, b: number): number {
    const { g, steepness } = this.family;
    return Math.max(
      Math.abs(a - b),
      Math.abs(g.at(damageAt(a), steepness) - g.at(damageAt(b), steepness)) / 2,
    );
  }

  private densityUnder(H?: Float64Array): PointEnergy {
    const { resistance } = this;
    const { g, steepnesses } = this.family;
    const w = this.family.dissipation.curve;
    const { start } = this.quadrature;
    return (v, value, derivatives) => {
      for (let cell = 0, i = 0; cell < resistance.length; cell++) {
        const steepness = steepnesses ? steepnesses[cell] : 1;
        for (const end = start[cell + 1], cost = resistance[cell]; i < end; i++) {
          const d = damageAt(v[i]);
          const drive = H ? H[i] : 0;
          if (!derivatives) {
            value[i] = d === 0 ? drive : cost * w.at(d, 0) + (H ? drive * g.at(d, steepness) : 0);
            continue;
          }
          g.expand(d, steepness);
          w.expand(d);
          value[i] = d === 0 ? drive : cost * w.value + drive * g.value;
          derivatives.slope[i] = -(cost * w.slope + drive * g.slope);
          derivatives.curvature[i] = cost * w.curvature + drive * g.curvature;
        }
      }
    };
  }
}
