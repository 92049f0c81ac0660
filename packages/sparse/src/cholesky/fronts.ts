import { getEliminationTree, type EliminationTree } from './elimination-tree.js';
import type { Connectivity } from '../linear-solver.js';
import { type Graph, groupBy, type Groups } from './graph.js';
import { chooseSubtrees, getComplementRanges, type FrontRange } from './subtrees.js';
import { estimateFactorWork, estimateSolveWork, TILE, countTileRows } from './tiles.js';

/** The typical number of substitutions per factorisation, which sets the fill that amalgamation may add. */
const SOLVES_PER_FACTOR = 8;

/**
 * Merges columns of equal structure, then children into parents wherever that saves work.
 * Returns, for each step, the last step of its front.
 */
function amalgamate({ parent, columnCounts }: EliminationTree, components: number): Int32Array {
  const size = parent.length;
  const lastStep = new Int32Array(size);
  const pivots = new Int32Array(size);
  const continued = new Uint8Array(size);
  for (let j = size - 1; j >= 0; j--) {
    const p = parent[j];
    const isSameSupernode = p >= 0 && !continued[p] && columnCounts[j] === columnCounts[p] + 1;
    if (isSameSupernode) continued[p] = 1;
    lastStep[j] = isSameSupernode ? lastStep[p] : j;
    pivots[lastStep[j]]++;
  }
  /** Most fronts are small, and have the same few sizes. */
  const workCache: number[][] = [];
  const estimateWork = (pivotNodes: number, boundaryNodes: number): number => {
    const k = countTileRows(components * pivotNodes);
    const b = countTileRows(components * boundaryNodes);
    return ((workCache[k] ??= [])[b] ??=
      estimateFactorWork(k, b) + SOLVES_PER_FACTOR * estimateSolveWork(k, b));
  };
  for (let j = 0; j < size; j++) {
    if (lastStep[j] !== j || parent[j] < 0) continue;
    const p = lastStep[parent[j]];
    const separateWork = estimateWork(pivots[j], columnCounts[j]) + estimateWork(pivots[p], columnCounts[p]);
    if (estimateWork(pivots[j] + pivots[p], columnCounts[p]) > separateWork) continue;
    lastStep[j] = p;
    pivots[p] += pivots[j];
  }
  for (let j = size - 1; j >= 0; j--) lastStep[j] = lastStep[lastStep[j]];
  return lastStep;
}

/**
 * The tree of fronts, in postorder. The kernels' vectors hold the unknowns in order of elimination,
 * each front padded to whole tiles; an index into them is a slot.
 */
export class Fronts {
  readonly count: number;
  readonly graph: Graph;
  /** -1 at a root. */
  readonly parent: Int32Array;
  /** The nodes that each front eliminates. */
  readonly nodes: Groups;
  /** The cells assembled in each front: those of which it eliminates the first node. */
  readonly cells: Groups;
  private readonly frontOfNode: Int32Array;
  readonly pivotRows: Int32Array;
  readonly boundaryRows: Int32Array;
  /** The first slot of each front, followed by the slot count. */
  readonly firstSlot: Int32Array;
  /** The slot of each unknown. */
  readonly slot: Int32Array;
  readonly subtrees: readonly FrontRange[];
  /** The fronts outside the subtrees. */
  readonly topRanges: readonly FrontRange[];
  /** The number of entries after the last slot, which hold each subtree's copies of its boundary slots. */
  readonly copyCount: number;

  constructor(
    readonly mesh: Connectivity,
    readonly components: number,
  ) {
    const tree = getEliminationTree(mesh);
    const lastStep = amalgamate(tree, components);
    const lastSteps = lastStep.filter((last, j) => last === j);
    const frontOfLastStep = new Int32Array(lastStep.length);
    lastSteps.forEach((j, front) => (frontOfLastStep[j] = front));
    const frontOfStep = lastStep.map((j) => frontOfLastStep[j]);
    const steps = groupBy(frontOfStep, lastSteps.length);

    this.count = lastSteps.length;
    this.graph = tree.graph;
    this.parent = lastSteps.map((j) => (tree.parent[j] < 0 ? -1 : frontOfStep[tree.parent[j]]));
    this.nodes = { start: steps.start, members: steps.members.map((j) => tree.order[j]) };
    this.pivotRows = lastSteps.map((_, f) =>
      countTileRows(components * (steps.start[f + 1] - steps.start[f])),
    );
    this.boundaryRows = lastSteps.map((j) => countTileRows(components * tree.columnCounts[j]));
    this.frontOfNode = new Int32Array(mesh.nodeCount);
    this.firstSlot = new Int32Array(this.count + 1);
    this.slot = new Int32Array(components * mesh.nodeCount);
    this.numberSlots();
    this.cells = this.groupCells();
    this.subtrees = chooseSubtrees(this.parent, this.pivotRows, this.boundaryRows);
    this.topRanges = getComplementRanges(this.subtrees, this.count);
    this.copyCount = this.subtrees.reduce((sum, { last }) => sum + TILE * this.boundaryRows[last], 0);
  }

  get slotCount(): number {
    return this.firstSlot[this.count];
  }

  private numberSlots(): void {
    const { nodes, components, firstSlot } = this;
    for (let f = 0; f < this.count; f++) {
      for (let i = nodes.start[f], next = firstSlot[f]; i < nodes.start[f + 1]; i++) {
        this.frontOfNode[nodes.members[i]] = f;
        for (let c = 0; c < components; c++) this.slot[components * nodes.members[i] + c] = next++;
      }
      firstSlot[f + 1] = firstSlot[f] + TILE * this.pivotRows[f];
    }
  }

  private groupCells(): Groups {
    const { cellStart, cellNodes } = this.mesh;
    const first = new Int32Array(Math.max(0, cellStart.length - 1)).fill(this.count - 1);
    for (let cell = 0; cell < first.length; cell++)
      for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++)
        first[cell] = Math.min(first[cell], this.frontOfNode[cellNodes[i]]);
    return groupBy(first, this.count);
  }

  /** Writes the slots of a cell's unknowns into `slots`, and returns their number. */
  getCellSlots(cell: number, slots: number[]): number {
    const { components, slot } = this;
    const { cellStart, cellNodes } = this.mesh;
    let count = 0;
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++)
      for (let c = 0; c < components; c++) slots[count++] = slot[components * cellNodes[i] + c];
    return count;
  }
}
