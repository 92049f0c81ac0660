import type { Discretization } from '../discretization.js';
import type { RigidLink } from '../loads/rigid-boundary.js';
import { addScaled, dot, scale } from '../../base/arrays.js';
import { ComponentKinematics } from './component-kinematics.js';

/** A load is balanced if its resultant is below this fraction of the sum of its nodal magnitudes. */
const BALANCE_TOLERANCE = 1e-6;
const MODE_NAMES = [
  ...['x', 'y', 'z'].map((axis) => `move along ${axis}`),
  ...['z', 'x', 'y'].map((axis) => `rotate about ${axis}`),
];

/** A zero-strain motion of one component that satisfies all supports. */
interface RigidBodyMode {
  readonly name: string;
  /** As a field it has unit norm, and is orthogonal to the component's other modes. */
  readonly twist: Float64Array;
}

/** The unconstrained rigid-body modes of a body's connected components. */
export class RigidBodyModes {
  private readonly floatingComponents: { component: ComponentKinematics; modes: RigidBodyMode[] }[];

  constructor(
    { dofMap, analysis }: Discretization,
    components: readonly Int32Array[],
    fixed: Uint8Array,
    links: readonly RigidLink[],
  ) {
    // In axisymmetry, only the axial translation has zero strain.
    const admissibleModes =
      analysis === 'axisymmetric' ? [1] : dofMap.dimension === 2 ? [0, 1, 3] : [0, 1, 2, 3, 4, 5];
    this.floatingComponents = components
      .map((nodes) => {
        const component = new ComponentKinematics(dofMap, nodes, fixed);
        const attached = links.filter(({ dofs }) => nodes.includes(dofs[0] / dofMap.dimension));
        return { component, modes: findFreeModes(component, admissibleModes, attached) };
      })
      .filter(({ modes }) => modes.length > 0);
  }

  /** The number of components that have an unconstrained mode. */
  get floatingCount(): number {
    return this.floatingComponents.length;
  }

  /** The name of a mode along which `forces` have a resultant, if there is one. */
  findDrivenMode(forces: Float64Array, tolerance = BALANCE_TOLERANCE): string | undefined {
    for (const { component, modes } of this.floatingComponents) {
      const { wrench, total } = component.computeResultant(forces);
      const driven = modes.find(
        ({ twist }) => Math.abs(dot(twist, wrench)) > tolerance * component.getMaxDisplacement(twist) * total,
      );
      if (driven) return driven.name;
    }
    return undefined;
  }

  /** Each mode as a displacement vector of length `dofCount`. */
  getModeVectors(dofCount: number): Float64Array[] {
    return this.floatingComponents.flatMap(({ component, modes }) =>
      modes.map(({ twist }) => {
        const vector = new Float64Array(dofCount);
        component.addMotion(vector, twist);
        return vector;
      }),
    );
  }

  /** The amplitude of each mode in `vector`. */
  getAmplitudes(vector: Float64Array): number[] {
    return this.floatingComponents.flatMap(({ component, modes }) => {
      const { wrench } = component.computeResultant(vector);
      return modes.map(({ twist }) => dot(twist, wrench));
    });
  }

  /** Sets the amplitude of each mode in `vector`, by default to zero. */
  setAmplitudes(vector: Float64Array, amplitudes?: readonly number[]): void {
    const changes = this.getAmplitudes(vector).map((current, index) => (amplitudes?.[index] ?? 0) - current);
    let index = 0;
    for (const { component, modes } of this.floatingComponents) {
      const sum = new Float64Array(6);
      for (const { twist } of modes) addScaled(sum, changes[index++], twist);
      component.addMotion(vector, sum);
    }
  }

  /** One degree of freedom per mode, such that fixing them removes all modes: the pivots of Gaussian elimination. */
  selectAuxiliaryDofs(): number[] {
    return this.floatingComponents.flatMap(({ component, modes }) => {
      const twists = modes.map(({ twist }) => twist.slice());
      return twists.map((twist, index) => {
        const pivot = component.findPivotDof(twist);
        const pivotValue = component.evaluateTwist(twist, pivot);
        for (const other of twists.slice(index + 1))
          addScaled(other, -component.evaluateTwist(other, pivot) / pivotValue, twist);
        return pivot;
      });
    });
  }
}

/**
 * Gram–Schmidt on the support displacements of each translation and rotation. A mode is free if its remainder
 * vanishes.
 */
function findFreeModes(
  component: ComponentKinematics,
  admissibleModes: readonly number[],
  links: readonly RigidLink[],
): RigidBodyMode[] {
  const { fixedDofs } = component;
  const constrainedModes: { twist: Float64Array; onSupports: Float64Array }[] = [];
  const free: RigidBodyMode[] = [];
  for (const index of admissibleModes) {
    const twist = new Float64Array(6).fill(1, index, index + 1);
    const magnitude = component.getMaxDisplacement(twist);
    const onLinks = links.flatMap(({ dofs, reactionModes }) =>
      reactionModes.map((forces) =>
        forces.reduce((work, force, k) => work + force * component.evaluateTwist(twist, dofs[k]), 0),
      ),
    );
    const onSupports = new Float64Array(fixedDofs.length + onLinks.length);
    onSupports.set(onLinks, fixedDofs.length);
    for (let k = 0; k < fixedDofs.length; k++) onSupports[k] = component.evaluateTwist(twist, fixedDofs[k]);
    for (const other of constrainedModes) {
      const projection = dot(onSupports, other.onSupports) / dot(other.onSupports, other.onSupports);
      addScaled(onSupports, -projection, other.onSupports);
      addScaled(twist, -projection, other.twist);
    }
    if (onSupports.some((value) => Math.abs(value) > 1e-7 * magnitude)) {
      constrainedModes.push({ twist, onSupports });
      continue;
    }
    for (const other of free)
      addScaled(twist, -component.computeInnerProduct(twist, other.twist), other.twist);
    scale(twist, 1 / Math.sqrt(component.computeInnerProduct(twist, twist)));
    free.push({ name: MODE_NAMES[index], twist });
  }
  return free;
}
