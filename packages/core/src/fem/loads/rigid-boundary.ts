import type { Discretization } from '../discretization.js';
import { formatPoint } from '../../mesh/format.js';
import { getCellCentre } from '../../mesh/geometry.js';
import { nodesOfCell } from '../../mesh/mesh.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import type { Field } from '../problem.js';
import type { BoundaryResult } from '../results.js';
import { addScaled, dot, getMaxMagnitude, scale } from '../../base/arrays.js';
import { checkComponentCount, evaluateField } from './field-evaluation.js';
import { LINEAR_DEPENDENCE_TOLERANCE, RigidKinematics, createUnitTwist } from './rigid-kinematics.js';
import {
  CONSISTENCY_TOLERANCE,
  type DirichletCondition,
  type DirichletConditions,
} from './dirichlet-conditions.js';
import type { BoundaryRegion } from './boundary-region.js';

const DEGREE = Math.PI / 180;

/** The constraint of a rigid entry on the elastic problem. Its fields have a value for each of `dofs`. */
export interface RigidLink {
  readonly dofs: Int32Array;
  /** Its unconstrained motions, orthonormal. */
  readonly freeModes: readonly Float64Array[];
  /** The reaction forces that it can exert, each with a resultant of about 1. */
  readonly reactionModes: readonly Float64Array[];
}

/** wrench · twist = value. The value is the entry's `prescription`, that of a Dirichlet condition, or else zero. */
interface RigidConstraint {
  readonly wrench: Float64Array;
  readonly prescription?: { readonly component: number; readonly field: Field };
  readonly dirichletIndex?: number;
}

/** A pin or a platen: nodes that move as one rigid body. */
export class RigidBoundary implements RigidLink {
  readonly dofs: Int32Array;
  readonly freeModes: Float64Array[] = [];
  readonly reactionModes: Float64Array[];
  private readonly kinematics: RigidKinematics;
  private readonly centre: Vector;
  /** The indices of the rotations in a twist. */
  private readonly rotationComponents: readonly number[];
  private readonly constraints: RigidConstraint[];
  /** The linearly independent constraints, each with the unit Gram–Schmidt remainder of its wrench. */
  private readonly independentConstraints: (RigidConstraint & { unit: Float64Array })[] = [];

  constructor(
    private readonly body: Discretization,
    private readonly region: BoundaryRegion,
    private readonly dirichlet: DirichletConditions,
  ) {
    this.rotationComponents = body.mesh.dimension === 2 ? [5] : [3, 4, 5];
    this.centre = computeCentroid(body, region);
    const kinematics = (this.kinematics = new RigidKinematics(body.dofMap, region.nodes, this.centre));
    this.dofs = kinematics.dofs;
    const nullConstraints = kinematics.nullTwists.map((wrench) => ({ wrench }));
    this.constraints = [...nullConstraints, ...this.createEntryConstraints()];
    kinematics.dofs.forEach((dof, k) => {
      const dirichletIndex = dirichlet.indexByDof.get(dof);
      if (dirichletIndex !== undefined)
        this.constraints.push({ wrench: kinematics.getUnitWrench(k), dirichletIndex });
    });

    const basis: Float64Array[] = [];
    for (const constraint of this.constraints) {
      const unit = extendBasis(basis, constraint.wrench);
      if (unit) this.independentConstraints.push({ ...constraint, unit });
    }
    this.reactionModes = this.independentConstraints
      .filter(({ prescription }) => prescription)
      .map(({ wrench }) => kinematics.distributeWrench(wrench));
    const twists = [0, 1, 2, 3, 4, 5].flatMap(
      (component) => extendBasis(basis, createUnitTwist(component)) ?? [],
    );
    for (const twist of twists) extendBasis(this.freeModes, kinematics.computeField(twist));
    // Removes round-off at the supported degrees of freedom.
    kinematics.dofs.forEach((dof, k) => {
      if (dirichlet.indexByDof.has(dof)) for (const field of this.freeModes) field[k] = 0;
    });
    this.warnIfTiltingOnRollers(twists);
  }

  get isLoaded(): boolean {
    const { force, moment } = this.region.entry;
    return force !== undefined || moment !== undefined;
  }

