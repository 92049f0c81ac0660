import type { Body } from '../fem/body.js';
import { getCellCentre, getNodePoint } from '../mesh/geometry.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { BoundaryFacet } from './boundary-facets.js';
import { ENERGY, GRADIENT, MODULUS, STRESS, THERMAL_STRAIN, getThermalStrain } from './cell-state.js';
import { ROW_SIZE, SINGULAR_FIELD, WEIGHT_GRADIENT, VOLUME } from './integration-domain.js';
import type { DomainFacet, IntegrationDomain } from './integration-domain.js';
import type { SolutionCache } from './solution-cache.js';
import type { AuxiliaryFields } from './westergaard.js';

/**
 * The J-integral and the interaction integral M of each mode, in domain form, for the virtual extension q e:
 *
 *     ∫ P · ∇q + q div P dx − ∮ q P · n ds,
 *
 * with P = σ ∂u/∂x − W e for J (Shih, Moran and Nakamura 1986), and P = σ ∂u′/∂x + σ′ ∂u/∂x − (σ′ : ε) e for the
 * auxiliary field u′, σ′ (Yau, Wang and Corten 1980). x is the coordinate along e. The results are per unit of added
 * crack area, and use the mean state of each cell.
 */
export function computeDomainIntegrals(
  domain: IntegrationDomain,
  solution: SolutionCache,
  fields: AuxiliaryFields,
): { J: number; M: number[] } {
  new DomainIntegrator(domain, solution, fields).integrate();
  const { addedArea } = domain;
  const modeIII = solution.body.mesh.dimension === 3 ? sums[2] : 0;
  return { J: sums[J] / addedArea, M: [sums[0] / addedArea, sums[1] / addedArea, modeIII / addedArea] };
}

/** The accumulators: M for each mode, then J. */
const sums = new Float64Array(4);
const J = 3;
/**
 * In the tip frame. The mean rotation and the tip's thermal strain are subtracted from ∇u: a constant term does not
 * change the exact integrals, but does change their discretisation error.
 */
const rotation = new Float64Array(9);
const tipThermalStrain = new Float64Array(9);
/** For the current cell or facet, in the tip frame: ∇u minus the rotation, ∫∇q, the force conjugate to ∂u/∂x, and σ. */
const gradient = new Float64Array(9);
const weightGradient = new Float64Array(3);
const localForce = new Float64Array(3);
const stress = new Float64Array(9);
/** In the global frame: a matrix before its rotation, and the force. */
const globalMatrix = new Float64Array(9);
const globalForce = new Float64Array(3);
const ZERO_MATRIX = new Float64Array(9);

class DomainIntegrator {
  private readonly body: Body;
  private readonly axes: Float64Array;
  private readonly isAxisymmetric: boolean;
  private readonly tipState: number;
  private readonly deltaT: number;

  constructor(
    private readonly domain: IntegrationDomain,
    private readonly solution: SolutionCache,
    private readonly fields: AuxiliaryFields,
  ) {
    this.body = solution.body;
    this.axes = domain.extension.axes;
    this.isAxisymmetric = solution.body.analysis === 'axisymmetric';
    this.tipState = solution.getStateOffset(domain.tip.cells[0]);
    this.deltaT = solution.loads.temperature?.ofCells[domain.tip.cells[0]] ?? 0;
  }

  integrate(): void {
    const { domain, solution, axes } = this;
    const { cells, facets } = domain;
    sums.fill(0);
    if (this.deltaT !== 0) {
      globalMatrix.set(getThermalStrain(this.body.elasticLaw(domain.tip.cells[0]), this.deltaT));
      rotateMatrix(globalMatrix, 0, axes, ZERO_MATRIX, tipThermalStrain);
    }
    this.computeMeanRotation();
    for (let k = 0; k < cells.length; k++) this.addCell(cells[k], ROW_SIZE * k);
    if (solution.isHeterogeneous) for (const cell of cells) this.addInterfaces(cell);
    for (let k = 0; k < facets.length; k++) this.addFacet(facets[k], ROW_SIZE * (cells.length + k));
  }

  /** The mean rigid rotation of the domain, without the components that a constraint in the domain prevents. */
  private computeMeanRotation(): void {
    const { cells, constrainedAxes } = this.domain;
    globalMatrix.fill(0);
    for (let k = 0; k < cells.length; k++) this.addSpin(cells[k]);
    for (let k = 0; k < 9; k++)
      globalMatrix[k] *=
        constrainedAxes & ((1 << Math.floor(k / 3)) | (1 << (k % 3))) ? 0 : 0.5 / cells.length;
    rotateMatrix(globalMatrix, 0, this.axes, ZERO_MATRIX, rotation);
  }

