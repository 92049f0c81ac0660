import {
  integrateGradient,
  getBoundingBox,
  getCellSize,
  getCellSizeAcross,
  getCellCorners,
  nodesOfCell,
  vec,
} from '@eigenfracture/core';
import type { Body, Mesh, Vector } from '@eigenfracture/core';

/** A length is resolved by cells of at most this fraction of it. */
const RESOLVED = 0.5 * (1 + 1e-6);

/** What a default length, and a default size to refine to, allow. */
export const CELLS_IN_LENGTH = 3;

/** The size that the given fraction of the cells fall below. */
function quantile({ grid, cellCount }: Mesh, sizeOf: (cell: number) => number, fraction: number): number {
  const sizes = Float64Array.from({ length: grid ? 1 : cellCount }, (_, cell) => sizeOf(cell));
  return sizes.sort()[Math.floor(fraction * sizes.length)];
}

export function defaultLength({ mesh, measures, adaptation }: Body): number {
  const size = adaptation?.size ?? quantile(mesh, (cell) => getCellSize(mesh, cell, measures[cell]), 0.5);
  return Number((CELLS_IN_LENGTH * size).toPrecision(3));
}

interface Scales {
  readonly length: number;
  readonly lengths?: Float64Array;
  readonly brokenFrom: number;
}

/** Warns of a length that the body cannot hold; and, once, of a mesh that is too coarse for it. */
export class ResolutionWatch {
  private warned = false;
  private brokenCount = 0;
  private readonly declared: Float64Array;

  /** @param v The field with the declared cracks alone. */
  constructor(
    private readonly body: Body,
    private readonly scales: Scales,
    v: Float64Array,
  ) {
    const { mesh, measures } = body;
    const { length } = scales;
    this.declared = v.slice();
    const { from, to } = getBoundingBox(mesh);
    const extent = Math.max(...to.map((x, axis) => x - from[axis]));
    if (length > extent) {
      body.warn(
        `The length ${length} (epsilon ${length / 2}) is larger than the body, which is ${Number(extent.toPrecision(3))} across. ` +
          'Damage will spread over all of it, and no crack can form. Check the units of the length, or of the ' +
          'strength that it was taken from.',
      );
    }
    if (body.adaptation) {
      // Every crack will lie in cells of the target size, so there is nothing to watch later.
      this.judge(body.adaptation.size, length, 'the cells that "adapt" makes are');
      this.warned = true;
      return;
    }
    const size = (cell: number): number => getCellSize(mesh, cell, measures[cell]);
    if (quantile(mesh, size, 0.02) <= RESOLVED * length) return;
    // Stretched cells may still be fine enough across the crack, wherever that will run.
    const narrowest = (cell: number): number => {
      const edge = shortestEdge(getCellCorners(mesh, cell));
      return edge < 0.7 * size(cell) ? edge : size(cell);
    };
    this.judge(quantile(mesh, narrowest, 0.02), length, 'even its finest cells are');
  }

  /** Measures, along the damage's gradient, the cells that hold a node which has broken since the start. */
  check(v: Float64Array): void {
    if (this.warned) return;
    const { declared, scales } = this;
    const { mesh, measures } = this.body;
    const { cellCount, cellStart, cellNodes } = mesh;
    const broken = 1 - scales.brokenFrom;
    // The answer is a median, so it is sought again only when the crack has grown by a tenth.
    let count = 0;
    for (let node = 0; node < v.length; node++) if (v[node] < broken && declared[node] >= broken) count++;
    if (count <= 1.1 * this.brokenCount) return;
    this.brokenCount = count;
    const cells: { size: number; length: number; weight: number }[] = [];
    for (let cell = 0; cell < cellCount; cell++) {
      for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
        if (v[cellNodes[i]] >= broken || declared[cellNodes[i]] < broken) continue;
        const length = scales.lengths?.[cell] ?? scales.length;
        const values = Array.from(nodesOfCell(mesh, cell), (node) => v[node]);
        const gradient = vec.scaled(integrateGradient(mesh, cell, values), 1 / measures[cell]);
        const size = getCellSizeAcross(mesh, cell, gradient);
        cells.push({ size, length, weight: vec.dot(gradient, gradient) });
        break;
      }
    }
    // The median by |∇d|² is a cell on the crack's flank, and not one at its tip or one that is broken throughout.
    let rest = cells.reduce((sum, { weight }) => sum + weight, 0) / 2;
    cells.sort((a, b) => a.size / a.length - b.size / b.length);
    const median = cells.find(({ weight }) => (rest -= weight) < 0);
    if (median) this.judge(median.size, median.length, 'the cells along the crack are typically');
  }

  private judge(size: number, length: number, which: string): void {
    if (size <= RESOLVED * length) return;
    this.warned = true;
    this.body.warn(
      `The mesh does not resolve the length ${Number(length.toPrecision(7))}: ${which} ${size.toPrecision(3)} across, more than ` +
        'half of it. Strength and fracture energy will come out too high. Refine the mesh, or raise the length.',
    );
  }
}

function shortestEdge(corners: readonly Vector[]): number {
  return Math.min(...corners.flatMap((a, k) => corners.slice(0, k).map((b) => vec.distance(a, b))));
}
