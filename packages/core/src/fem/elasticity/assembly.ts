import { createContactLaws } from './contact.js';
import type { Cut } from '../../mesh/cracks/crack.js';
import type { FunctionSpace } from '../elements/function-space.js';
import { InputError } from '../../base/errors.js';
import type { Materials } from '../materials.js';
import type { CrackedLaw, Eigendeformation } from '../model.js';
import type { Discretization } from '../discretization.js';
import { MaterialPoint } from './material-point.js';
import type { AssemblyOutputs } from './assembly-types.js';
import { evaluatePlaneFields } from './plane-hooke.js';
import { computeSolidEnergyDensity, computeSolidStiffness } from './solid-hooke.js';
import { createStrainOperator, type StrainOperator } from './strain-operator.js';

/** Integrates the elastic energy and its derivatives, cell by cell. */
export class Assembly {
  readonly space: FunctionSpace;
  readonly materials: Materials;
  /** Whether the integrity is given at the points of `space`, or for each cell. */
  readonly isIntegrityAtPoints: boolean;
  readonly integrityLength: number;
  /** ΔT at the current load, in the layout of `Load.temperatures`. */
  temperatures?: Float64Array = undefined;
  /**
   * The model's law if it has one, the contact laws that replace it in cut cells, and the resulting law of each cell.
   */
  readonly crackedLaw?: CrackedLaw;
  readonly contacts = new Map<number, CrackedLaw>();
  readonly crackedLaws?: CrackedLaw[];
  /** Whether `addModelContacts` has been called, so that the laws may differ between solves. */
  hasModelContacts = false;
  readonly isPlaneStress: boolean;
  private readonly point: MaterialPoint;
  private readonly B: StrainOperator;
  private readonly matrix: Float64Array;
  private readonly weights: Float64Array;
  private readonly thermalStress = new Float64Array(6);

  constructor(
    body: Discretization,
    { quadrature, crackedLaw }: Pick<Eigendeformation, 'quadrature' | 'crackedLaw'>,
  ) {
    const { dimension, cellCount } = body.mesh;
    this.space = body.quadrature(quadrature?.order ?? 2);
    this.materials = body.materials;
    this.isIntegrityAtPoints = quadrature !== undefined;
    this.integrityLength = this.getIntegrityOffset(cellCount);
    if (crackedLaw && !crackedLaw.anisotropic && !this.materials.isIsotropic) {
      throw new InputError(
        "The model's law for broken material, such as a split of the energy into tension and compression, is " +
          'defined by the Lamé constants, and an orthotropic material has none. Use the model without it ' +
          '(for the phase field, "split: none"), or an isotropic material.',
        ['material'],
      );
    }
    if (crackedLaw) {
      this.crackedLaw = crackedLaw;
      this.crackedLaws = new Array<CrackedLaw>(cellCount).fill(crackedLaw);
      this.addContacts(body.cuts);
    }
    this.isPlaneStress = body.analysis === 'plane-stress';
    this.point = new MaterialPoint(body.analysis);
    this.B = createStrainOperator(this.space);
    this.matrix = new Float64Array((dimension * this.space.maxNodeCount) ** 2);
    this.weights = new Float64Array(this.space.maxPointCount);
  }

  /**
   * Assigns contact laws to the cells that a model has cut. If a cell is restored, it is intact and its law has no
   * effect.
   */
  addModelContacts(cuts: readonly Cut[]): void {
    this.hasModelContacts = true;
    this.addContacts(cuts);
  }

  private addContacts(cuts: readonly Cut[]): void {
    const { crackedLaws, contacts } = this;
    if (crackedLaws)
      for (const [cell, law] of createContactLaws(cuts, this.space))
        contacts.set(cell, (crackedLaws[cell] = law));
  }

  /** The offset of a cell's values in the integrity array. */
  getIntegrityOffset(cell: number): number {
    return this.isIntegrityAtPoints ? this.space.start[cell] : cell;
  }