  /** ∇u − ∇uᵀ */
  private addSpin(cell: number): void {
    const H = this.solution.getStateOffset(cell) + GRADIENT;
    const { states } = this.solution;
    globalMatrix[3] = -(globalMatrix[1] += states[H + 1] - states[H + 3]);
    globalMatrix[6] = -(globalMatrix[2] += states[H + 2] - states[H + 6]);
    globalMatrix[7] = -(globalMatrix[5] += states[H + 5] - states[H + 7]);
  }

  private addCell(cell: number, row: number): void {
    const { solution, axes, isAxisymmetric } = this;
    const { rows } = this.domain;
    const state = solution.getStateOffset(cell);
    const { states } = solution;
    const integrity = solution.getIntegrity(cell);
    const volume = rows[row + VOLUME];
    multiplyVector(states, state + STRESS, rows, row + WEIGHT_GRADIENT, globalForce);
    for (let i = 0; i < 3; i++) globalForce[i] *= integrity;
    if (solution.loads.bodyForce) {
      const load = solution.loads.bodyForce(getCellCentre(this.body.mesh, cell));
      for (let i = 0; i < 3; i++) globalForce[i] -= volume * load[i];
    }
    this.transformToTipFrame(row, states, state + GRADIENT);
    const contribution = getWork() - integrity * states[state + ENERGY] * weightGradient[0];
    sums[J] += isAxisymmetric ? this.applyHoopTerms(contribution, cell, integrity * volume) : contribution;
    this.addInteraction(row);
    if (!isAxisymmetric && haveSameMaterial(states, state, this.tipState)) return;
    // Where the material differs from the tip's, div P = σ : ∂ε′/∂x − ∂σ′/∂x : ε (Yu, Wu, Guo, Du and He 2009).
    rotateMatrix(states, state + STRESS, axes, ZERO_MATRIX, stress);
    for (let k = 0; k < 9; k++) stress[k] *= integrity;
    this.fields.addMaterialMismatch(rows, row + SINGULAR_FIELD, volume, stress, gradient, sums);
  }

  /** Rotates a displacement gradient, a row's weight gradient and `globalForce` into the tip frame. */
  private transformToTipFrame(row: number, matrices: Float64Array, offset: number): void {
    const { axes } = this;
    rotateMatrix(matrices, offset, axes, rotation, gradient);
    multiplyVector(axes, 0, this.domain.rows, row + WEIGHT_GRADIENT, weightGradient);
    multiplyVector(axes, 0, globalForce, 0, localForce);
  }

  private addInteraction(row: number): void {
    if (this.deltaT !== 0) for (let k = 0; k < 9; k++) gradient[k] -= tipThermalStrain[k];
    this.fields.addFlux(this.domain.rows, row + SINGULAR_FIELD, localForce, gradient, weightGradient, sums);
  }

  /**
   * A cell's contribution to J in axisymmetry, where the extension also causes hoop strain. For the plane auxiliary
   * fields the hoop stress acts as a body force, which is added to `localForce`.
   * @param volume ∫ q dx, times the cell's integrity.
   */
  private applyHoopTerms(contribution: number, cell: number, volume: number): number {
    const { axes, solution } = this;
    const state = solution.getStateOffset(cell);
    const { states } = solution;
    const radius = getCellCentre(this.body.mesh, cell)[0];
    const hoopStress = states[state + STRESS + 8];
    const hoopWork = (volume / radius) * axes[0] * (hoopStress * gradient[8] - states[state + ENERGY]);
    globalForce[0] -= (volume / radius) * (states[state + STRESS] - hoopStress);
    globalForce[1] -= (volume / radius) * states[state + STRESS + 3];
    multiplyVector(axes, 0, globalForce, 0, localForce);
    gradient[8] = 0;
    return (radius / this.domain.tip.point[0]) * (contribution + hoopWork);
  }

  /**
   * Subtracts the configurational force ⟦W⟧ − ⟨σ⟩ : ⟦ε⟧ on material interfaces, which is not part of G; half per side.
   */
  private addInterfaces(cell: number): void {
    const { solution, domain, body } = this;
    const { neighbour, facetStart } = Topology.of(body.mesh);
    const state = solution.getStateOffset(cell);
    for (let facet = facetStart[cell]; facet < facetStart[cell + 1]; facet++) {
      const integrity = neighbour[facet] < 0 ? 0 : solution.getIntegrity(neighbour[facet]);
      const other = integrity > 0 ? solution.getStateOffset(neighbour[facet]) : state;
      const { states } = solution;
      if (haveSameMaterial(states, state, other)) continue;
      let jump = states[other + ENERGY] - states[state + ENERGY];
      for (let k = 0; k < 9; k++) {
        const mean = (states[state + STRESS + k] + states[other + STRESS + k]) / 2;
        jump -= mean * (states[other + GRADIENT + k] - states[state + GRADIENT + k]);
      }
      sums[J] -= (integrity * domain.getSweptVolume(facet) * jump) / (2 * body.depthAt(domain.tip.point));
    }
  }

