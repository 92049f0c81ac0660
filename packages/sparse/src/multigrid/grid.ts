/** The numbering of a uniform grid. A cell has the index of its lowest node, so some indices are not cells. */
export class Grid {
  readonly dimension: number;
  /** Nodes along x, y and z; 1 along z in two dimensions. */
  readonly nodes: readonly number[];
  /** The index stride along each axis. */
  readonly strides: readonly number[];
  readonly nodeCount: number;
  readonly cellCount: number;
  /** The index offsets from a cell to its nodes. Bit a of a corner's number is its side along axis a. */
  readonly corners: readonly number[];

  constructor(
    readonly cells: readonly number[],
    readonly spacing: readonly number[],
  ) {
    const [nx, ny, nz = 1] = cells.map((count) => count + 1);
    this.dimension = cells.length;
    this.nodes = [nx, ny, nz];
    this.strides = [1, nx, nx * ny];
    this.nodeCount = nx * ny * nz;
    this.cellCount = cells.reduce((product, count) => product * count);
    this.corners = this.getIndexBlock(cells.map(() => 1));
  }

  getCoordinate(index: number, axis: number): number {
    return Math.floor(index / this.strides[axis]) % this.nodes[axis];
  }

  /** The indices from the origin to the coordinates `last`, in ascending order. */
  getIndexBlock([lastX, lastY, lastZ = 0]: readonly number[]): number[] {
    const indices: number[] = [];
    for (let k = 0; k <= lastZ; k++) {
      for (let j = 0; j <= lastY; j++) {
        for (let i = 0; i <= lastX; i++) indices.push(i + j * this.strides[1] + k * this.strides[2]);
      }
    }
    return indices;
  }

  /** The first cell of each row along x. */
  getRowStarts(): number[] {
    return this.getIndexBlock(this.cells.map((count, axis) => (axis === 0 ? 0 : count - 1)));
  }

  isCell(index: number): boolean {
    if (index < 0 || index >= this.nodeCount) return false;
    return this.cells.every((count, axis) => this.getCoordinate(index, axis) < count);
  }

  /** Halves the axes with the finest spacing, since a point smoother smooths only along those. */
  coarsen(): Grid {
    const finest = Math.min(...this.spacing.filter((_, axis) => this.cells[axis] > 1));
    const ratios = this.spacing.map((h, axis) => (this.cells[axis] > 1 && h < Math.SQRT2 * finest ? 2 : 1));
    return new Grid(
      this.cells.map((count, axis) => Math.ceil(count / ratios[axis])),
      this.spacing.map((h, axis) => h * ratios[axis]),
    );
  }
}
