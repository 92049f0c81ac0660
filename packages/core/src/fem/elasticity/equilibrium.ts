import type { Loads } from '../body.js';
import {
  LOAD_ARRAY_KEYS,
  type Load,
  type LoadAssembler,
  type BoundaryMeasurements,
} from '../loads/load-assembler.js';
import { getCellCentre } from '../../mesh/geometry.js';
import { getBoundingBox } from '../../mesh/mesh.js';
import type { Eigendeformation, Equilibrium, SerializedState } from '../model.js';
import type { Outcome } from '../results.js';
import type { DiscretizedBody } from '../discretized-body.js';
import { dotLargeArrays, getMaxMagnitude, scale } from '../../base/arrays.js';
import { Assembly } from './assembly.js';
import { classifyCells, CRACKED, VOID } from './cell-states.js';
import { getGridFormulation } from './grid-stiffness.js';
import { createLinearStiffness } from './linear-stiffness.js';
import { NonlinearStiffness } from './nonlinear-stiffness.js';
import type { Stiffness } from './stiffness.js';
import { ThermalState, ThermalStiffness } from './thermal.js';
import { ConstraintState } from '../constraints/constraint-state.js';
import { RigidLinkSolver } from '../constraints/rigid-link-solver.js';
import { RunawayDetector } from './runaway-detector.js';

/** Tolerance of a full solve in the energy norm, relative to the largest displacement so far. */
const DEFAULT_TOLERANCE = 1e-9;
/** The relative round-off error of the displacement, which bounds any solve's accuracy. */
const ROUNDOFF = 1e-14;

/** The displacement of a body under a model's eigendeformation. */
export class ElasticEquilibrium implements Equilibrium {
  readonly displacement: Float64Array;
  private readonly assembly: Assembly;
  private readonly links: RigidLinkSolver;
  private readonly runawayDetector: RunawayDetector;
  private readonly cellStates: Uint8Array;
  private stiffness: Stiffness;
  /** Undefined until the first `applyIntegrity`. */
  private constraints?: ConstraintState;
  private readonly internalForceBuffer: Float64Array;
  private readonly externalForceBuffer: Float64Array;
  /** The order of magnitude of the stiffness matrix's diagonal. */
  private readonly diagonalScale: number;
  private load?: Load;
  private thermal?: ThermalState;
  /** The load without its rigid-body component; `null` if that component exceeds round-off. */
  private balancedLoad?: Float64Array | null;
  private cachedEnergy?: number;
  private maxEnergy = 0;

  constructor(
    private readonly body: DiscretizedBody,
    private readonly loadAssembler: LoadAssembler,
    private readonly state: Eigendeformation,
  ) {
    const { mesh, materials, solvers } = body;
    const unknownCount = loadAssembler.fixed.length;
    const assembly = (this.assembly = new Assembly(body, state));
    this.displacement = new Float64Array(unknownCount);
    this.internalForceBuffer = new Float64Array(unknownCount);
    this.externalForceBuffer = new Float64Array(unknownCount);
    const depthRatio = body.depthAt(getBoundingBox(mesh).to) / body.depthAt(getCellCentre(mesh, 0));
    this.diagonalScale =
      (depthRatio * assembly.computeCellStiffness(0)[0] * materials.modulusRange.max) /
      materials.getMaterial(0).E;
    this.runawayDetector = new RunawayDetector(assembly, body);
    const freeModeCount = loadAssembler.links.flatMap(({ freeModes }) => freeModes).length;
    solvers.reserveMemory(16 * unknownCount * freeModeCount);
    this.links = new RigidLinkSolver(loadAssembler.links, unknownCount, this.diagonalScale);
    this.cellStates = new Uint8Array(mesh.cellCount);
    this.stiffness = this.createStiffness(true);
  }

  get t(): number {
    return this.load?.t ?? 0;
  }

  get loads(): Loads {
    return this.currentLoad.fields;
  }

  private get currentLoad(): Load {
    return this.load ?? this.loadAssembler.assembleLoad(0);
  }