  /**
   * A field that satisfies every constraint at t.
   * @param conditionValues The value of each Dirichlet condition.
   */
  computePrescribedValues(t: number, conditionValues: Float64Array): Float64Array {
    const { kinematics, dirichlet, region } = this;
    const getTargetValue = ({ prescription, dirichletIndex }: RigidConstraint): number => {
      if (!prescription) return dirichletIndex === undefined ? 0 : conditionValues[dirichletIndex];
      const unitFactor = prescription.component < 3 ? 1 : DEGREE * kinematics.radius;
      return this.evaluateAtCentre(prescription.field, t) * unitFactor;
    };
    const twist = new Float64Array(6);
    for (const constraint of this.independentConstraints) {
      const { wrench, unit } = constraint;
      addScaled(twist, (getTargetValue(constraint) - dot(wrench, twist)) / dot(wrench, unit), unit);
    }
    const tolerance =
      CONSISTENCY_TOLERANCE * Math.max(getMaxMagnitude(twist), getMaxMagnitude(conditionValues));
    const violated = this.constraints.find(
      (constraint) => Math.abs(dot(constraint.wrench, twist) - getTargetValue(constraint)) > tolerance,
    );
    if (!violated) return kinematics.computeField(twist);
    if (violated.dirichletIndex === undefined) return this.throwDegenerateRotation('rotation');
    const { axis, position } = dirichlet.conditions[violated.dirichletIndex];
    return region.throwInputError(
      `is rigid, and at t = ${t} its motion contradicts "${dirichlet.getEntryName(violated.dirichletIndex)}", which sets ` +
        `u${'xyz'[axis]} = ${conditionValues[violated.dirichletIndex]} on the node at ${formatPoint(this.body.mesh, vec.from(position))}. Leave that node out of one of them`,
    );
  }

  /** Adds the equivalent nodal forces of the entry's force and moment at t. */
  addLoads(t: number, loads: Float64Array): void {
    const { kinematics, rotationComponents } = this;
    const { force = [], moment = [] } = this.region.entry;
    const wrench = new Float64Array(6);
    force.forEach((field, i) => (wrench[i] = this.evaluateAtCentre(field, t)));
    moment.forEach(
      (field, i) => (wrench[rotationComponents[i]] = this.evaluateAtCentre(field, t) / kinematics.radius),
    );
    if (this.body.analysis === 'axisymmetric' && wrench[0] !== 0)
      this.region.throwInputError(
        'is a rigid ring, which a radial force cannot move. Give ux, or remove "rigid"',
      );
    const tolerance = LINEAR_DEPENDENCE_TOLERANCE * getMaxMagnitude(wrench);
    if (kinematics.nullTwists.some((nullTwist) => Math.abs(dot(nullTwist, wrench)) > tolerance))
      this.throwDegenerateRotation('moment');
    kinematics.distributeWrench(wrench).forEach((value, k) => (loads[this.dofs[k]] += value));
  }

  /**
   * @param reactions The internal minus the applied force, for each of `dofs`.
   * @param applied The entry's own loads, as a field.
   * @param addReaction Receives the reaction of each Dirichlet condition on its nodes.
   */
  computeResult(
    t: number,
    displacement: Float64Array,
    reactions: Float64Array,
    applied: Float64Array,
    addReaction: (dirichletIndex: number, force: number) => void,
  ): BoundaryResult {
    const { kinematics, rotationComponents, region } = this;
    const { dimension } = this.body.mesh;
    const remainder = kinematics.computeResultant(reactions);
    const totalWrench = kinematics.computeResultant(applied);
    for (const { wrench, unit, prescription, dirichletIndex } of this.independentConstraints.toReversed()) {
      const multiplier = dot(remainder, unit) / dot(wrench, unit);
      addScaled(remainder, -multiplier, wrench);
      if (prescription) totalWrench[prescription.component] += multiplier;
      if (dirichletIndex !== undefined) addReaction(dirichletIndex, multiplier);
    }
    const twist = kinematics.fitTwist(Float64Array.from(this.dofs, (dof) => displacement[dof]));
    const motion = twist.map((value, component) =>
      component < 3 ? value : value / kinematics.radius / DEGREE,
    );
    // Prescribed components are reported exactly, without the round-off of the fit.
    for (const { prescription } of this.independentConstraints)
      if (prescription && !Number.isNaN(motion[prescription.component]))
        motion[prescription.component] = this.evaluateAtCentre(prescription.field, t);
    return {
      name: region.entry.name,
      force: Array.from(totalWrench.subarray(0, dimension)),
      displacement: Array.from(motion.subarray(0, dimension)),
      moment: rotationComponents.map((component) => totalWrench[component] * kinematics.radius),
      rotation: rotationComponents.map((component) => motion[component]),
    };
  }

