import { vec, type Vector } from '@eigenfracture/core';
import type { Kernel } from './kernel.js';
import type { Source } from './sources.js';

/** Samples are stored in runs of this many along x, made when first touched. */
const RUN = 16;
/** Irrational steps, by which each sample is moved within its own box, so that no crack runs along a row. */
const [GOLDEN, SILVER, BRONZE] = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1, (Math.sqrt(13) - 3) / 2];

const fraction = (x: number): number => x - Math.floor(x);

/** What some sources add to the samples near them. */
export interface Footprint {
  readonly slots: Int32Array;
  readonly values: Float64Array;
}

/**
 * A field φ ∗ χ, sampled at one point in each box of a fine lattice. The lattice owes nothing to the mesh, and only
 * its parts near the crack exist, so work and memory go with the size of the crack and not of the body.
 */
export class Lattice {
  /** The field in each slot. */
  values = new Float64Array(64 * RUN);
  /** What each slot counts for in an integral, over the measure of a box. */
  weights = new Float64Array(64 * RUN);
  /** The number of slots in use. */
  size = 0;
  readonly spacing: number;
  private readonly runs = new Map<number, number>();
  private readonly origin: Vector;
  private readonly counts: number[];
  private found = { slots: new Int32Array(), values: new Float64Array() };

  /**
   * @param box Holds every source, to within ε.
   * @param resolution The number of boxes across ε.
   */
  constructor(
    private readonly kernel: Kernel,
    box: { readonly from: readonly number[]; readonly to: readonly number[] },
    epsilon: number,
    private readonly resolution: number,
    private readonly weightAt?: (point: Vector) => number,
  ) {
    this.spacing = epsilon / resolution;
    this.origin = vec.from(box.from.map((low) => low - 3 * epsilon));
    this.counts = box.to.map((high, axis) =>
      Math.ceil((high + 3 * epsilon - this.origin[axis]) / this.spacing),
    );
  }

  /** Σ weight · φ(|x − source| / ε) at each sample x where that is positive. It is valid until the next call. */
  footprint(sources: readonly Source[]): Footprint {
    const { resolution, spacing, origin } = this;
    const { table, dimension } = this.kernel;
    const { points, centre, radius } = inLatticeUnits(sources, origin, spacing);
    const reach = resolution + radius;
    const most = Math.ceil(2 * reach + 2) ** dimension;
    if (this.found.slots.length < most)
      this.found = { slots: new Int32Array(most), values: new Float64Array(most) };
    const { slots, values } = this.found;
    const toBin = table.length / resolution ** 2;
    const [cx, cy, cz] = centre;
    const [firstLayer, lastLayer] = dimension === 3 ? [Math.floor(cz - reach), cz + reach] : [0, 0];
    let count = 0;
    for (let k = firstLayer; k <= lastLayer; k++) {
      for (let j = Math.floor(cy - reach); j <= cy + reach; j++) {
        const gap = Math.max(j - cy, cy - j - 1, 0) ** 2 + Math.max(k - cz, cz - k - 1, 0) ** 2;
        const half = Math.sqrt(Math.max(reach ** 2 - gap, 0));
        const shift = shiftX(j, k);
        for (let i = Math.ceil(cx - half - shift), run = -1; i + shift <= cx + half; i++) {
          const x = i + shift;
          const y = j + shiftY(i, k);
          const z = dimension === 3 ? k + shiftZ(i, j) : 0;
          const sum = sumAt(x, y, z, points, table, toBin);
          if (i % RUN === 0) run = -1;
          if (sum === 0) continue;
          if (run < 0) run = this.run(i - (i % RUN), j, k);
          slots[count] = run + (i % RUN);
          values[count++] = sum;
        }
      }
    }
    return { slots: slots.subarray(0, count), values: values.subarray(0, count) };
  }

  /** Adds the sources' field. */
  deposit(sources: readonly Source[]): void {
    const { slots, values } = this.footprint(sources);
    for (let n = 0; n < slots.length; n++) this.values[slots[n]] += values[n];
  }

  /** Σ weight · f(field) over all samples. */
  sum(f: (s: number) => number): number {
    const { values, weights, size } = this;
    let sum = 0;
    for (let slot = 0; slot < size; slot++) if (values[slot] > 0) sum += weights[slot] * f(values[slot]);
    return sum;
  }

  /** The first slot of the run that starts at a box. */
  private run(first: number, j: number, k: number): number {
    const key = first / RUN + Math.ceil(this.counts[0] / RUN) * (j + this.counts[1] * k);
    const known = this.runs.get(key);
    if (known !== undefined) return known;
    const { size, origin, spacing, weightAt } = this;
    if (size === this.values.length)
      [this.values, this.weights] = [doubled(this.values), doubled(this.weights)];
    for (let i = first; i < first + RUN; i++) {
      this.weights[size + i - first] =
        weightAt?.([
          origin[0] + (i + shiftX(j, k)) * spacing,
          origin[1] + (j + shiftY(i, k)) * spacing,
          this.kernel.dimension === 3 ? origin[2] + (k + shiftZ(i, j)) * spacing : 0,
        ]) ?? 1;
    }
    this.runs.set(key, size);
    this.size += RUN;
    return size;
  }
}

/** Σ weight · φ over the points, at one sample. */
function sumAt(
  x: number,
  y: number,
  z: number,
  points: Float64Array,
  table: Float64Array,
  toBin: number,
): number {
  const bins = table.length;
  let sum = 0;
  for (let p = 0; p < points.length; p += 4) {
    const dx = x - points[p];
    const dy = y - points[p + 1];
    const dz = z - points[p + 2];
    const bin = ((dx * dx + dy * dy + dz * dz) * toBin) | 0;
    // −1 within ε and 0 beyond, as a branch here would be hard to predict.
    const inside = (bin - bins) >> 31;
    sum -= inside * points[p + 3] * table[bin & inside];
  }
  return sum;
}

const shiftX = (j: number, k: number): number => fraction(j * SILVER + k * BRONZE);
const shiftY = (i: number, k: number): number => fraction(i * GOLDEN + k * SILVER);
const shiftZ = (i: number, j: number): number => fraction(i * BRONZE + j * GOLDEN);

/** Each source as x, y, z and its weight, and a sphere around them all. */
function inLatticeUnits(
  sources: readonly Source[],
  origin: Vector,
  spacing: number,
): { points: Float64Array; centre: number[]; radius: number } {
  const points = new Float64Array(4 * sources.length);
  const centre = [0, 0, 0];
  sources.forEach(({ at, weight }, n) => {
    for (let axis = 0; axis < 3; axis++) {
      points[4 * n + axis] = (at[axis] - origin[axis]) / spacing;
      centre[axis] += points[4 * n + axis] / sources.length;
    }
    points[4 * n + 3] = weight;
  });
  let most = 0;
  for (let p = 0; p < points.length; p += 4) {
    most = Math.max(
      most,
      (points[p] - centre[0]) ** 2 + (points[p + 1] - centre[1]) ** 2 + (points[p + 2] - centre[2]) ** 2,
    );
  }
  return { points, centre, radius: Math.sqrt(most) };
}

function doubled(array: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * array.length);
  larger.set(array);
  return larger;
}