  /** The boundary entries and gauges after a solve. Unless `isSolved`, every value is NaN. */
  getReadings(isSolved = true): BoundaryMeasurements {
    const { loadAssembler, currentLoad, displacement } = this;
    if (isSolved) return loadAssembler.computeMeasurements(currentLoad, displacement, this.internalForces());
    const nanVector = displacement.map(() => NaN);
    const measurements = loadAssembler.computeMeasurements(currentLoad, nanVector, nanVector);
    return {
      ...measurements,
      boundary: measurements.boundary.map((entry) => ({
        ...entry,
        force: entry.displacement,
        ...(entry.rotation && { moment: entry.rotation }),
        ...(entry.normal && { normal: { pressure: NaN, force: NaN, displacement: NaN } }),
      })),
    };
  }

  /** The work-conjugate variables: the displacement, followed by each cell's temperature if there is one. */
  getGeneralisedDisplacement(): Float64Array {
    return this.thermal ? concatenate(this.displacement, this.thermal.temperatures) : this.displacement;
  }

  /** The gradient of the elastic energy with respect to the generalised displacement. */
  computeGeneralisedForces(): Float64Array {
    const forces = this.internalForces();
    return this.thermal
      ? concatenate(forces, this.thermal.computeConjugateForces(this.computeMechanicalStress()))
      : forces;
  }

  save(): SerializedState {
    return {
      displacement: this.displacement.slice(),
      rigidMotions: Float64Array.from(this.constraints?.amplitudes ?? []),
      solver: Float64Array.of(this.maxEnergy, Number(this.stiffness.needsPins)),
      ...this.links.save(),
    };
  }

  /** The model's state must be restored first. */
  restore(saved: SerializedState, t: number): void {
    const { displacement, rigidMotions } = saved;
    const [maxEnergy, isAssembled] = saved.solver;
    this.displacement.set(displacement);
    this.links.restore(saved);
    this.applyLoad(this.loadAssembler.assembleLoad(t));
    this.maxEnergy = maxEnergy;
    if (isAssembled && !this.stiffness.needsPins) {
      // The saved run did not use geometric multigrid, so the same digits require an assembled matrix.
      this.stiffness = this.createStiffness(false);
      this.constraints = undefined;
    }
    const constraints = this.applyIntegrity();
    if (rigidMotions) constraints.amplitudes = [...rigidMotions];
  }

  /** Scales the displacement with the load first, which is exact when the loading is proportional. */
  setLoad(t: number): void {
    const load = this.loadAssembler.assembleLoad(t);
    const { displacement: u, load: previousLoad } = this;
    for (const key of LOAD_ARRAY_KEYS) {
      const [previous, current] = [previousLoad?.[key], load[key]];
      const squaredNorm = previous ? dotLargeArrays(previous, previous) : 0;
      if (!previous || !current || squaredNorm === 0) continue;
      scale(u, dotLargeArrays(previous, current) / squaredNorm);
      break;
    }
    this.links.applyPrescribedValues(u, load.fixedDofs, load.prescribed);
    this.applyLoad(load);
  }

  solve(reduction?: number): Outcome['status'] {
    const { displacement: u } = this;
    const constraints = this.applyIntegrity();
    const { modes, amplitudes } = constraints;
    if (this.balancedLoad === undefined) this.balancedLoad = this.computeBalancedForces(constraints);
    if (this.balancedLoad === null) return 'runaway';

    const roundoffError = ROUNDOFF * Math.sqrt(this.diagonalScale * dotLargeArrays(u, u));
    const accuracy = this.state.crackedLaw?.accuracy ?? DEFAULT_TOLERANCE;
    const energyScale = Math.max(this.maxEnergy, this.thermal?.restrainedEnergy ?? 0);
    const absolute = accuracy * Math.sqrt(2 * energyScale) + roundoffError;
    const status = this.stiffness.solve(this.balancedLoad, u, { relative: reduction ?? accuracy, absolute });
    this.cachedEnergy = undefined;
    if (status === 'singular' || this.runawayDetector.isRunaway(u)) return 'runaway';
    if (this.links.isMechanismDriven(this.balancedLoad)) return 'runaway';
    if (reduction === undefined) modes.setAmplitudes(u, amplitudes);
    if (reduction === undefined || this.maxEnergy === 0) {
      this.maxEnergy = Math.max(this.maxEnergy, this.elasticEnergy());
    }
    return status;
  }

