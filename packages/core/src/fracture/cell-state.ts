import type { Body, ElasticLaw, Loads } from '../fem/body.js';
import { diagonaliseStrain } from '../base/principal-axes.js';
import { getCellCentre } from '../mesh/geometry.js';
import { getMeasureGradient } from '../mesh/measure-gradient.js';
import type { Vector } from '../mesh/vector.js';

/** The Voigt index (xx, yy, zz, xy, yz, xz) of each entry of a symmetric 3 × 3 matrix. */
const VOIGT_INDEX = [0, 3, 5, 3, 1, 4, 5, 4, 2];

/** A displacement field and its loads. `Equilibrium` implements it. */
export interface Deformation {
  readonly displacement: Readonly<Float64Array>;
  readonly loads: Loads;
}

/** A cell's mean displacement gradient and the response of intact material to it. Matrices are 3 × 3, row-major. */
export interface CellState {
  /** ∂u_i/∂x_j. In axisymmetry its last entry is the hoop strain. */
  readonly gradient: readonly number[];
  readonly stress: readonly number[];
  /** The strain energy density W. */
  readonly energy: number;
  /** Undefined without a temperature change. */
  readonly thermalStrain?: readonly number[];
  /** A combination of the elastic constants that differs between cells with different elastic laws. */
  readonly modulus: number;
}

/** The offsets of the fields of a `CellState` packed into a row. Only xx and yy of the thermal strain are stored. */
export const GRADIENT = 0;
export const STRESS = 9;
export const ENERGY = 18;
export const MODULUS = 19;
export const THERMAL_STRAIN = 20;
/** The length of a row. */
export const STATE_SIZE = 22;

const row = new Float64Array(STATE_SIZE);

export function computeCellState(
  body: Body,
  { displacement: u, loads }: Deformation,
  cell: number,
): CellState {
  const deltaT = loads.temperature?.ofCells[cell] ?? 0;
  writeGradient(body, u, cell, row, 0);
  const law = body.elasticLaw(cell);
  writeStressState(law, deltaT, row, 0);
  return {
    gradient: readMatrix(GRADIENT),
    stress: readMatrix(STRESS),
    energy: row[ENERGY],
    thermalStrain: deltaT ? getThermalStrain(law, deltaT) : undefined,
    modulus: row[MODULUS],
  };
}

/** The thermal strain ΔT α, as a matrix. */
export function getThermalStrain({ expansion }: ElasticLaw, deltaT: number): number[] {
  return VOIGT_INDEX.map((i) => deltaT * expansion[i] * (i < 3 ? 1 : 0.5));
}

function readMatrix(k: number): number[] {
  const r = row;
  return [r[k], r[k + 1], r[k + 2], r[k + 3], r[k + 4], r[k + 5], r[k + 6], r[k + 7], r[k + 8]];
}

/** Writes ∇u = Σ u_a ⊗ ∫∇N_a dx / ∫ dx into the row at `offset`. */
export function writeGradient(
  body: Body,
  u: Readonly<Float64Array>,
  cell: number,
  rows: Float64Array,
  offset: number,
): void {
  const { dimension, cellNodes, cellStart } = body.mesh;
  const first = cellStart[cell];
  const count = cellStart[cell + 1] - first;
  const gradients = getMeasureGradient(body.mesh, cell);
  const inverseMeasure = 1 / body.measures[cell];
  const H = offset + GRADIENT;
  rows[H + 6] = rows[H + 7] = rows[H + 8] = 0;
  for (let i = 0; i < dimension; i++) {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let a = 0; a < count; a++) {
      const value = u[dimension * cellNodes[first + a] + i];
      x += value * gradients[3 * a];
      y += value * gradients[3 * a + 1];
      z += value * gradients[3 * a + 2];
    }
    rows[H + 3 * i] = inverseMeasure * x;
    rows[H + 3 * i + 1] = inverseMeasure * y;
    rows[H + 3 * i + 2] = inverseMeasure * z;
  }
  if (body.analysis !== 'axisymmetric') return;
  let radial = 0;
  for (let a = 0; a < count; a++) radial += u[2 * cellNodes[first + a]] / count;
  rows[H + 8] = radial / getCellCentre(body.mesh, cell)[0];
}

/** Completes the row at `offset` from its gradient: σ = C (ε − ΔT α) and W = σ : (ε − ΔT α) / 2. */
export function writeStressState(law: ElasticLaw, deltaT: number, rows: Float64Array, offset: number): void {
  const { matrix: C, expansion } = law;
  const H = offset + GRADIENT;
  const xx = rows[H] - deltaT * expansion[0];
  const yy = rows[H + 4] - deltaT * expansion[1];
  const zz = rows[H + 8] - deltaT * expansion[2];
  const xy = rows[H + 1] + rows[H + 3] - deltaT * expansion[3];
  const yz = rows[H + 5] + rows[H + 7] - deltaT * expansion[4];
  const xz = rows[H + 2] + rows[H + 6] - deltaT * expansion[5];
  const S = offset + STRESS;
  rows[S] = C[0] * xx + C[1] * yy + C[2] * zz + C[3] * xy + C[4] * yz + C[5] * xz;
  rows[S + 4] = C[6] * xx + C[7] * yy + C[8] * zz + C[9] * xy + C[10] * yz + C[11] * xz;
  rows[S + 8] = C[12] * xx + C[13] * yy + C[14] * zz + C[15] * xy + C[16] * yz + C[17] * xz;
  rows[S + 1] = rows[S + 3] = C[18] * xx + C[19] * yy + C[20] * zz + C[21] * xy + C[22] * yz + C[23] * xz;
  rows[S + 5] = rows[S + 7] = C[24] * xx + C[25] * yy + C[26] * zz + C[27] * xy + C[28] * yz + C[29] * xz;
  rows[S + 2] = rows[S + 6] = C[30] * xx + C[31] * yy + C[32] * zz + C[33] * xy + C[34] * yz + C[35] * xz;
  const normalWork = rows[S] * xx + rows[S + 4] * yy + rows[S + 8] * zz;
  rows[offset + ENERGY] = (normalWork + rows[S + 1] * xy + rows[S + 5] * yz + rows[S + 2] * xz) / 2;
  rows[offset + MODULUS] = C[0] + C[1] * (1 / 3) + C[7] * (1 / 5) + C[3] * (1 / 7) + C[21];
  rows[offset + THERMAL_STRAIN] = deltaT * expansion[0];
  rows[offset + THERMAL_STRAIN + 1] = deltaT * expansion[1];
}

type PrincipalStress = { value: number; axis: Vector };

const tensor = new Float64Array(6);
const principal = new Float64Array(3);
const axes = new Float64Array(9);

/** The maximum principal stress and its direction. In 2D only in-plane directions are considered. */
export function getMaxPrincipalStress(stress: readonly number[], dimension: number): PrincipalStress {
  tensor.fill(0);
  for (let k = 0; k < 9; k++) tensor[VOIGT_INDEX[k]] += stress[k];
  if (dimension === 2) tensor[2] = -Math.hypot(...tensor) - 1;
  diagonaliseStrain(tensor, principal, axes);
  return { value: principal[0], axis: [axes[0], axes[1], axes[2]] };
}
