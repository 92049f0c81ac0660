import type { Loads } from '../body.js';
import { formatPoint } from '../../mesh/format.js';
import { createGaugeReader } from './gauge.js';
import * as vec from '../../mesh/vector.js';
import type { Field, Problem } from '../problem.js';
import type { BoundaryResult, GaugeResult, StepResult } from '../results.js';
import type { Discretization } from '../discretization.js';
import { checkComponentCount, evaluateField } from './field-evaluation.js';
import { RigidBoundary, type RigidLink } from './rigid-boundary.js';
import { DirichletConditions } from './dirichlet-conditions.js';
import { BoundaryRegion, type BoundarySelection } from './boundary-region.js';
import { assembleBodyForces, evaluateTemperatures } from './volume-loads.js';

/** The supports and loads at one value of t. Forces are by degree of freedom, and absent if the problem has none. */
export interface Load {
  readonly t: number;
  /** The fixed degrees of freedom, ascending, and their values. A rigid entry adds its free motions to these. */
  readonly fixedDofs: Int32Array;
  readonly prescribed: Float64Array;
  readonly surfaceForces?: Float64Array;
  readonly bodyForces?: Float64Array;
  /** ΔT by cell for linear elements, and otherwise by quadrature point. Absent if it causes no strain. */
  readonly temperatures?: Float64Array;
  /** The load of each boundary entry: its resultant, or if it is rigid, the force on each of its degrees of freedom. */
  readonly applied: readonly ArrayLike<number>[];
  readonly fields: Loads;
}

/** The members of a `Load` whose values depend on t. */
export const LOAD_ARRAY_KEYS = ['prescribed', 'surfaceForces', 'bodyForces', 'temperatures'] as const;

/** The results of the boundary entries and the gauges. */
export type BoundaryMeasurements = Pick<StepResult, 'boundary' | 'gauges'>;

/** Discretizes a problem's boundary entries, body force and temperature. */
export class LoadAssembler {
  /** 1 for each degree of freedom of a support or a rigid entry. */
  readonly fixed: Uint8Array;
  readonly links: readonly RigidLink[];
  /** Whether a temperature strains the body. */
  readonly hasThermalStrain: boolean;
  /** The boundary entries, and then the axis of an axisymmetric body, which is not reported. */
  readonly regions: BoundaryRegion[];
  private readonly dirichlet: DirichletConditions;
  /** By region index. */
  private readonly rigidBoundaries = new Map<number, RigidBoundary>();
  private readonly fixedDofs: Int32Array;
  private readonly gauges: ((displacement: Float64Array) => GaugeResult)[];
  private readonly bodyForce?: readonly Field[];
  /** The rigid entry of each node that has one. */
  private readonly rigidOwners = new Map<number, BoundaryRegion>();

  /** @param selections One for each boundary entry, to replace the nodes and facets that it lists. */
  constructor(
    private readonly problem: Problem,
    private readonly body: Discretization,
    selections?: readonly BoundarySelection[],
  ) {
    const { mesh, boundary, bodyForce, temperature, gauges = [] } = problem;
    checkComponentCount(bodyForce, mesh.dimension, ['bodyForce']);
    if (bodyForce?.some((field) => field !== 0)) this.bodyForce = bodyForce;
    const hasTemperature = temperature !== undefined && temperature !== 0;
    this.hasThermalStrain = hasTemperature && body.materials.hasThermalExpansion;
    if (hasTemperature && !this.hasThermalStrain)
      body.warn(
        'The temperature does nothing, because no material expands. Give the material an "expansion".',
      );

    const { axisNodes, dofMap } = body;
    this.regions = boundary.map((entry, index) => new BoundaryRegion(body, entry, selections?.[index]));
    if (axisNodes.length > 0) {
      const entry = { name: 'the axis', nodes: axisNodes, displacement: [0] };
      this.regions.push(new BoundaryRegion(body, entry, { nodes: axisNodes, facets: [] }));
    }
    this.dirichlet = new DirichletConditions(dofMap, this.regions);
    for (const [index, region] of this.regions.entries())
      if (region.entry.rigid)
        this.rigidBoundaries.set(index, new RigidBoundary(body, region, this.dirichlet));
    this.checkRigidOverlap();
    this.links = [...this.rigidBoundaries.values()];
    const rigidDofs = this.links.flatMap(({ dofs }) => [...dofs]);
    this.fixedDofs = Int32Array.from(new Set([...this.dirichlet.indexByDof.keys(), ...rigidDofs])).sort();
    this.fixed = new Uint8Array(dofMap.dofCount);
    for (const dof of this.fixedDofs) this.fixed[dof] = 1;
    this.gauges = gauges.map((gauge) => createGaugeReader(body, gauge));
  }

