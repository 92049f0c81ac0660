import {
  Topology,
  vec,
  type EnergyRelease,
  type TipIntensity,
  type SerializedState,
  type Tip,
} from '@eigenfracture/core';
import type { ErodedCells } from '../crack/eroded-cells.js';
import type { Drive } from './criterion.js';
import type { Trials } from './trials.js';

/** A trial goes this many overshoots ahead, so that the change in G stands out from the mesh's noise. */
const LEVER = 5;
/** A bound on the relative rise of G over one cell. It holds for a crack of about fifteen cells or more. */
const STEEPEST = 0.25;
/** Loads whose marks differ by less than this are multiples of each other. */
const ALIKE = 1e-6;

/**
 * The band of a declared crack ends half a cell or so from its tip, on either side. Where G rises with the crack's
 * length, it would start early or late by that much. So ln G is extrapolated to the declared tips, from trials that
 * are taken back. Where G falls, stable growth passes through the band's end anyway, and nothing is changed.
 */
export class Overshoot {
  /** What the last trials made of each tip's G. That holds for as long as the crack stays and the loads only scale. */
  private last?: { marks: readonly number[]; shares: readonly number[] };

  constructor(private readonly eroded: ErodedCells) {}

  /** Trials leave their trace in the digits, so a resumed run must not make them again. */
  save(): SerializedState {
    const { last } = this;
    return last
      ? { overshootMarks: new Float64Array(last.marks), overshootShares: new Float64Array(last.shares) }
      : {};
  }

  restore({ overshootMarks, overshootShares }: SerializedState): void {
    this.last = overshootMarks && { marks: [...overshootMarks], shares: [...overshootShares] };
  }

  /** @param least Only a tip that may have this ratio is worth the solves. */
  removedFrom(drives: Drive[][], least: number, release: EnergyRelease, trials: Trials): Drive[][] {
    const { eroded } = this;
    const mayMatter = ({ ratio, tip }: Drive, overshoot: number): boolean =>
      ratio > 0 && ratio * (1 + (STEEPEST * Math.max(-overshoot, 0)) / tip.cellSize) >= least;
    if (eroded.body.mesh.dimension === 3 || eroded.body.cracks.length === 0) return drives;
    const overshoots = drives.map(([{ tip }]) => overshootOf(eroded, tip));
    if (!drives.some(([drive], k) => overshoots[k] !== 0 && mayMatter(drive, overshoots[k]))) return drives;

    const before = release.computeIntensities(trials.equilibrium).flat();
    const marks = [eroded.grown.length, ...marksOf(before, trials.equilibrium.potential())];
    if (!this.last || !areAlike(this.last.marks, marks))
      this.last = { marks, shares: this.tried(before, overshoots, release, trials) };
    const { shares } = this.last;
    return drives.map(([drive], k) => [{ ...drive, ratio: shares[k] * drive.ratio }]);
  }

  private tried(
    before: TipIntensity[],
    overshoots: number[],
    release: EnergyRelease,
    trials: Trials,
  ): number[] {
    const { eroded } = this;
    const count = eroded.grown.length;
    const shares = before.map(() => 1);
    for (const sign of [1, -1]) {
      const lengths = overshoots.map((overshoot) => LEVER * Math.max(sign * overshoot, 0));
      if (lengths.every((length) => length === 0)) continue;
      before.forEach(({ tip }, k) => {
        if (lengths[k] > 0)
          eroded.add(eroded.crack.createExtensionSlices([{ tip, kink: 0, length: lengths[k] }]));
      });
      const after = trials.solve() ? release.computeIntensities(trials.equilibrium).flat() : [];
      eroded.truncate(count);
      before.forEach(({ tip: { point, direction, cellSize }, G }, k) => {
        const end = vec.plus(point, direction, lengths[k]);
        const risen = after.find(({ tip }) => vec.distance(tip.point, end) < 2 * cellSize)?.G ?? 0;
        if (risen > G && G > 0) shares[k] *= (G / risen) ** (sign / LEVER);
      });
    }
    trials.solve();
    return shares;
  }
}

/** Numbers that stay as they are when all the loads are scaled: the potential and each tip's modes, relative to ΣG. */
function marksOf(intensities: readonly TipIntensity[], potential: number): number[] {
  const total = intensities.reduce((sum, { G }) => sum + G, 0);
  const modes = intensities.flatMap(({ modes }) => vec.scaled(modes, 1 / Math.sqrt(total)));
  return [Math.sign(potential), Math.log(Math.abs(potential) / total), ...modes];
}

function areAlike(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((mark, k) => Math.abs(mark - b[k]) < ALIKE);
}

/**
 * How far the middle of a band's last edge lies beyond the declared tip. It is 0 for a crack that has grown, and
 * where a trial would be less than half a cell long.
 */
function overshootOf(
  { body, grown, crack }: ErodedCells,
  { point, direction, cells, cellSize }: Tip,
): number {
  const end = body.cracks
    .flatMap(({ points }) => [points[0], points[points.length - 1]].map(vec.from))
    .find((end) => vec.distance(end, point) < 2 * cellSize);
  const topology = Topology.of(body.mesh);
  const beside = topology.getCellNeighbours(cells[0]);
  if (!end || grown.some(({ cell }) => beside.includes(cell))) return 0;
  const [middle = end] = [...beside]
    .flatMap((other, side) =>
      crack.has(other) ? [vec.mean(topology.getFacetCorners(topology.facetStart[cells[0]] + side))] : [],
    )
    .sort((a, b) => vec.distance(a, point) - vec.distance(b, point));
  const overshoot = vec.dot(vec.minus(middle, end), direction);
  return LEVER * Math.abs(overshoot) > cellSize / 2 ? overshoot : 0;
}
