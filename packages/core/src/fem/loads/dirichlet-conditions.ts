import { InputError } from '../../base/errors.js';
import type { DofMap } from '../elements/dof-map.js';
import type { Field } from '../problem.js';
import { getMaxMagnitude } from '../../base/arrays.js';
import { evaluateField } from './field-evaluation.js';
import type { BoundaryRegion } from './boundary-region.js';

/** Two values for one degree of freedom may differ by this fraction of the largest prescribed value. */
export const CONSISTENCY_TOLERANCE = 1e-6;

/** One prescribed component of one node. */
export interface DirichletCondition {
  /** The index of its boundary region. */
  readonly regionIndex: number;
  readonly node: number;
  readonly axis: number;
  readonly position: readonly number[];
  readonly field: Field;
  /** The index of the first condition on the same degree of freedom, if another. Only that one reports the reaction. */
  readonly primaryIndex?: number;
}

/** The nodal displacements that the non-rigid entries prescribe. */
export class DirichletConditions {
  readonly conditions: DirichletCondition[] = [];
  /** The index of each constrained degree of freedom's first condition. */
  readonly indexByDof = new Map<number, number>();

  constructor(
    dofMap: DofMap,
    private readonly regions: readonly BoundaryRegion[],
  ) {
    for (const [regionIndex, { nodes, entry }] of regions.entries()) {
      for (const [axis, field] of (entry.displacement ?? []).entries()) {
        if (field === undefined || entry.rigid) continue;
        for (const node of nodes) {
          const dof = node * dofMap.dimension + axis;
          const primaryIndex = this.indexByDof.get(dof);
          if (primaryIndex === undefined) this.indexByDof.set(dof, this.conditions.length);
          const position = dofMap.getNodePoint(node).slice(0, dofMap.dimension);
          this.conditions.push({ regionIndex, node, axis, position, field, primaryIndex });
        }
      }
    }
  }

  getEntryName(index: number): string {
    return this.regions[this.conditions[index].regionIndex].entry.name;
  }

  /** The value of each condition at t. Throws if two of them conflict. */
  evaluateAll(t: number): Float64Array {
    const { conditions, regions } = this;
    const values = new Float64Array(conditions.length);
    conditions.forEach(({ regionIndex, position, field }, k) => {
      values[k] = evaluateField(field, position, t, regions[regionIndex].path);
    });
    const tolerance = CONSISTENCY_TOLERANCE * getMaxMagnitude(values);
    conditions.forEach(({ regionIndex, axis, position, primaryIndex }, k) => {
      if (primaryIndex === undefined || Math.abs(values[k] - values[primaryIndex]) <= tolerance) return;
      throw new InputError(
        `The supports contradict each other: at t = ${t}, "${this.getEntryName(primaryIndex)}" sets ` +
          `u${'xyz'[axis]} = ${values[primaryIndex]} and "${this.getEntryName(k)}" sets ${values[k]} ` +
          `on the node at (${position.join(', ')}). Leave that node out of one of them.`,
        regions[regionIndex].path,
      );
    });
    return values;
  }
}