  /** The part of the elastic energy that no crack relieves: that of the thermal stress along z in plane strain. */
  get lockedEnergy(): number {
    return this.thermal?.outOfPlaneEnergy ?? 0;
  }

  elasticEnergy(): number {
    return (this.cachedEnergy ??=
      this.stiffness.computeInternalForces(this.displacement, this.internalForceBuffer) + this.lockedEnergy);
  }

  internalForces(): Float64Array {
    this.elasticEnergy();
    return this.internalForceBuffer;
  }

  potential(): number {
    const work = this.balancedLoad ? dotLargeArrays(this.balancedLoad, this.displacement) : NaN;
    return this.elasticEnergy() - work;
  }

  drivingEnergy(out: Float64Array): void {
    this.stiffness.computeDrivingEnergy(this.displacement, out);
  }

  cellStiffness(cell: number): Float64Array {
    return this.assembly.computeIntactStiffness(cell);
  }

  computeStress(): Float64Array {
    const stress = this.computeMechanicalStress();
    this.thermal?.addOutOfPlaneStress(stress);
    return stress;
  }

  private computeMechanicalStress(): Float64Array {
    const stress = new Float64Array(6 * this.body.mesh.cellCount);
    this.assembly.evaluateFields(this.displacement, this.state.integrity, { stress });
    return stress;
  }

  private applyLoad(load: Load): void {
    this.load = load;
    this.assembly.temperatures = load.temperatures;
    this.thermal = load.temperatures && new ThermalState(this.body, load.temperatures);
    this.balancedLoad = this.cachedEnergy = undefined;
  }

  private createStiffness(allowMatrixFree: boolean): Stiffness {
    const { assembly, body, links, loadAssembler } = this;
    const isLinear = !assembly.crackedLaw;
    const stiffness = body.solvers.createSystem<Stiffness>(body.mesh.dimension, {
      assembled: (solver) =>
        isLinear
          ? createLinearStiffness(assembly, solver, links, body.solvers)
          : new NonlinearStiffness(assembly, solver, links, body.solvers, this.runawayDetector),
      matrixFree: () => (allowMatrixFree ? getGridFormulation(assembly, body.thickness, links) : undefined),
    });
    return isLinear && loadAssembler.hasThermalStrain ? new ThermalStiffness(assembly, stiffness) : stiffness;
  }

  /** Updates the constraints and the stiffness for the model's current integrity. */
  private applyIntegrity(): ConstraintState {
    const { assembly, cellStates, displacement, body, loadAssembler, state, stiffness } = this;
    if (state.cuts) assembly.addModelContacts(state.cuts());
    const start = assembly.isIntegrityAtPoints ? assembly.space.start : undefined;
    const haveVoidsChanged = classifyCells(
      state.integrity,
      start,
      state.crackedLaw ? CRACKED : VOID,
      cellStates,
    );
    if (haveVoidsChanged || !this.constraints) {
      if (!this.constraints?.tryUpdate(cellStates, displacement))
        this.constraints = new ConstraintState(
          body,
          loadAssembler,
          cellStates,
          displacement,
          stiffness.needsPins,
        );
      if (this.balancedLoad !== undefined) this.balancedLoad = this.computeBalancedForces(this.constraints);
    }
    stiffness.update(state.integrity, cellStates, this.constraints.fixed);
    return this.constraints;
  }

  private computeBalancedForces(constraints: ConstraintState): Float64Array | null {
    const { load, externalForceBuffer } = this;
    if (!load || !constraints.writeBalancedForces(load, externalForceBuffer)) return null;
    if (load.surfaceForces || load.bodyForces)
      this.runawayDetector.setLoad(externalForceBuffer, getMaxMagnitude(load.prescribed));
    return externalForceBuffer;
  }
}

function concatenate(first: Float64Array, second: Float64Array): Float64Array {
  const result = new Float64Array(first.length + second.length);
  result.set(first);
  result.set(second, first.length);
  return result;
}
