import {
  findConnectedCells,
  nodesOfCell,
  getCellShape,
  vec,
  type SharpCrack,
  type Slice,
  type Tip,
} from '@eigenfracture/core';

/** How many cells ahead the material has a say in a crack's direction. */
const LOOKAHEAD = 2.5;

/** The Gc of what a crack would cut from one tip, by the angle of its kink. */
export class Toughness {
  /** Of the cells within the lookahead. */
  readonly least: number;
  private readonly isUniform: boolean;
  private readonly near: Set<number>;
  private knownAhead?: number[];

  constructor(
    private readonly crack: SharpCrack,
    private readonly tip: Tip,
  ) {
    const { body } = crack;
    const radius = Math.hypot((LOOKAHEAD + 0.5) * tip.cellSize, tip.cellLength / 2);
    this.near = findConnectedCells(body.mesh, tip.cells, tip.point, radius);
    const { cellStart, cellNodes } = body.mesh;
    let [least, greatest, isFree] = [Infinity, 0, true];
    for (const cell of this.near) {
      const { Gc } = body.material(cell);
      least = Math.min(least, Gc);
      greatest = Math.max(greatest, Gc);
      for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) isFree &&= !this.isClamped(cellNodes[k]);
    }
    this.least = least;
    this.isUniform = least === greatest && isFree;
  }

  /** The mean over the section that the shortest advance cuts. */
  next(kink: number): number {
    if (this.isUniform) return this.least;
    return this.meanOver(this.cut(kink, 1), (slice) => vec.measure(this.crack.getNewSurface(slice)));
  }

  /**
   * The mean over the cells within the lookahead, each of which would erode whole. A way out through a clamp
   * counts as twice as tough, since a crack that meets one runs on along it.
   * @param kinks The same at each call.
   */
  ahead(kinks: readonly number[]): readonly number[] {
    return (this.knownAhead ??= kinks.map((kink) => {
      if (this.isUniform) return this.least;
      const slices = this.cut(kink, LOOKAHEAD);
      return this.meanOver(slices, () => 1) * (slices.some((slice) => this.partsClamp(slice)) ? 2 : 1);
    }));
  }

  private cut(kink: number, cells: number): Slice[] {
    const { tip, near } = this;
    return this.crack.createExtensionSlices([{ tip, kink, length: cells * tip.cellSize }], (cell) =>
      near.has(cell),
    );
  }

  private meanOver(slices: readonly Slice[], weightOf: (slice: Slice) => number): number {
    const weights = slices.map(weightOf);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const { body } = this.crack;
    if (total === 0) return this.least;
    return slices.reduce((sum, { cell }, k) => sum + (weights[k] / total) * body.material(cell).Gc, 0);
  }

  private partsClamp({ cell, levelSet }: Slice): boolean {
    const { mesh } = this.crack.body;
    const nodes = nodesOfCell(mesh, cell);
    return getCellShape(mesh, cell).edges.some(
      ([a, b]) => levelSet[a] > 0 !== levelSet[b] > 0 && this.isClamped(nodes[a]) && this.isClamped(nodes[b]),
    );
  }

  private isClamped(node: number): boolean {
    const { held, rigid, mesh } = this.crack.body;
    const first = mesh.dimension * node;
    return (
      rigid[node] > 0 || (held[first] > 0 && held[first + 1] > 0 && held[first + mesh.dimension - 1] > 0)
    );
  }
}
