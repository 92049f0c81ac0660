import type { LinearSolver } from '@eigenfracture/sparse';
import type { Assembly } from './assembly.js';
import { MaterialPoint, TANGENT_FLOOR } from './material-point.js';
import { PlaneCellMatrices } from './plane-cell-matrices.js';
import { CRACKED_STRIDE, IN_PLANE_INDICES, INTACT_STRIDE, PlanePoints } from './plane-points.js';
import type { Response } from './response.js';

/**
 * The response of a plane body with a cracked law. In plane strain W and W_cracked do not depend on the integrity, so
 * they are cached for each point, and a change of the damage alone needs no evaluation of the law.
 */
export class PlaneResponse implements Response {
  private readonly points: PlanePoints;
  private readonly point: MaterialPoint;
  /** Absent on a mesh of triangles, whose tangents go directly to the solver. */
  private readonly matrices?: PlaneCellMatrices;
  private readonly g: Float64Array;
  /** 1 for the intact points whose cracked law has not been evaluated, as only the driving energy needs it. */
  private readonly isDeferred: Uint8Array;
  private hasDeferred = false;

  constructor(
    private readonly assembly: Assembly,
    private readonly solver: LinearSolver,
  ) {
    const { space, isPlaneStress } = assembly;
    const points = (this.points = new PlanePoints(assembly));
    this.point = new MaterialPoint(isPlaneStress ? 'plane-stress' : 'plane-strain');
    this.g = isPlaneStress ? points.arrays.g.slice() : points.arrays.g;
    this.isDeferred = new Uint8Array(this.g.length);
    if (space.isTriangles) solver.setTriangles(points.computeTangents(0));
    else this.matrices = new PlaneCellMatrices(space, points);
  }

  resetHistory(): void {
    this.matrices?.invalidate();
  }

  setIntegrity(integrity: Float64Array): boolean {
    const { isPlaneStress, temperatures, hasModelContacts } = this.assembly;
    this.points.mapIntegrity(integrity, this.g);
    return !(isPlaneStress || temperatures || hasModelContacts || this.hasDeferred);
  }

  setDisplacement(u: Float64Array): void {
    this.points.computeStrains(u);
    if (this.hasDeferred) this.isDeferred.fill(0);
    this.hasDeferred = false;
    const { crackedLaw, contacts, isPlaneStress, materials } = this.assembly;
    const compressive = !isPlaneStress && materials.isIsotropic && crackedLaw?.compressive;
    if (compressive) {
      this.points.evaluateCompressiveLaw(compressive);
      for (const cell of contacts.keys()) this.evaluateCell(cell);
    } else for (let cell = 0; cell + 1 < this.points.start.length; cell++) this.evaluateCell(cell);
  }

  private evaluateCell(cell: number): void {
    const { start } = this.points;
    for (let p = start[cell]; p < start[cell + 1]; p++) {
      if (this.g[p] < 1) this.evaluateGeneralLaw(cell, p);
      else this.deferPoint(cell, p);
    }
  }

  /** Substitutes Hooke's law for the cracked one, whose weight is zero at an intact point. */
  private deferPoint(cell: number, p: number): void {
    const { intact, cracked, moduli } = this.points.arrays;
    for (let k = 0; k < 4; k++) cracked[CRACKED_STRIDE * p + k] = intact[INTACT_STRIDE * p + k];
    for (let k = 0; k < 6; k++) cracked[CRACKED_STRIDE * p + 4 + k] = moduli[this.points.stride * cell + k];
    this.isDeferred[p] = 1;
    this.hasDeferred = true;
  }

  /**
   * In plane stress ε_zz depends on the integrity, so the total response is stored as the cracked one, and W is offset
   * to preserve the driving energy.
   */
  private evaluateGeneralLaw(cell: number, p: number): void {
    const { intact, cracked } = this.points.arrays;
    const { crackedLaws, materials, isPlaneStress } = this.assembly;
    const point = this.loadMaterialPoint(p);
    const r = CRACKED_STRIDE * p;
    point.crackedLaw = crackedLaws?.[cell];
    point.integrity = isPlaneStress ? this.g[p] : 0;
    point.evaluate(materials.getHookeLaw(cell), true, true);
    cracked[r] = point.energy;
    cracked[r + 1] = point.stress[0];
    cracked[r + 2] = point.stress[1];
    cracked[r + 3] = point.stress[3];
    for (let k = 0; k < 6; k++) cracked[r + 4 + k] = point.tangent[IN_PLANE_INDICES[k]];
    if (isPlaneStress) intact[INTACT_STRIDE * p] = point.energy + point.drivingEnergy;
  }

  private loadMaterialPoint(p: number): MaterialPoint {
    const { point } = this;
    const { strains } = this.points.arrays;
    point.strain[0] = strains[3 * p];
    point.strain[1] = strains[3 * p + 1];
    point.strain[3] = strains[3 * p + 2];
    return point;
  }

  computeForces(out: Float64Array): number {
    return this.points.computeForces(out);
  }

  computeDrivingEnergy(out: Float64Array): void {
    const { isDeferred, points } = this;
    const { intact, cracked } = points.arrays;
    for (let cell = 0, p = 0; this.hasDeferred && p < isDeferred.length; cell++)
      for (; p < points.start[cell + 1]; p++)
        if (isDeferred[p]) cracked[CRACKED_STRIDE * p] = this.computeCrackedEnergy(cell, p);
    points.computeDrivingEnergy(true, out);
    for (let p = 0; this.hasDeferred && p < isDeferred.length; p++)
      if (isDeferred[p]) cracked[CRACKED_STRIDE * p] = intact[INTACT_STRIDE * p];
  }

  /** W_cracked of a deferred point. */
  private computeCrackedEnergy(cell: number, p: number): number {
    const { crackedLaws, materials, isPlaneStress } = this.assembly;
    const { strain, stress } = this.loadMaterialPoint(p);
    const hooke = materials.getHookeLaw(cell);
    if (isPlaneStress) strain[2] = hooke.getPlaneStressStrainZZ(strain);
    return crackedLaws?.[cell](strain, hooke.lambda, hooke.mu, stress, undefined, hooke.anisotropy) ?? 0;
  }

  assembleTangent(tolerance: number, force?: Float64Array): void {
    const { points, matrices, solver } = this;
    if (force) points.computeForces(force);
    const tangents = points.computeTangents(this.assembly.isPlaneStress ? 0 : TANGENT_FLOOR);
    if (matrices) matrices.updateSolver(tangents, this.g, solver, tolerance);
    else solver.setTriangles(tangents);
  }
}
