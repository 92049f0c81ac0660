/** A sum of cell matrices, as used by the factor and by conjugate gradients. Cells are in front order. */
export interface SummedMatrix {
  /** Incremented whenever a cell changes. */
  readonly version: number;
  /** The address of the diagonal by slot, which `assemble` brings up to date. */
  readonly diagonal: number;
  /** The address of each cell's relative change since its front was factored. */
  readonly driftAddress: number;
  /** The work of a product, in the units of tiles.ts. */
  readonly multiplyWork: number;
  /** The address of the cells' packed entries, or that of the kernels' `Triangles`. The other is 0. */
  readonly entries: number;
  readonly triangles: number;
  /** The index of a cell's first target: the address in a front to which an entry, or a block, is added. */
  getTargetStart(index: number): number;
  assemble(): void;
  /** y = A x, for the addresses of two vectors. */
  multiply(x: number, y: number): void;
}
