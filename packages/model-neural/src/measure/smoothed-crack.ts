import { getBoundingBox, InputError, vec, type Body, type Vector } from '@eigenfracture/core';
import type { Section } from '@eigenfracture/erosion';
import { bandWidths, type BandWidths } from './band-width.js';
import { leastWidth, polytopeOf, typicalWidth } from './cells.js';
import type { Kernel, ReferenceBand } from './kernel.js';
import { Lattice } from './lattice.js';
import { overhangs } from './overhang.js';
import { sourcesIn, type Source } from './sources.js';

/** Samples across ε, by dimension. */
export const RESOLUTION = { 2: 16, 3: 8 };
/** A cell is integrated in pieces at most this many samples long, of the given resolution or the usual one. */
const PIECE = 4;
/** The reference band is a median over at most this many cells. */
const MOST_SURVEYED = 41;
/** Below this ε, over the width of a cell, there would be too many samples in one. */
const LEAST_EPSILON = 1 / 8;
/** The width, over ε, that stands for none. */
const SHEET = 1e-3;

export interface Smoothing {
  readonly kernel: Kernel;
  readonly epsilon: number;
  readonly widthCorrection: boolean;
  readonly resolution?: number;
  /** Cells like those that the crack will break. */
  readonly typicalCells: ArrayLike<number>;
  /** What each point counts for in the integral, which is 0 outside the body. By default all space counts. */
  readonly weightAt?: (point: Vector) => number;
}

/**
 * The network's first layer: s = Σ (φ ∗ χ_cell) / m(b_cell) over broken cells, where m(b) is the mass of φ in a band
 * of width b. So s is 1 along the middle of a row of cells, whatever their size and the scale of φ.
 *
 * Without the width correction, b is the cell's least width, and s is √2 along a diagonal of squares. With it, b is
 * the band's own width at the cell. That can only fall as the crack grows, so s can only rise.
 * In 3D the correction puts the crack's section through a cell in the cell's place, as a band of no width.
 */
export class SmoothedCrack {
  readonly lattice: Lattice;
  readonly band: ReferenceBand;
  /** The band as wide as its cells are. */
  readonly cellBand: ReferenceBand;
  /** It starts with the declared cracks, which are not yet on the lattice. */
  readonly broken: Set<number>;
  /** Whether sections stand for cells. */
  private readonly isSheet: boolean;
  private readonly kernel: Kernel;
  private readonly epsilon: number;
  private readonly piece: number;
  private readonly weightAt: Smoothing['weightAt'];
  private readonly widths: BandWidths;

  constructor(
    private readonly body: Body,
    smoothing: Smoothing,
  ) {
    const { kernel, epsilon, widthCorrection, typicalCells, weightAt } = smoothing;
    const { resolution = RESOLUTION[kernel.dimension] } = smoothing;
    const { mesh } = body;
    this.kernel = kernel;
    this.epsilon = epsilon;
    this.weightAt = weightAt;
    this.piece = (PIECE * epsilon) / Math.max(resolution, RESOLUTION[kernel.dimension]);
    this.broken = new Set(body.crackedCells);
    this.widths = bandWidths(body, this.broken, widthCorrection);
    const { width, cellWidth } = medianWidths(body, typicalCells);
    if (epsilon < LEAST_EPSILON * width) {
      throw new InputError(
        `epsilon is ${epsilon}, but cells are ${width.toPrecision(3)} wide. ` +
          'Check its units, and make it a few cells, or leave it out.',
      );
    }
    this.isSheet = widthCorrection && mesh.dimension === 3;
    this.cellBand = { width: width / epsilon, cellWidth: (widthCorrection ? width : cellWidth) / epsilon };
    this.band = this.isSheet ? { width: SHEET, cellWidth: SHEET } : this.cellBand;
    this.lattice = new Lattice(kernel, getBoundingBox(mesh), epsilon, resolution, weightAt);
  }

  /** Turns a sum of f over samples into a length or an area, given the cost of a band with ε = 1. */
  scale(bandCost: number): number {
    return this.lattice.spacing ** this.kernel.dimension / (bandCost * this.epsilon);
  }

  /** The sources of a broken cell, or of a part of its weight. */
  sourcesOf(cell: number, weight = this.weightOf(cell)): Source[] {
    return sourcesIn([polytopeOf(this.body.mesh, cell)], [weight], this.piece);
  }

  /** Breaks a cell. Returns its sources, and those of the weight that its neighbours gain. */
  add(cell: number, section?: Section): Source[] {
    if (section && this.isSheet) return this.polygonSources(section, 1);
    const neighbours = this.widths.dependants(cell);
    const before = neighbours.map((other) => this.weightOf(other));
    this.broken.add(cell);
    const gains = neighbours.flatMap((other, n) => {
      const gain = this.weightOf(other) - before[n];
      return gain > 1e-9 * before[n] ? this.sourcesOf(other, gain) : [];
    });
    return [...this.sourcesOf(cell), ...gains];
  }

  /** Half a reference band along one face of a notch. Unless `wide`, or in 3D, it lies all on the face. */
  faceSources(face: readonly Vector[], wide: boolean): Source[] {
    if (face.length > 2) return this.polygonSources(face, 0.5);
    const { band, kernel, epsilon } = this;
    const [from, to] = face;
    const length = vec.distance(from, to) / epsilon;
    const half = wide ? band.width / 2 / length : 0;
    const [dx, dy] = [(from[1] - to[1]) * half, (to[0] - from[0]) * half];
    const corners = [-1, 1].flatMap((side) =>
      face.map(([x, y]): Vector => [x + side * dx, y + side * dy, 0]),
    );
    const total = (length * band.width) / 2 / kernel.acrossBand(band.cellWidth);
    return sourcesIn([{ corners, isSimplex: false }], [total], this.piece);
  }

  /** A share of the reference band's weight, on a polygon. */
  polygonSources(polygon: Section, share: number): Source[] {
    const { band, kernel, epsilon, weightAt } = this;
    const beyond =
      weightAt && this.isSheet ? overhangs(polygon, epsilon, (point) => weightAt(point) > 0) : [];
    const density = (share * band.width) / kernel.acrossBand(band.cellWidth) / epsilon ** 2;
    const triangles = [polygon, ...beyond].flatMap(([first, ...others]) =>
      others.slice(1).map((last, k) => ({ corners: [first, others[k], last], isSimplex: true })),
    );
    const totals = triangles.map(
      ({ corners: [a, b, c] }) => (density * Math.hypot(...vec.cross(vec.minus(b, a), vec.minus(c, a)))) / 2,
    );
    return sourcesIn(triangles, totals, this.piece);
  }

  private weightOf(cell: number): number {
    const { body, kernel, epsilon, widths } = this;
    return body.measures[cell] / epsilon ** kernel.dimension / kernel.acrossBand(widths.at(cell) / epsilon);
  }
}

function medianWidths({ mesh }: Body, cells: ArrayLike<number>): ReferenceBand {
  const count = Math.min(cells.length, MOST_SURVEYED);
  const polytopes = Array.from({ length: count }, (_, n) =>
    polytopeOf(mesh, cells[Math.floor((n * cells.length) / count)]),
  );
  const median = (widths: number[]): number => Float64Array.from(widths).sort()[count >> 1];
  return {
    width: median(polytopes.map((cell) => typicalWidth(cell, mesh.dimension))),
    cellWidth: median(polytopes.map(leastWidth)),
  };
}
