import type { Heap } from '../heap.js';
import type { Fronts } from './fronts.js';
import type { Kernels } from './kernels.js';

/**
 * The slots of the cells' nodes, in front order. Each subtree has private copies of its ancestors' slots, so that no
 * two threads add to the same address.
 */
export class CellSlots {
  /** The addresses of each unknown's slot, each cell's index, each cell's offset in the slot list, and that list. */
  readonly slots: number;
  readonly members: number;
  readonly starts: number;
  readonly list: number;
  /** The address of each copy's original slot, and the index of each subtree's first copy. */
  private readonly originals: number;
  private readonly copyStart = [0];
  private readonly copyCount: number;

  static estimateBytes({ mesh, slot }: Fronts): number {
    return 4 * (slot.length + 2 * mesh.cellStart.length + mesh.cellNodes.length);
  }

  constructor(
    private readonly heap: Heap<Kernels>,
    private readonly fronts: Fronts,
  ) {
    const { mesh, cells, components, subtrees, firstSlot } = fronts;
    const { kernels } = heap;
    const count = cells.members.length;
    this.slots = heap.storeIntegers(fronts.slot);
    this.members = heap.storeIntegers(cells.members);
    this.starts = heap.allocate(4 * (count + 1));
    this.list = heap.allocate(4 * mesh.cellNodes.length);
    this.originals = heap.allocate(4 * fronts.copyCount);
    const { slots, members, starts, list, originals, copyStart } = this;
    this.withScratch((scratch) => {
      const cellStart = heap.storeIntegers(mesh.cellStart);
      const cellNodes = heap.storeIntegers(mesh.cellNodes);
      kernels.listCorners(members, count, cellStart, cellNodes, slots, components, starts, list);
      subtrees.forEach(({ first, last }, k) => {
        const [from, to] = [first, last + 1].map((front) => list + 4 * this.getListOffset(front));
        const limit = 8 * firstSlot[last + 1];
        copyStart.push(kernels.findCopies(from, to, components, limit, originals, copyStart[k], scratch));
      });
    });
    this.copyCount = copyStart[subtrees.length];
  }

  /** The offset in `list` of a front's first cell. */
  private getListOffset(front: number): number {
    return this.heap.viewIntegers(this.starts + 4 * this.fronts.cells.start[front], 1)[0];
  }

  /** Calls `callback` with a zeroed word per slot. That and anything it allocates is freed afterwards. */
  withScratch(callback: (scratch: number) => void): void {
    const { top } = this.heap;
    callback(this.heap.allocate(4 * this.fronts.slotCount));
    this.heap.top = top;
  }

  /** Replaces each subtree's ancestor slots by its copies, in a list where `getAddress` locates each front. */
  redirectToCopies(getAddress: (front: number) => number): void {
    const { subtrees, firstSlot, slotCount } = this.fronts;
    this.withScratch((scratch) =>
      subtrees.forEach(({ first, last }, k) => {
        const [from, to] = this.copyStart.slice(k);
        const copies = [this.originals + 4 * from, to - from, 8 * (slotCount + from)];
        const range = [getAddress(first), getAddress(last + 1)];
        this.heap.kernels.redirectToCopies(...range, 8 * firstSlot[last + 1], ...copies, scratch);
      }),
    );
  }

  fillCopies(x: number): void {
    this.heap.kernels.fillCopies(x, this.fronts.slotCount, this.originals, this.copyCount);
  }

  /** Adds the copies to their slots, and clears them. */
  sumCopies(x: number): void {
    this.heap.kernels.sumCopies(x, this.fronts.slotCount, this.originals, this.copyCount);
  }
}
