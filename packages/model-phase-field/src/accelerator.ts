import { dot } from './vectors.js';

const DEPTH = 4;
/** No extrapolation moves a value further than this beyond the plain iterate. */
const REACH = 0.2;
/**
 * A running crack's residual wavers as it passes from cell to cell. So momentum that has built up for so many iterations
 * is kept until the squared residual has fallen to this share of its peak.
 */
const RUNNING = { streak: 8, share: 0.1 };

/**
 * Speeds up the fixed-point iteration x ← T(x). While the residual f = T(x) − x shrinks, Anderson's method
 * extrapolates to the limit. Left alone, it is drawn to unstable equilibria too, which the plain iteration leaves,
 * so it is used only where the recent differences show T to contract: where −ΔXᵀΔF is positive definite.
 * Otherwise, as when a crack runs, Nesterov's momentum builds up for as long as f points the way that x is going.
 */
export class Accelerator {
  /** Differences of successive x and f, newest first. */
  private history: { dx: Float64Array; df: Float64Array }[] = [];
  private last?: { x: Float64Array; f: Float64Array; norm: number };
  private streak = 0;
  private peak = 0;
  /** Arrays that are no longer in use. New ones would keep the garbage collector busy. */
  private readonly spare: Float64Array[] = [];

  restart(): void {
    this.keep(0);
    if (this.last) this.spare.push(this.last.x, this.last.f);
    this.last = undefined;
    this.streak = 0;
  }

  /** Replaces x by the next iterate, given its image T(x), and says whether that is anything but the image. */
  advance(x: Float64Array, image: Float64Array): boolean {
    const [f, copy] = [0, 1].map(() => this.spare.pop() ?? new Float64Array(x.length));
    copy.set(x);
    subtract(image, x, f);
    const { last } = this;
    const norm = dot(f, f);
    this.last = { x: copy, f, norm };
    if (!last) {
      x.set(image);
      return false;
    }
    const newest = { dx: last.x, df: last.f };
    subtract(x, last.x, newest.dx);
    subtract(f, last.f, newest.df);
    this.history.unshift(newest);
    this.peak = this.streak > 0 ? Math.max(this.peak, norm) : 0;
    const isRunning = this.streak >= RUNNING.streak && norm > RUNNING.share * this.peak;
    this.keep(norm < last.norm && !isRunning ? DEPTH : 0);

    let terms = Array.from(this.weights(f), (gamma, k) => ({ weight: -gamma, ...this.history[k] }));
    if (terms.length === 0) {
      this.streak = dot(f, newest.dx) + dot(f, newest.df) > 0 ? this.streak + 1 : 0;
      terms = [{ weight: this.streak / (this.streak + 3), ...newest }];
    }
    x.fill(0);
    for (const { weight, dx, df } of terms) addSum(x, weight, dx, df);
    return addWithinReach(x, image);
  }

  /** Forgets all but the newest differences. Their arrays stay as they are until the next `advance`. */
  private keep(count: number): void {
    for (const { dx, df } of this.history.splice(count)) this.spare.push(dx, df);
  }

  /** The γ that minimises |f − ΔF γ|, over as many of the newest differences as pass the test. */
  private weights(f: Float64Array): Float64Array {
    const { history } = this;
    const contraction = cholesky(
      history.length,
      (k, l) => -(dot(history[k].dx, history[l].df) + dot(history[l].dx, history[k].df)),
    );
    const L = cholesky(contraction.length, (k, l) => dot(history[k].df, history[l].df));
    this.keep(L.length);
    const gamma = Float64Array.from(history, ({ df }) => dot(df, f));
    L.forEach((row, k) => (gamma[k] = (gamma[k] - dot(row.subarray(0, k), gamma)) / row[k]));
    for (let k = L.length - 1; k >= 0; k--) {
      gamma[k] /= L[k][k];
      for (let l = 0; l < k; l++) gamma[l] -= L[k][l] * gamma[k];
    }
    return gamma;
  }
}

/** The rows of the Cholesky factor of the largest leading block that is safely positive definite. */
function cholesky(size: number, entry: (row: number, column: number) => number): Float64Array[] {
  const L: Float64Array[] = [];
  for (let k = 0; k < size; k++) {
    const row = new Float64Array(k + 1);
    for (let l = 0; l < k; l++) row[l] = (entry(k, l) - dot(row.subarray(0, l), L[l])) / L[l][l];
    const diagonal = entry(k, k);
    const pivot = diagonal - dot(row, row);
    if (!(pivot > 1e-6 * Math.abs(diagonal))) break;
    row[k] = Math.sqrt(pivot);
    L.push(row);
  }
  return L;
}

function subtract(a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
}

function addSum(out: Float64Array, weight: number, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += weight * (a[i] + b[i]);
}

/** Shortens x to `REACH` and adds the image. Says whether x was anything but 0. */
function addWithinReach(x: Float64Array, image: Float64Array): boolean {
  let largest = 0;
  for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) > largest) largest = Math.abs(x[i]);
  const share = Math.min(1, REACH / largest);
  for (let i = 0; i < x.length; i++) x[i] = image[i] + share * x[i];
  return largest > 0;
}
