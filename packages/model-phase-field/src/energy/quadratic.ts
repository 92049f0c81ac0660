import type { Body, Bounds, FieldSolver, Quadrature } from '@eigenfracture/core';
import type { Family } from '../family.js';
import { damageOf, type DamageEnergy } from './energy.js';

/** The fast path for g = v², with Eⁱ = ∫ Gc (linear · d/ℓ + square · d²/ℓ + gradient · ℓ|∇d|²). */
export class QuadraticEnergy implements DamageEnergy {
  readonly isQuadratic = true;
  private readonly terms: { linear: number; square: number; gradient: number };
  private readonly solver: FieldSolver;
  private readonly damage: Float64Array<ArrayBuffer>;
  private readonly cellNodes: Int32Array;
  /** square · Gc/ℓ wherever H is given, or once if it is the same everywhere. */
  private readonly resistance: Float64Array;
  private reaction: Float64Array = new Float64Array();

  /** @param isByCell For plane triangles only. */
  constructor(
    body: Body,
    readonly quadrature: Quadrature,
    private readonly family: Family,
    polynomial: { linear: number; square: number },
    readonly isByCell: boolean,
  ) {
    const { Gc, length } = family;
    const gradient = family.dissipation.normalisation;
    const [linear, square] = [gradient * polynomial.linear, gradient * polynomial.square];
    this.damage = new Float64Array(body.mesh.nodeCount);
    this.terms = { linear, square, gradient };
    const timesGc = (factor: number): Float64Array => Gc.map((value) => factor * value);
    const resistance = timesGc(square / length);
    if (body.homogeneous) this.resistance = resistance.slice(0, 1);
    else this.resistance = isByCell ? resistance : atPoints(quadrature, resistance);
    this.cellNodes = body.mesh.cellNodes;
    this.solver = body.fieldSolver(
      quadrature,
      timesGc(2 * gradient * length),
      timesGc((linear + 2 * square) / length),
    );
  }

  integrity(v: Float64Array, out: Float64Array): void {
    if (this.isByCell) return meanSquares(this.cellNodes, v, out);
    this.quadrature.interpolate(v, out);
    squareEach(out);
  }

  fracture(v: Float64Array): number {
    const { Gc, length } = this.family;
    const { linear, square, gradient } = this.terms;
    const integrals = this.quadrature.integrate(damageOf(v, this.damage), Gc);
    return (
      (linear * integrals.linear + square * integrals.square) / length +
      gradient * length * integrals.gradient
    );
  }

  /** Turns H into the coefficient of ½v² in the energy: 2H + 2 · square · Gc/ℓ. */
  drive(H: Float64Array): void {
    toReaction((this.reaction = H), this.resistance);
  }

  minimise(v: Float64Array, bounds: Bounds, tolerance?: number): boolean {
    return this.solver.minimise(v, this.reaction, bounds, tolerance);
  }

  gap(a: number, b: number): number {
    return Math.abs(a - b);
  }
}

function atPoints({ size, start }: Quadrature, ofCells: Float64Array): Float64Array {
  const values = new Float64Array(size);
  for (let cell = 0; cell < ofCells.length; cell++) values.fill(ofCells[cell], start[cell], start[cell + 1]);
  return values;
}

/** The mean of v² over each triangle. */
function meanSquares(nodes: Int32Array, v: Float64Array, out: Float64Array): void {
  for (let cell = 0, i = 0; cell < out.length; cell++, i += 3) {
    const a = v[nodes[i]];
    const b = v[nodes[i + 1]];
    const c = v[nodes[i + 2]];
    out[cell] = (a * (a + b) + b * (b + c) + c * (c + a)) / 6;
  }
}

/** Four at a time take half as long. */
function squareEach(x: Float64Array): void {
  let i = 0;
  for (; i < x.length % 4; i++) x[i] *= x[i];
  for (; i < x.length; i += 4) {
    x[i] *= x[i];
    x[i + 1] *= x[i + 1];
    x[i + 2] *= x[i + 2];
    x[i + 3] *= x[i + 3];
  }
}

function toReaction(H: Float64Array, resistance: Float64Array): void {
  const mask = resistance.length > 1 ? -1 : 0;
  for (let i = 0; i < H.length; i++) H[i] = H[i] + Math.abs(H[i]) + 2 * resistance[i & mask];
}
