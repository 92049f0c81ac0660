/** The exports of kernels/cholesky. Vectors, tables and fronts are passed by address. */
export interface Kernels {
  dot(x: number, y: number, length: number): number;
  /** out = a x + y. */
  combine(out: number, a: number, x: number, y: number, length: number): void;
  clear(address: number, bytes: number): void;
  copy(out: number, x: number, length: number): void;
  /** Returns 1 if any cell changed. */
  scaleCells(...addresses: number[]): number;
  permuteToSlots(x: number, unknowns: number, length: number, out: number): number;
  permuteFromSlots(x: number, slots: number, count: number, out: number): void;
  computeResidual(r: number, Ax: number, fixed: number, diagonal: number, length: number): number;
  applyCorrection(
    x: number,
    dx: number,
    r: number,
    thresholds: number,
    fixed: number,
    length: number,
  ): number;
  isResidualWithin(r: number, x: number, diagonal: number, length: number, tolerance: number): number;
  hasDroppedPivot(thresholds: number, diagonal: number, fixed: number, length: number): number;
  listCorners(...addresses: number[]): void;
  findCopies(...addresses: number[]): number;
  redirectToCopies(...addresses: number[]): void;
  linkFronts(...addresses: number[]): void;
  computeTriangleGradients(corners: number, count: number, points: number, gradients: number): void;
  setFixedFlags(table: number, count: number, flags: number, slots: number, length: number): void;
  propagateDrifts(table: number, count: number): void;
  sumWorkByTolerance(table: number, count: number, tolerances: number, bands: number): void;
  markDirty(table: number, count: number, tolerance: number, resetsAges: number, out: number): void;
  readDiagonal(blocks: number, indices: number, length: number, out: number): void;
  /** Packs a full matrix over a cell's entries, adds their relative change at `drift`, and returns 1 if there was any. */
  replaceCell(entries: number, matrix: number, side: number, drift: number): number;
  scatter(values: number, targets: number, count: number): void;
  multiply(
    components: number,
    columns: number,
    nodeCount: number,
    rows: number,
    blocks: number,
    x: number,
    y: number,
  ): void;
  /** Returns 1 if any cell changed, as do the next two. */
  replaceTriangles(triangles: number, first: number, end: number, values: number): number;
  scaleTriangles(triangles: number, count: number, factors: number): number;
  setTriangleMasses(triangles: number, count: number, masses: number): number;
  multiplyTriangles(triangles: number, first: number, end: number, x: number, y: number): void;
  addTriangleDiagonals(triangles: number, first: number, end: number, out: number): void;
  configure(
    components: number,
    diagonal: number,
    fixed: number,
    thresholds: number,
    scratch: number,
    scratchStride: number,
    triangles: number,
  ): void;
  factorise(first: number, count: number): void;
  beginFront(front: number): number;
  eliminateBlock(front: number, fromRow: number, toRow: number, from: number, to: number): void;
  updateRows(front: number, fromRow: number, toRow: number): void;
  finishFront(front: number): void;
  fillCopies(x: number, length: number, originals: number, count: number): void;
  sumCopies(x: number, length: number, originals: number, count: number): void;
  solveForward(first: number, count: number, x: number): void;
  solveBackward(first: number, count: number, x: number): void;
}
