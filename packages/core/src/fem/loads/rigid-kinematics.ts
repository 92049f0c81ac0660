import type { DofMap } from '../elements/dof-map.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import { addScaled, dot, scale } from '../../base/arrays.js';

/** A unit vector is linearly dependent if its Gram–Schmidt remainder is below this. */
export const LINEAR_DEPENDENCE_TOLERANCE = 1e-6;

export const createUnitTwist = (component: number): Float64Array =>
  new Float64Array(6).fill(1, component, component + 1);

/**
 * The small rigid motions u = a + θ × (x − centre) of a set of nodes. A twist is (a, Rθ), with R their largest
 * distance from the centre, so that all six components are displacements. Its work conjugate is a wrench, (F, M / R).
 * A field has a value for each of `dofs`.
 */
export class RigidKinematics {
  readonly dofs: Int32Array;
  readonly radius: number;
  /** The twists that move no node: the out-of-plane ones in 2D, and the rotation about a line of collinear nodes. */
  readonly nullTwists: Float64Array[] = [];
  private readonly offsets: Vector[];
  /** Twists whose fields are orthonormal, and span all rigid motions. */
  private readonly basis: { twist: Float64Array; field: Float64Array }[] = [];

  constructor(
    private readonly dofMap: DofMap,
    nodes: Int32Array,
    centre: Vector,
  ) {
    const { dimension } = dofMap;
    this.dofs = new Int32Array(dimension * nodes.length).map(
      (_, k) => dimension * nodes[Math.floor(k / dimension)] + (k % dimension),
    );
    const offsets = Array.from(nodes, (node) => vec.minus(dofMap.getNodePoint(node), centre));
    this.radius = offsets.reduce((maxNorm, offset) => Math.max(maxNorm, vec.norm(offset)), 0) || 1;
    this.offsets = offsets.map((offset) => vec.scaled(offset, 1 / this.radius));
    for (let component = 0; component < 6; component++) {
      const twist = createUnitTwist(component);
      const field = this.computeField(twist);
      for (const other of this.basis) {
        const projection = dot(field, other.field);
        addScaled(field, -projection, other.field);
        addScaled(twist, -projection, other.twist);
      }
      const length = Math.sqrt(dot(field, field));
      if (length < LINEAR_DEPENDENCE_TOLERANCE * Math.sqrt(nodes.length)) this.nullTwists.push(twist);
      else {
        for (const vector of [twist, field]) scale(vector, 1 / length);
        this.basis.push({ twist, field });
      }
    }
  }

  /** The wrench of a unit force on `dofs[k]`. Its product with a twist is the displacement there. */
  getUnitWrench(k: number): Float64Array {
    const { dimension } = this.dofMap;
    const wrench = createUnitTwist(k % dimension);
    wrench.set(vec.cross(this.offsets[Math.floor(k / dimension)], vec.from(wrench)), 3);
    return wrench;
  }

  computeField(twist: Float64Array): Float64Array {
    const { dimension } = this.dofMap;
    const [translation, rotation] = [vec.from(twist), vec.from(twist.subarray(3))];
    const field = new Float64Array(this.dofs.length);
    this.offsets.forEach((offset, a) =>
      field.set(vec.plus(translation, vec.cross(rotation, offset)).slice(0, dimension), dimension * a),
    );
    return field;
  }

  /** The twist of a field that is a rigid motion. */
  fitTwist(field: Float64Array): Float64Array {
    const twist = new Float64Array(6);
    for (const unit of this.basis) addScaled(twist, dot(unit.field, field), unit.twist);
    for (const nullTwist of this.nullTwists)
      addScaled(twist, -dot(twist, nullTwist) / dot(nullTwist, nullTwist), nullTwist);
    return twist;
  }

  computeResultant(forces: Float64Array): Float64Array {
    return new Float64Array(6).map((_, component) =>
      dot(this.computeField(createUnitTwist(component)), forces),
    );
  }

  /** Nodal forces with this resultant. */
  distributeWrench(wrench: Float64Array): Float64Array {
    const forces = new Float64Array(this.dofs.length);
    for (const { twist, field } of this.basis) addScaled(forces, dot(wrench, twist), field);
    return forces;
  }
}
