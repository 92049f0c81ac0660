import type { PointEnergy } from '../body.js';
import type { FunctionSpace } from '../elements/function-space.js';

/** Where f is concave, the Hessian uses this fraction of |f″|, which keeps it regular and gives a descent direction. */
const CONCAVE_CURVATURE_FACTOR = 0.01;

/** A convex quadratic that has the value and slope of ∫ f(v) at a given v. */
export class Linearisation {
  /** Its curvature r at each point. */
  readonly curvature: Float64Array;
  private readonly slope: Float64Array;
  private readonly value: Float64Array;
  private readonly v: Float64Array;
  private readonly trial: { v: Float64Array; value: Float64Array };

  constructor(private readonly space: FunctionSpace) {
    const createPointArray = (): Float64Array => new Float64Array(space.size);
    [this.curvature, this.slope, this.value, this.v] = Array.from({ length: 4 }, createPointArray);
    this.trial = { v: createPointArray(), value: createPointArray() };
  }

  /** Expands f about the nodal field, and adds ∫ (r v − f′) N_a to b. */
  expandAbout(nodal: Float64Array, f: PointEnergy, b: Float64Array): void {
    const { space, v, slope, curvature } = this;
    const { cellCount, cellStart, cellNodes } = space.mesh;
    space.interpolate(nodal, v);
    f(v, this.value, { slope, curvature });
    for (let cell = 0, i = 0; cell < cellCount; cell++) {
      const { nodeCount, pointCount, values: N } = space.getElementTable(cell);
      const first = cellStart[cell];
      for (let q = 0, offset = space.getWeightOffset(cell); q < pointCount; q++, i++) {
        if (curvature[i] < 0) curvature[i] *= -CONCAVE_CURVATURE_FACTOR;
        const load = space.weights[offset + q] * (curvature[i] * v[i] - slope[i]);
        for (let a = 0; a < nodeCount; a++) b[cellNodes[first + a]] += load * N[q * nodeCount + a];
      }
    }
  }

  /** ∫ f at the field `nodal` minus the quadratic model, less a round-off allowance. */
  computeRemainder(nodal: Float64Array, f: PointEnergy): number {
    const { v, value, slope, curvature, trial } = this;
    this.space.interpolate(nodal, trial.v);
    f(trial.v, trial.value);
    for (let i = 0; i < v.length; i++) {
      const step = trial.v[i] - v[i];
      const roundoff = step === 0 ? 0 : 4 * Number.EPSILON * Math.abs(value[i]);
      trial.value[i] = trial.value[i] - value[i] - step * (slope[i] + (curvature[i] * step) / 2) - roundoff;
    }
    return this.integrate(trial.value);
  }

  /** ∫ f */
  integrateEnergy(nodal: Float64Array, f: PointEnergy): number {
    const { trial } = this;
    this.space.interpolate(nodal, trial.v);
    f(trial.v, trial.value);
    return this.integrate(trial.value);
  }

  private integrate(values: Float64Array): number {
    const { space } = this;
    const { start, weights } = space;
    let sum = 0;
    for (let cell = 0, i = 0; cell < space.mesh.cellCount; cell++)
      for (let offset = space.getWeightOffset(cell); i < start[cell + 1];)
        sum += weights[offset++] * values[i++];
    return sum;
  }
}
