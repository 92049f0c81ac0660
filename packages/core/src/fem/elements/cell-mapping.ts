import { scale } from '../../base/arrays.js';
import { computeCofactors } from '../../base/small-matrices.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import type { DofMap } from './dof-map.js';

/** A point, by its cell and its reference coordinates ξ. */
export interface CellPoint {
  readonly cell: number;
  readonly xi: readonly number[];
  /** N_a(ξ) for each node of the cell, extrapolated if the point is outside it. */
  readonly weights: readonly number[];
}

const MAX_NEWTON_ITERATIONS = 12;
/** Relative to the initial residual. An affine cell reaches it in one step. */
const RESIDUAL_TOLERANCE = 1e-12;
/** Relative to the cell's width. */
const AXIS_TOLERANCE = 1e-6;
/** The strain component that ∂u_i/∂x_j contributes to, at 3i + j. */
export const STRAIN_COMPONENT_INDEX = new Int32Array([0, 3, 5, 3, 1, 4, 5, 4, 2]);

/** Scratch 3 × 3 matrices. Sampling a field calls these functions for every node and cell of a mesh. */
const derivatives = new Float64Array(9);
const inverse = new Float64Array(9);

/** Σ_a weights[a] (v_a − origin) over the nodes of a cell, for a field v with `dimension` values per node. */
export function interpolateField(
  { dimension, cellStart, cellNodes }: DofMap,
  { cell, weights }: Pick<CellPoint, 'cell' | 'weights'>,
  field: Float64Array,
  origin: Vector = vec.ZERO,
): Vector {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let a = 0; a < weights.length; a++) {
    const dof = dimension * cellNodes[cellStart[cell] + a];
    x += weights[a] * (field[dof] - origin[0]);
    y += weights[a] * (field[dof + 1] - origin[1]);
    if (dimension === 3) z += weights[a] * (field[dof + 2] - origin[2]);
  }
  return [x, y, z];
}

/** Writes ∂v_i/∂ξ_j at 3i + j. Differences from the first node avoid cancellation under a large offset. */
function differentiateField(
  { dimension, cellStart, cellNodes }: DofMap,
  cell: number,
  gradients: readonly number[][],
  field: Float64Array,
  out: Float64Array,
): void {
  const first = cellStart[cell];
  for (let i = 0; i < dimension; i++) {
    const origin = field[dimension * cellNodes[first] + i];
    let byXi = 0;
    let byEta = 0;
    let byZeta = 0;
    for (let a = 1; a < gradients.length; a++) {
      const value = field[dimension * cellNodes[first + a] + i] - origin;
      byXi += value * gradients[a][0];
      byEta += value * gradients[a][1];
      if (dimension === 3) byZeta += value * gradients[a][2];
    }
    out[3 * i] = byXi;
    out[3 * i + 1] = byEta;
    out[3 * i + 2] = byZeta;
  }
}

/** Writes ∂ξ_j/∂x_i to `inverse` at 3i + j. */
function invertJacobian(dofMap: DofMap, cell: number, gradients: readonly number[][]): void {
  const J = derivatives;
  differentiateField(dofMap, cell, gradients, dofMap.coordinates, J);
  if (dofMap.dimension === 3) return scale(inverse, 1 / computeCofactors(J, inverse));
  const factor = 1 / (J[0] * J[4] - J[1] * J[3]);
  inverse[0] = factor * J[4];
  inverse[1] = -factor * J[3];
  inverse[3] = -factor * J[1];
  inverse[4] = factor * J[0];
}

/** Solves x(ξ) = point by Newton's method. */
export function mapToReference(dofMap: DofMap, cell: number, point: Vector): CellPoint {
  const { dimension, coordinates } = dofMap;
  const element = dofMap.getElement(cell);
  const xi = dimension === 2 ? [0.3, 0.3] : [0.3, 0.3, 0.3];
  const location = { cell, xi, weights: element.evaluateShapeFunctions(xi) };
  let initialNorm = 0;
  for (let iteration = 0; iteration < MAX_NEWTON_ITERATIONS; iteration++) {
    const residual = interpolateField(dofMap, location, coordinates, point);
    if (vec.norm(residual) <= RESIDUAL_TOLERANCE * (initialNorm ||= vec.norm(residual))) break;
    invertJacobian(dofMap, cell, element.evaluateGradients(xi));
    for (let i = 0; i < dimension; i++)
      for (let j = 0; j < dimension; j++) xi[j] -= inverse[3 * i + j] * residual[i];
    location.weights = element.evaluateShapeFunctions(xi);
  }
  return location;
}

/** Writes ε at a point: xx, yy, zz, xy, yz and xz, with engineering shear strains. In axisymmetry zz is the hoop strain. */
export function evaluateStrain(
  dofMap: DofMap,
  point: CellPoint,
  u: Float64Array,
  isAxisymmetric: boolean,
  strain: Float64Array,
): void {
  const { dimension } = dofMap;
  const gradients = dofMap.getElement(point.cell).evaluateGradients(point.xi);
  invertJacobian(dofMap, point.cell, gradients);
  differentiateField(dofMap, point.cell, gradients, u, derivatives);
  for (let k = 0; k < 6; k++) strain[k] = 0;
  for (let i = 0; i < dimension; i++)
    for (let j = 0; j < dimension; j++)
      for (let k = 0; k < dimension; k++)
        strain[STRAIN_COMPONENT_INDEX[3 * i + j]] += derivatives[3 * i + k] * inverse[3 * j + k];
  if (!isAxisymmetric) return;
  // On the axis, u_x / x tends to ∂u_x/∂x.
  const [radius] = interpolateField(dofMap, point, dofMap.coordinates);
  const isOnAxis = radius * Math.hypot(inverse[0], inverse[1]) < AXIS_TOLERANCE;
  strain[2] = isOnAxis ? strain[0] : interpolateField(dofMap, point, u)[0] / radius;
}