  /** ∫ψ at the displacement u. If `integrity` is undefined, the body is intact. */
  evaluate(u: Float64Array, integrity: Float64Array | undefined, outputs: AssemblyOutputs = {}): number {
    const { space, point, B, matrix, isIntegrityAtPoints, temperatures } = this;
    const { dimension, cellCount } = space.dofMap;
    const { force, tangent, drivingEnergy, stress } = outputs;
    force?.fill(0);
    stress?.fill(0);
    let energy = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      const table = space.getElementTable(cell);
      const size = table.nodeCount * dimension;
      const hooke = this.materials.getHookeLaw(cell);
      point.crackedLaw = this.crackedLaws?.[cell];
      if (tangent) for (let k = 0; k < size * size; k++) matrix[k] = 0;
      const mergedCount = space.getMergedPointCount(table);
      let volume = 0;
      let drivingEnergySum = 0;
      B.selectCell(cell);
      for (let q = 0; q < table.pointCount; q += mergedCount) {
        const w = mergedCount * space.getWeight(cell, q);
        B.computeStrain(q, u, point.strain);
        const temperature = temperatures ? this.getTemperature(temperatures, cell, q) : 0;
        if (temperature !== 0)
          for (let i = 0; i < 4; i++) point.strain[i] -= temperature * hooke.expansion[i];
        point.integrity = this.getIntegrity(integrity, cell, q, mergedCount);
        point.evaluate(hooke, tangent !== undefined, drivingEnergy !== undefined);
        energy += w * point.energy;
        volume += w;
        drivingEnergySum += w * point.drivingEnergy;
        if (drivingEnergy && isIntegrityAtPoints) {
          for (let k = 0; k < mergedCount; k++)
            drivingEnergy[space.start[cell] + q + k] = point.drivingEnergy;
        }
        if (stress) for (let i = 0; i < 6; i++) stress[6 * cell + i] += w * point.stress[i];
        if (force) B.addForce(q, w, point.stress, force);
        if (tangent) B.addTangent(q, w, point.tangent, matrix);
      }
      if (drivingEnergy && !isIntegrityAtPoints) drivingEnergy[cell] = drivingEnergySum / volume;
      if (stress) for (let i = 0; i < 6; i++) stress[6 * cell + i] /= volume;
      tangent?.setCell(cell, matrix);
    }
    return energy;
  }

  /** `evaluate` for the fields only, with fast paths. `outputs.stress` must be zero on entry. */
  evaluateFields(
    u: Float64Array,
    integrity: Float64Array,
    outputs: Pick<AssemblyOutputs, 'drivingEnergy' | 'stress'>,
  ): void {
    const { space, materials, temperatures } = this;
    const { drivingEnergy, stress } = outputs;
    const isSolid = space.mesh.dimension === 3;
    if (isSolid && this.isIntegrityAtPoints && drivingEnergy && !(stress || this.crackedLaws || temperatures))
      computeSolidEnergyDensity(this, u, drivingEnergy);
    else if (this.crackedLaws || isSolid || space.radii || !materials.isIsotropic || !space.dofMap.isLinear)
      this.evaluate(u, integrity, outputs);
    else evaluatePlaneFields(this, u, integrity, outputs);
  }

  /** Adds ∫ g Bᵀ C α ΔT: the equivalent nodal forces of the thermal strain under Hooke's law. */
  addThermalForces(integrity: Float64Array | undefined, forces: Float64Array): void {
    const { space, B, thermalStress, temperatures } = this;
    for (let cell = 0; temperatures && cell < space.dofMap.cellCount; cell++) {
      const table = space.getElementTable(cell);
      const { matrix: C, expansion } = this.materials.getHookeLaw(cell);
      for (let i = 0, k = 0; i < 4; i++, k += 6)
        thermalStress[i] =
          C[k] * expansion[0] + C[k + 1] * expansion[1] + C[k + 2] * expansion[2] + C[k + 3] * expansion[3];
      const mergedCount = space.getMergedPointCount(table);
      B.selectCell(cell);
      for (let q = 0; q < table.pointCount; q += mergedCount) {
        const w = mergedCount * space.getWeight(cell, q) * this.getIntegrity(integrity, cell, q, mergedCount);
        B.addForce(q, w * this.getTemperature(temperatures, cell, q), thermalStress, forces);
      }
    }
  }

  /** The energy of the thermal stress along z in plane strain, which `evaluate` omits. */
  getOutOfPlaneEnergy(): number {
    const { space, temperatures } = this;
    let energy = 0;
    for (let cell = 0; temperatures && cell < space.dofMap.cellCount; cell++) {
      const { outOfPlaneStress, outOfPlaneStrain } = this.materials.getHookeLaw(cell);
      for (let q = 0; q < space.getElementTable(cell).pointCount; q++) {
        const temperature = this.getTemperature(temperatures, cell, q);
        energy += space.getWeight(cell, q) * outOfPlaneStress * outOfPlaneStrain * temperature ** 2;
      }
    }
    return energy / 2;
  }

  /** The lower triangle of ∫ g BᵀCB under Hooke's law, valid until the next call. */
  computeCellStiffness(cell: number, integrity?: Float64Array): Float64Array {
    const { space, B, matrix, weights } = this;
    const table = space.getElementTable(cell);
    const { nodeCount, pointCount } = table;
    const mergedCount = space.getMergedPointCount(table);
    const distinctPointCount = pointCount / mergedCount;
    for (let q = 0; q < distinctPointCount; q++)
      weights[q] =
        mergedCount * space.getWeight(cell, q) * this.getIntegrity(integrity, cell, q, mergedCount);
    const offset = space.getGradientOffset(cell);
    const hooke = this.materials.getHookeLaw(cell);
    if (space.mesh.dimension === 3)
      return computeSolidStiffness(space.gradients, offset, nodeCount, weights, distinctPointCount, hooke);
    for (let k = 0; k < 4 * nodeCount * nodeCount; k++) matrix[k] = 0;
    B.selectCell(cell);
    for (let q = 0; q < distinctPointCount; q++) B.addTangent(q, weights[q], hooke.matrix, matrix);
    return matrix;
  }

  /** The full symmetric matrix of an intact cell. */
  computeIntactStiffness(cell: number): Float64Array {
    const size = this.space.getElementTable(cell).nodeCount * this.space.mesh.dimension;
    const matrix = this.computeCellStiffness(cell).slice(0, size * size);
    for (let k = 1; k < size; k++) for (let l = 0; l < k; l++) matrix[l * size + k] = matrix[k * size + l];
    return matrix;
  }

  private getTemperature(temperatures: Float64Array, cell: number, q: number): number {
    return temperatures[this.space.dofMap.isLinear ? cell : this.space.start[cell] + q];
  }

  /** The mean over `count` points, starting at point q. */
  private getIntegrity(integrity: Float64Array | undefined, cell: number, q: number, count: number): number {
    if (!integrity) return 1;
    if (!this.isIntegrityAtPoints) return integrity[cell];
    let sum = 0;
    for (let k = 0; k < count; k++) sum += integrity[this.space.start[cell] + q + k];
    return sum / count;
  }
}
