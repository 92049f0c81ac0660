import type { Mesh } from '../mesh.js';

/**
 * Transfers a field from an ancestor mesh of an adaptive run to `mesh`. Nodal values are interpolated linearly, and a
 * cell inherits the values of its parent. A field from a descendant of `mesh` is truncated.
 * @param components The number of values per node or cell.
 */
export function carryOver(
  mesh: Mesh,
  location: 'nodes' | 'cells',
  values: ArrayLike<number>,
  components = 1,
): Float64Array {
  const result = new Float64Array(components * (location === 'nodes' ? mesh.nodeCount : mesh.cellCount));
  const copiedCount = Math.min(values.length, result.length);
  for (let k = 0; k < copiedCount; k++) result[k] = values[k];
  if (copiedCount === result.length) return result;
  if (!mesh.lineage) throw new RangeError('mesh.lineage is undefined; carryOver requires a refined mesh.');
  const { splits, parents } = mesh.lineage;
  const firstNewNode = mesh.nodeCount - splits.length / 2;
  for (let k = copiedCount; k < result.length; k++) {
    const i = k % components;
    const index = (k - i) / components;
    if (location === 'cells') result[k] = result[components * parents[index] + i];
    else {
      const edge = 2 * (index - firstNewNode);
      result[k] = (result[components * splits[edge] + i] + result[components * splits[edge + 1] + i]) / 2;
    }
  }
  return result;
}
