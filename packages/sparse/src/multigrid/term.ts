import { getCellVolume, computeModalMatrix } from './cell-form.js';
import { allocateLanes, CHUNK, LANE, tagGridAddress, type Statement, storeProgram } from './kernels.js';
import { allocateField, type Level } from './level.js';

/** Gauss rules on [−1, 1] by order, with weights that sum to 1. */
const GAUSS_RULES = {
  1: { points: [0], weights: [1] },
  2: { points: [-Math.sqrt(1 / 3), Math.sqrt(1 / 3)], weights: [1 / 2, 1 / 2] },
  3: { points: [-Math.sqrt(3 / 5), 0, Math.sqrt(3 / 5)], weights: [5 / 18, 8 / 18, 5 / 18] },
};

const evaluateLegendre = (degree: number, x: number): number => [1, x, 1.5 * x * x - 0.5][degree];

/**
 * One term on the finest grid, exactly: K_e = volume × Hᵀ (Σ_k s_k Q_k) H, with the moments s_k = Σ_g w_g c_g P_k(ξ_g).
 * Degrees stay below the order, since P₂ vanishes at the points of order 2 and Q_k is zero above degree 2.
 */
export class Term {
  /** Gauss points in a cell. */
  readonly pointCount: number;
  /** This term's statements in the program for y = A x. */
  readonly statements: readonly Statement[];
  private readonly rows: readonly number[];
  private readonly lanes: number;
  /** The point values of one row of cells. */
  private readonly values: number;
  private readonly momentProgram: number;
  private readonly densityProgram: number;

  /** The mean s₀ goes to `meanField`, where the level reads it. */
  constructor(
    private readonly level: Level,
    matrix: readonly number[],
    order: 1 | 2 | 3,
    meanField: number,
  ) {
    const { heap, grid } = level;
    const rule = GAUSS_RULES[order];
    this.pointCount = order ** grid.dimension;
    this.rows = grid.getRowStarts();
    this.lanes = allocateLanes(heap, this.pointCount);
    this.values = heap.allocate(8 * this.pointCount * (grid.cells[0] + CHUNK));

    // Points and degrees are both numbered by their digits along the axes.
    const digits = Array.from({ length: this.pointCount }, (_, index) =>
      grid.cells.map((_, axis) => Math.floor(index / order ** axis) % order),
    );
    const weights = digits.map((point) => point.reduce((product, g) => product * rule.weights[g], 1));
    const moments = digits
      .map((degrees) => ({ degrees, rows: computeModalMatrix(grid, matrix, degrees) }))
      .filter(({ rows }) => rows.some((row) => row.some((entry) => entry !== 0)))
      .map(({ degrees, rows }, k) => ({
        rows,
        field: k === 0 ? meanField : allocateField(heap, grid),
        atPoints: digits.map((point) =>
          point.reduce((product, g, axis) => product * evaluateLegendre(degrees[axis], rule.points[g]), 1),
        ),
      }));

    this.statements = moments.flatMap(({ rows, field }) =>
      level.createStatements(rows, field, getCellVolume(grid)),
    );
    this.momentProgram = storeProgram(
      heap,
      moments.map(({ field, atPoints }) => ({
        target: tagGridAddress(field),
        lanes: this.lanes,
        weights: atPoints.map((value, g) => value * weights[g]),
      })),
    );
    // ûᵀ Q_k û from the upper triangle, then Σ_k P_k(ξ_g) ûᵀ Q_k û.
    const forms = allocateLanes(heap, moments.length);
    this.densityProgram = storeProgram(heap, [
      ...moments.flatMap(({ rows }, k) =>
        rows.map((row, i) => ({
          target: forms + k * LANE,
          factor: level.modes + i * LANE,
          lanes: level.modes,
          weights: row.map((entry, j) => entry * (1 + Math.sign(j - i))),
        })),
      ),
      ...digits.map((_, g) => ({
        target: this.lanes + g * LANE,
        lanes: forms,
        weights: moments.map(({ atPoints }) => atPoints[g]),
      })),
    ]);
  }

  setCoefficients(coefficients: Float64Array): void {
    const { level, momentProgram, values, pointCount, lanes } = this;
    const view = level.heap.viewFloats(values, pointCount * level.grid.cells[0]);
    this.rows.forEach((firstCell, row) => {
      view.set(coefficients.subarray(row * view.length, (row + 1) * view.length));
      level.heap.kernels.computeRowMoments(level.layout, momentProgram, firstCell, values, pointCount, lanes);
    });
  }

  computeDensity(x: number, out: Float64Array): void {
    const { densityProgram, values, pointCount, lanes } = this;
    const { heap, grid, layout } = this.level;
    const view = heap.viewFloats(values, pointCount * grid.cells[0]);
    this.rows.forEach((firstCell, row) => {
      heap.kernels.computeRowDensity(layout, densityProgram, firstCell, values, pointCount, lanes, x);
      out.set(view, row * view.length);
    });
  }
}