  private addFacet({ boundary, face, weight }: DomainFacet, row: number): void {
    const { domain, solution, body } = this;
    const { constrainedAxes } = boundary;
    const load = solution.getTraction(boundary, face);
    const state = solution.getStateOffset(boundary.cell);
    const { states } = solution;
    const integrity = solution.getIntegrity(boundary.cell);
    const weightedArea = weight * vec.norm(boundary.area);
    // Along a constrained axis, the traction is the reaction σ n.
    multiplyVector(states, state + STRESS, domain.rows, row + WEIGHT_GRADIENT, globalForce);
    for (let i = 0; i < 3; i++)
      globalForce[i] = constrainedAxes & (1 << i) ? integrity * globalForce[i] : -weightedArea * load[i];
    writeFacetGradient(boundary, solution, state);
    this.transformToTipFrame(row, globalMatrix, 0);
    // The stair steps and the blunt end of the crack's own faces move with the extension, so they have no W term.
    const contribution = getWork() - (face ? 0 : integrity * states[state + ENERGY] * weightGradient[0]);
    sums[J] += this.isAxisymmetric ? (boundary.centre[0] / domain.tip.point[0]) * contribution : contribution;

    if (face && (globalForce[0] !== 0 || globalForce[1] !== 0 || globalForce[2] !== 0)) {
      // The mean of 1/√r over a face is 1 over the mean of √r at its ends.
      const { extension } = domain;
      let rootSum = 0;
      for (const node of boundary.nodes)
        rootSum += Math.sqrt(extension.getRadius(getNodePoint(body.mesh, node)));
      const factor = (Math.sqrt(extension.getRadius(face.point)) * boundary.nodes.length) / (rootSum || 1);
      for (let i = 0; i < 3; i++) localForce[i] *= factor;
    }
    if (body.mesh.dimension === 2) gradient[8] = 0;
    this.addInteraction(row);
  }
}

/** localForce · ∂u/∂x */
function getWork(): number {
  return localForce[0] * gradient[0] + localForce[1] * gradient[3] + localForce[2] * gradient[6];
}

/** Writes ∇u on a facet to `globalMatrix`: tangential derivatives from its nodes, the normal one from its cell. */
function writeFacetGradient(facet: BoundaryFacet, solution: SolutionCache, state: number): void {
  const { nodes, normal, shapeGradients } = facet;
  const { states, displacement: u } = solution;
  const { dimension } = solution.body.mesh;
  for (let i = 0, H = state + GRADIENT; i < 3; i++, H += 3) {
    const normalDerivative = states[H] * normal[0] + states[H + 1] * normal[1] + states[H + 2] * normal[2];
    for (let j = 0; j < 3; j++) {
      let sum = normalDerivative * normal[j];
      for (let a = 0; i < dimension && a < nodes.length; a++)
        sum += u[dimension * nodes[a] + i] * shapeGradients[a][j];
      globalMatrix[3 * i + j] = sum;
    }
  }
}

function haveSameMaterial(states: Float64Array, a: number, b: number): boolean {
  return (
    states[a + MODULUS] === states[b + MODULUS] &&
    states[a + THERMAL_STRAIN] === states[b + THERMAL_STRAIN] &&
    states[a + THERMAL_STRAIN + 1] === states[b + THERMAL_STRAIN + 1]
  );
}

/** out = A v, where the matrix starts at A[i] and the vector at v[j]. */
function multiplyVector(A: Float64Array, i: number, v: Float64Array, j: number, out: Float64Array): void {
  const x = v[j];
  const y = v[j + 1];
  const z = v[j + 2];
  out[0] = A[i] * x + A[i + 1] * y + A[i + 2] * z;
  out[1] = A[i + 3] * x + A[i + 4] * y + A[i + 5] * z;
  out[2] = A[i + 6] * x + A[i + 7] * y + A[i + 8] * z;
}

/** out = Q A Qᵀ − B, where the matrix A starts at A[i], and the rows of Q are the axes of the target frame. */
function rotateMatrix(A: Float64Array, i: number, Q: Float64Array, B: Float64Array, out: Float64Array): void {
  for (let j = 0; j < 3; j++) {
    const a = Q[3 * j];
    const b = Q[3 * j + 1];
    const c = Q[3 * j + 2];
    const x = A[i] * a + A[i + 1] * b + A[i + 2] * c;
    const y = A[i + 3] * a + A[i + 4] * b + A[i + 5] * c;
    const z = A[i + 6] * a + A[i + 7] * b + A[i + 8] * c;
    out[j] = Q[0] * x + Q[1] * y + Q[2] * z - B[j];
    out[3 + j] = Q[3] * x + Q[4] * y + Q[5] * z - B[3 + j];
    out[6 + j] = Q[6] * x + Q[7] * y + Q[8] * z - B[6 + j];
  }
}