  private evaluateAtCentre(field: Field, t: number): number {
    return evaluateField(field, this.centre, t, this.region.path);
  }

  private createEntryConstraints(): RigidConstraint[] {
    const { region, rotationComponents } = this;
    const { displacement = [], rotation = [], moment } = region.entry;
    if (rotation.length > rotationComponents.length)
      checkComponentCount(rotation, rotationComponents.length, [...region.path, 'rotation']);
    checkComponentCount(moment, rotationComponents.length, [...region.path, 'moment']);
    const fields = [...displacement];
    rotationComponents.forEach((component, i) => (fields[component] = rotation[i]));
    if (this.body.analysis === 'axisymmetric') {
      if (moment || (rotation[0] ?? 0) !== 0)
        region.throwInputError(
          `is a rigid ring, whose section cannot rotate. Remove its ${moment ? 'moment' : 'rotation'}`,
        );
      fields[0] ??= 0;
      fields[5] = 0;
    }
    return fields.flatMap((field, component) =>
      field === undefined ? [] : { wrench: createUnitTwist(component), prescription: { component, field } },
    );
  }

  private throwDegenerateRotation(key: string): never {
    return this.region.throwInputError(
      `has its nodes at one point or on one line, so a ${key} about that axis has no effect. Select an area`,
    );
  }

  /** A half platen meets its symmetry plane in a point or a line, and could rotate about that. */
  private warnIfTiltingOnRollers(twists: readonly Float64Array[]): void {
    const { dirichlet, body, region } = this;
    const tolerance = LINEAR_DEPENDENCE_TOLERANCE * this.kinematics.radius;
    for (const { dirichletIndex } of this.independentConstraints) {
      if (dirichletIndex === undefined) continue;
      const { axis, position, regionIndex } = dirichlet.conditions[dirichletIndex];
      const canTilt = twists.some((twist) =>
        [1, 2].some((k) => Math.abs(twist[3 + ((axis + k) % 3)]) > LINEAR_DEPENDENCE_TOLERANCE),
      );
      const conditions = dirichlet.conditions.filter((other) => other.regionIndex === regionIndex);
      const isCoplanar = (other: DirichletCondition): boolean =>
        other.axis === axis && Math.abs(other.position[axis] - position[axis]) < tolerance;
      const isRollerPlane = conditions.length > 1 && conditions.every(isCoplanar);
      if (!canTilt || !isRollerPlane) continue;
      return body.warn(
        `The rigid entry "${region.entry.name}" ends on the rollers "${dirichlet.getEntryName(dirichletIndex)}", and is free to ` +
          'tilt against them. If they stand for a mirror plane, the whole of it would not tilt: give it a rotation of 0.',
      );
    }
  }
}

/** One Gram–Schmidt step: appends and returns the unit remainder of `vector`, unless it is linearly dependent. */
function extendBasis(basis: Float64Array[], vector: Float64Array): Float64Array | undefined {
  const remainder = vector.slice();
  for (let pass = 0; pass < 2; pass++)
    for (const unit of basis) addScaled(remainder, -dot(remainder, unit), unit);
  const length = Math.sqrt(dot(remainder, remainder));
  if (!(length > LINEAR_DEPENDENCE_TOLERANCE * Math.sqrt(dot(vector, vector)))) return undefined;
  scale(remainder, 1 / length);
  basis.push(remainder);
  return remainder;
}

/**
 * The centroid of the fully selected cells if the region is weighted uniformly and has any, or else its weighted
 * mean.
 */
function computeCentroid(body: Discretization, region: BoundaryRegion): Vector {
  const { mesh, dofMap } = body;
  const selected = new Uint8Array(dofMap.nodeCount);
  for (const node of region.nodes) selected[node] = 1;
  let [sum, volume] = [vec.ZERO, 0];
  for (let cell = 0; region.weighting === 'uniform' && cell < mesh.cellCount; cell++) {
    if (!selected[mesh.cellNodes[mesh.cellStart[cell]]]) continue;
    if (!nodesOfCell(mesh, cell).every((node) => selected[node])) continue;
    sum = vec.plus(sum, getCellCentre(mesh, cell), body.volumes[cell]);
    volume += body.volumes[cell];
  }
  return volume > 0 ? vec.scaled(sum, 1 / volume) : vec.from(region.computeMean(dofMap.coordinates));
}