  /** 1 for each degree of freedom of a support. Unlike `fixed`, it omits the rigid entries. */
  getSupportMask(): Uint8Array {
    const mask = new Uint8Array(this.fixed.length);
    for (const dof of this.dirichlet.indexByDof.keys()) mask[dof] = 1;
    return mask;
  }

  assembleLoad(t: number): Load {
    const { regions, rigidBoundaries, bodyForce, problem } = this;
    const tables = this.body.quadrature(2);
    const isLoaded = [...regions, ...rigidBoundaries.values()].some((entry) => entry.isLoaded);
    const surfaceForces = new Float64Array(isLoaded ? this.fixed.length : 0);
    const applied: ArrayLike<number>[] = [];
    // Rigid entries share no node, so before the other entries add their loads, each can read its own from the vector.
    for (const [index, entry] of rigidBoundaries) {
      regions[index].addLoads(t, surfaceForces);
      if (entry.isLoaded) entry.addLoads(t, surfaceForces);
      applied[index] = Float64Array.from(entry.dofs, (dof) => (isLoaded ? surfaceForces[dof] : 0));
    }
    regions.forEach((region, index) => (applied[index] ??= region.addLoads(t, surfaceForces)));
    const { temperature = 0 } = problem;
    const temperatures = this.hasThermalStrain ? evaluateTemperatures(tables, temperature, t) : undefined;
    const fields: Loads = {
      bodyForce:
        bodyForce &&
        ((point) => vec.from(bodyForce.map((field) => evaluateField(field, point, t, ['bodyForce'])))),
      temperature: temperatures && {
        ofCells: temperatures,
        at: (point) => evaluateField(temperature, point, t, ['temperature']),
      },
      facets: () => regions.flatMap((region) => (region.entry.rigid ? [] : region.getLoadedFacets(t))),
    };
    return {
      t,
      fixedDofs: this.fixedDofs,
      prescribed: this.computePrescribedValues(t),
      surfaceForces: isLoaded ? surfaceForces : undefined,
      bodyForces: bodyForce && assembleBodyForces(tables, bodyForce, t),
      temperatures,
      applied,
      fields,
    };
  }

  computeMeasurements(
    load: Load,
    displacement: Float64Array,
    internalForces: Float64Array,
  ): BoundaryMeasurements {
    const { dirichlet, body } = this;
    const getReaction = (i: number): number =>
      internalForces[i] - (load.surfaceForces?.[i] ?? 0) - (load.bodyForces?.[i] ?? 0);
    const forces = load.applied.map((total) => Array.from(total));
    for (const { regionIndex, node, axis, primaryIndex } of dirichlet.conditions) {
      if (primaryIndex === undefined && !this.rigidOwners.has(node))
        forces[regionIndex][axis] += getReaction(node * body.mesh.dimension + axis);
    }
    const addReaction = (conditionIndex: number, force: number): void => {
      const { regionIndex, axis } = dirichlet.conditions[conditionIndex];
      forces[regionIndex][axis] += force;
    };
    const boundary = this.problem.boundary.map(({ name }, index): BoundaryResult => {
      const [region, entry] = [this.regions[index], this.rigidBoundaries.get(index)];
      const normal = region.computeNormalResult(load.t, displacement);
      if (!entry)
        return { name, force: forces[index], displacement: region.computeMean(displacement), ...normal };
      const applied = Float64Array.from(load.applied[index]);
      const reactions = Float64Array.from(entry.dofs, getReaction);
      return { ...entry.computeResult(load.t, displacement, reactions, applied, addReaction), ...normal };
    });
    const gauges = this.gauges.map((readGauge) => readGauge(displacement));
    return gauges.length > 0 ? { boundary, gauges } : { boundary };
  }

  private computePrescribedValues(t: number): Float64Array {
    const { dirichlet, fixedDofs } = this;
    const conditionValues = dirichlet.evaluateAll(t);
    const byDof = new Float64Array(this.fixed.length);
    dirichlet.indexByDof.forEach((index, dof) => (byDof[dof] = conditionValues[index]));
    for (const entry of this.rigidBoundaries.values())
      entry.computePrescribedValues(t, conditionValues).forEach((value, k) => (byDof[entry.dofs[k]] = value));
    return new Float64Array(fixedDofs.length).map((_, k) => byDof[fixedDofs[k]]);
  }

  private checkRigidOverlap(): void {
    const { mesh, dofMap } = this.body;
    for (const region of this.regions.filter(({ entry }) => entry.rigid)) {
      for (const node of region.nodes) {
        const other = this.rigidOwners.get(node);
        if (other) {
          region.throwInputError(
            `shares the node at ${formatPoint(mesh, dofMap.getNodePoint(node))} with "${other.entry.name}", and ` +
              'both are rigid. Make them one entry, or leave that node out of one of them',
          );
        }
        this.rigidOwners.set(node, region);
      }
    }
  }
}
