import type { RigidLink } from '../loads/rigid-boundary.js';
import type { DofMap } from '../elements/dof-map.js';
import { VOID } from '../elasticity/cell-states.js';

/** The nodes of each connected component of the non-void cells and the `links`, and the nodes in neither. */
export function findConnectedComponents(
  dofMap: DofMap,
  cellStates: Uint8Array | undefined,
  links: readonly RigidLink[],
): { components: Int32Array[]; isolatedNodes: number[] } {
  const { nodeCount, dimension } = dofMap;
  const parent = new Int32Array(nodeCount).fill(-1);
  unionCellNodes(dofMap, cellStates ?? new Uint8Array(dofMap.cellCount), parent);
  for (const { dofs } of links) {
    const root = findRoot(parent, dofs[0] / dimension);
    for (let k = 0; k < dofs.length; k += dimension) parent[findRoot(parent, dofs[k] / dimension)] = root;
  }

  const isolatedNodes: number[] = [];
  const roots: number[] = [];
  const next = new Int32Array(nodeCount);
  countByRoot(parent, next, roots, isolatedNodes);
  const sorted = new Int32Array(nodeCount);
  let end = 0;
  const components = roots.map((root) => {
    const first = end;
    end += next[root];
    next[root] = first;
    return sorted.subarray(first, end);
  });
  sortByRoot(parent, next, sorted);
  return { components, isolatedNodes };
}

/** Union–find with path halving. A node with the parent -1 becomes a new set. */
function findRoot(parent: Int32Array, node: number): number {
  if (parent[node] < 0) parent[node] = node;
  while (parent[node] !== node) node = parent[node] = parent[parent[node]];
  return node;
}

function unionCellNodes({ cellStart, cellNodes }: DofMap, cellStates: Uint8Array, parent: Int32Array): void {
  for (let cell = 0; cell < cellStates.length; cell++) {
    if (cellStates[cell] === VOID) continue;
    const root = findRoot(parent, cellNodes[cellStart[cell]]);
    for (let i = cellStart[cell] + 1, end = cellStart[cell + 1]; i < end; i++) {
      const node = cellNodes[i];
      if (parent[node] !== root) parent[parent[node] < 0 ? node : findRoot(parent, node)] = root;
    }
  }
}

/** Counts the nodes of each root, and sets each node's parent to its root. */
function countByRoot(parent: Int32Array, counts: Int32Array, roots: number[], isolatedNodes: number[]): void {
  for (let node = 0; node < parent.length; node++) {
    if (parent[node] === node) roots.push(node);
    if (parent[node] < 0) isolatedNodes.push(node);
    else counts[(parent[node] = findRoot(parent, node))]++;
  }
}

function sortByRoot(parent: Int32Array, next: Int32Array, sorted: Int32Array): void {
  for (let node = 0; node < parent.length; node++) if (parent[node] >= 0) sorted[next[parent[node]]++] = node;
}
