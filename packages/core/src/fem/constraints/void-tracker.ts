import type { Mesh } from '../../mesh/mesh.js';
import { Topology } from '../../mesh/topology.js';
import { VOID } from '../elasticity/cell-states.js';

/** Tracks a mesh's void cells, and tests by a local search whether a change preserves the connected components. */
export class VoidTracker {
  private readonly trackedStates: Uint8Array;
  /** The number of node visits after which recomputing the components is cheaper. */
  private remainingVisits = 0;
  /** For each node, the index of the last search that visited it; negative while it is a target of that search. */
  private marks?: Int32Array;
  private searchCount = 0;

  constructor(
    private readonly mesh: Mesh,
    cellStates: Uint8Array,
  ) {
    this.trackedStates = cellStates.slice();
  }

  /**
   * Applies the new cell states, and returns a node each time it loses its last cell or gains a first. Returns
   * undefined, and invalidates the tracker, if a component may have split, merged, appeared or vanished.
   */
  update(cellStates: Uint8Array): number[] | undefined {
    const { mesh, trackedStates } = this;
    const toggledNodes: number[] = [];
    this.remainingVisits = 64 + mesh.nodeCount / 8;
    for (let cell = -1; (cell = findNextChange(trackedStates, cellStates, cell + 1)) >= 0;) {
      trackedStates[cell] = VOID;
      const sharedNodes: number[] = [];
      for (let i = mesh.cellStart[cell]; i < mesh.cellStart[cell + 1]; i++)
        (this.hasNonVoidCell(mesh.cellNodes[i]) ? sharedNodes : toggledNodes).push(mesh.cellNodes[i]);
      if (!this.areConnected(sharedNodes)) return undefined;
      trackedStates[cell] = cellStates[cell];
    }
    return toggledNodes;
  }

  private hasNonVoidCell(node: number): boolean {
    const { nodeCellStart, nodeCells } = Topology.of(this.mesh);
    for (let k = nodeCellStart[node]; k < nodeCellStart[node + 1]; k++)
      if (this.trackedStates[nodeCells[k]] !== VOID) return true;
    return false;
  }

  /** Breadth-first search from `nodes[0]` until it has reached the other nodes. */
  private areConnected(nodes: readonly number[]): boolean {
    const { nodeCount, cellStart, cellNodes } = this.mesh;
    const { nodeCellStart, nodeCells } = Topology.of(this.mesh);
    const marks = (this.marks ??= new Int32Array(nodeCount));
    const search = ++this.searchCount;
    for (let k = 0; k < nodes.length; k++) marks[nodes[k]] = k === 0 ? search : -search;
    const queue = nodes.slice(0, 1);
    let unreachedCount = nodes.length - 1;
    for (let head = 0; unreachedCount > 0 && head < queue.length && this.remainingVisits-- > 0; head++) {
      for (let k = nodeCellStart[queue[head]]; k < nodeCellStart[queue[head] + 1]; k++) {
        if (this.trackedStates[nodeCells[k]] === VOID) continue;
        for (let i = cellStart[nodeCells[k]]; i < cellStart[nodeCells[k] + 1]; i++) {
          const node = cellNodes[i];
          if (marks[node] === search) continue;
          if (marks[node] === -search) unreachedCount--;
          marks[node] = search;
          queue.push(node);
        }
      }
    }
    return unreachedCount === 0;
  }
}

/** The first index ≥ `cell` that is void in exactly one of `previous` and `current`, or -1. */
function findNextChange(previous: Uint8Array, current: Uint8Array, cell: number): number {
  for (; cell < previous.length; cell++)
    if (previous[cell] !== current[cell] && (previous[cell] === VOID || current[cell] === VOID)) return cell;
  return -1;
}
