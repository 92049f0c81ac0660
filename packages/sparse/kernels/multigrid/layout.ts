/** Cells that are processed together. src/multigrid/kernels.ts has the same two constants. */
export const CHUNK: usize = 64;
/** Bytes of a lane: one number for each cell of a chunk, and two zeros that separate it from the next lane. */
export const LANE: usize = 8 * CHUNK + 16;

/** Bytes from one thread's lanes to the next one's. src/multigrid/kernels.ts has this too. */
const THREAD_STRIDE: usize = 32768;

/** The offset of this thread's lanes from the addresses in layouts and programs. */
export let threadLaneOffset: usize = 0;

export function setThread(index: usize): void {
  threadLaneOffset = index * THREAD_STRIDE;
}

/** Bits of a node's state: it has a free unknown, or a fixed one. */
export const FREE: u8 = 1;
export const FIXED: u8 = 2;

/**
 * One level, as src/multigrid/level.ts writes it. A cell has the index of its lowest node; indices that belong to
 * no cell have a zero coefficient, so a sweep is one flat loop. Vectors hold one component after the other.
 */
@unmanaged
export class Layout {
  /** Nodes along each axis; nz = 1 in two dimensions. */
  nx: usize;
  ny: usize;
  nz: usize;
  components: usize;
  /** The byte stride between components: whole chunks, including at least one of padding. */
  stride: usize;
  /** Lanes for the sums and differences of a cell's values, and for the forces conjugate to them. */
  modes: usize;
  forces: usize;
  /** The smoother's D⁻¹, which is zero for fixed unknowns. */
  inverse: usize;
  /** The accumulator of products. Its consumer resets it to zero. */
  product: usize;
  /** A byte per node, of FREE and FIXED. */
  states: usize;
  /** A buffer for one row of nodes. */
  row: usize;
}
