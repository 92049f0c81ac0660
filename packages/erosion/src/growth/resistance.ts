import { getCellSize, getCellCentre, vec, type Slice, type Tip } from '@eigenfracture/core';
import { griffithPrice } from '../cost/cost.js';
import type { ErodedCells } from '../crack/eroded-cells.js';

const DEGREE = Math.PI / 180;
/** The kinks that are compared. Those between them are added if the cost differs by more than cells can explain. */
const FAN = [-60, -30, 0, 30, 60].map((degrees) => degrees * DEGREE);
const FINE_FAN = [-75, -60, -45, -30, -15, 0, 15, 30, 45, 60, 75].map((degrees) => degrees * DEGREE);
const ROUGHNESS = 1.15;
/** By dimension, the angle to which a kink is rounded. A front in 3D has many, and costs more to try. */
const ROUNDING = { 2: DEGREE, 3: 15 * DEGREE };
/** Cells this much larger than those at the front say nothing of its cost. */
const MUCH_LARGER = 2;

/**
 * What the model's cost makes of Griffith's at one front: dEⁱ over Gc dA, by the angle of a kink. It is measured on
 * a straight extension that is priced and taken back. The first ε of that is left out, since it still feels the kink.
 */
export class CostFactor {
  private readonly measured = new Map<number, number | undefined>();
  private fan?: { fan: readonly number[]; values: number[] };

  constructor(
    private readonly eroded: ErodedCells,
    private readonly front: readonly Tip[],
  ) {}

  /** Where an extension has no room, that of the way ahead stands in. */
  along(kink: number): number {
    const step = ROUNDING[this.eroded.body.mesh.dimension];
    return this.at(Math.round(kink / step) * step) ?? this.at(0) ?? 1;
  }

  /**
   * At each kink plus `turn`, a Gaussian mean over the directions nearby. A cost that counts cells is too rough to
   * steer by. What the first call measures stays, so it serves a crack that has since grown.
   */
  smoothed(kinks: readonly number[], turn: number): number[] {
    const { fan, values } = (this.fan ??= this.measureFan());
    return kinks.map((kink) => gaussianMean(fan, values, kink + turn));
  }

  private measureFan(): { fan: readonly number[]; values: number[] } {
    const coarse = FAN.map((kink) => this.along(kink));
    const fan = Math.max(...coarse) > ROUGHNESS * Math.min(...coarse) ? FINE_FAN : FAN;
    return { fan, values: fan.map((kink) => this.along(kink)) };
  }

  private at(kink: number): number | undefined {
    const key = Math.round(kink / DEGREE);
    return this.measured.getOrInsertComputed(key, () => this.measure(key * DEGREE));
  }

  private measure(kink: number): number | undefined {
    const { eroded, front } = this;
    const { body, cost, crack, epsilon } = eroded;
    const { mesh } = body;
    const h = Math.max(...front.map((tip) => tip.cellSize));
    const largest =
      MUCH_LARGER *
      Math.max(...front.flatMap(({ cells }) => cells.map((cell) => getCellSize(mesh, cell))), h);
    // A front in 3D is its own mean over many cells.
    const length = epsilon + (mesh.dimension === 2 ? Math.max(2 * epsilon, 8 * h) : Math.max(epsilon, 3 * h));
    const rangeOf = ({ cell }: Slice): number => {
      const centre = getCellCentre(mesh, cell);
      return front.reduce((least, { point }) => Math.min(least, vec.distance(point, centre)), Infinity);
    };
    const slices = crack
      .createExtensionSlices(
        front.map((tip) => ({ tip, kink, length })),
        (cell) => getCellSize(mesh, cell, body.measures[cell]) <= largest,
      )
      .map((slice) => ({ slice, range: rangeOf(slice) }));
    if (mesh.dimension === 3) slices.sort((a, b) => a.range - b.range);

    const [griffith, paid] = [[0], [eroded.energy()]];
    for (let k = 0; k < slices.length; k++) {
      const { slice } = slices[k];
      const section = crack.getNewSurface(slice);
      cost.add(slice.cell, section);
      griffith.push(griffith[k] + griffithPrice(body, slice.cell, section) * vec.measure(section));
      paid.push(eroded.energy());
    }
    slices.forEach(() => cost.undo());
    const skipped = Math.min(slices.filter(({ range }) => range < epsilon).length, slices.length >> 1);
    const factor = slopeOf(griffith.slice(skipped), paid.slice(skipped));
    // Rounding keeps the last digits of the energies from steering the crack.
    return factor >= 0 && factor < Infinity ? Number(factor.toPrecision(6)) : undefined;
  }
}

/** As wide as the even spacing of the angles. */
function gaussianMean(angles: readonly number[], values: readonly number[], at: number): number {
  let sum = 0;
  let total = 0;
  for (let k = 0; k < angles.length; k++) {
    const range = (at - angles[k]) / (angles[1] - angles[0]);
    const weight = Math.exp(-range * range);
    sum += weight * values[k];
    total += weight;
  }
  return sum / total;
}

/** By least squares. */
function slopeOf(x: readonly number[], y: readonly number[]): number {
  const [x0, y0] = [x, y].map((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
  const xy = x.reduce((sum, value, k) => sum + (value - x0) * (y[k] - y0), 0);
  const xx = x.reduce((sum, value) => sum + (value - x0) * (value - x0), 0);
  return xy / xx;
}
