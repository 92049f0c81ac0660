import {
  getCellCorners,
  getCellSize,
  getCellCentre,
  InputError,
  getNodePoint,
  vec,
  type Body,
} from '@eigenfracture/core';
import {
  runningCost,
  declaredSections,
  findNotches,
  griffithPrice,
  type CrackCost,
  type Notch,
  type Section,
} from '@eigenfracture/erosion';
import { checkActivation, type Shape } from '../shapes/shape.js';
import { Kernel, type ReferenceBand } from './kernel.js';
import { RESOLUTION, SmoothedCrack } from './smoothed-crack.js';
import { indicatorOf, toughnessField } from './toughness.js';

/** ∫f dy across a band of no width, for the paper's step. */
export const PAPER_BAND_COST = 2;

export interface Network {
  readonly mollifier: Shape;
  readonly activation: Shape;
  readonly epsilon: number;
  readonly normalisation: 'band' | 'paper';
  readonly widthCorrection: boolean;
  readonly resolution?: number;
}

export interface NetworkCost extends CrackCost {
  /** What a crack of one cell costs, over Gc times its size. */
  readonly shortCrackCost: number;
  readonly settings: Readonly<Record<string, unknown>>;
}

/**
 * Eⁱ = Gc/N ∫ f(s) dx, with s the smoothed crack. Meshed notches count as crack that has been paid for.
 *
 * `paper`: N = 2ε, and the integral is over the body, with Gc taken at x.
 * `band`: N is ∫f(s) dy across a straight band. The integral runs on beyond the surface, or else a thin ligament
 * would be nearly free, and each cell pays for its increase at its own Gc. In 3D, where every crack that reaches the
 * surface would lose a strip along it, the width correction carries the crack on instead, and integrates over the body.
 */
export function createNetworkCost(body: Body, network: Network): NetworkCost {
  const { mesh, crackedCells } = body;
  const { mollifier, activation, epsilon, normalisation, resolution = RESOLUTION[mesh.dimension] } = network;
  const isPaper = normalisation === 'paper';
  const isSheet = network.widthCorrection && mesh.dimension === 3 && !isPaper;
  const kernel = new Kernel(mollifier, mesh.dimension);
  checkActivation(activation);
  const f = activation.at;
  const notches = findNotches(body, epsilon);
  const crack = new SmoothedCrack(body, {
    kernel,
    epsilon,
    resolution,
    widthCorrection: mesh.dimension === 3 ? isSheet : network.widthCorrection,
    typicalCells: typicalCells(body, notches, epsilon),
    weightAt: isPaper ? toughnessField(body) : isSheet ? indicatorOf(body) : undefined,
  });
  const bandCost = isPaper ? PAPER_BAND_COST : checkedBandCost(kernel, crack.band, activation);
  const shortCrackCost = kernel.cellCost(crack.cellBand, f) / bandCost;
  const scale = crack.scale(bandCost);
  // An integral over the body alone has only its own half of a crack in a mirror plane.
  const getPrice = (cell: number, section?: Section): number => {
    if (isPaper) return scale * body.depthAt(getCellCentre(mesh, cell));
    return scale * griffithPrice(body, cell, isSheet ? undefined : section);
  };
  const lengthOf = (cell: number, section: Section): number =>
    Math.max(getCellSize(mesh, cell, body.measures[cell]), mesh.dimension === 2 ? vec.measure(section) : 0);
  /** The price of a cell that is larger than ε, which the mollifier cannot smooth. It is that of a sharp crack. */
  const getUnresolvedPrice = (cell: number, section: Section): number | undefined =>
    isPaper || !network.widthCorrection || lengthOf(cell, section) <= epsilon
      ? undefined
      : griffithPrice(body, cell, section) * vec.measure(section);

  const { lattice } = crack;
  for (const nodes of notches.flatMap(({ faces }) => faces)) {
    const corners = nodes.map((node) => getNodePoint(mesh, node));
    lattice.deposit(crack.faceSources(corners, !isPaper));
  }
  // The toughest cells pay first, so that the cost does not depend on their numbering.
  const sections = declaredSections(body);
  const sectionAt = new Map(sections.map(({ cell, section }) => [cell, section]));
  const declared = (
    isSheet ? sections : Array.from(crackedCells, (cell) => ({ cell, section: sectionAt.get(cell) }))
  )
    .map((part) => ({ ...part, price: getPrice(part.cell, part.section) }))
    .sort((a, b) => b.price - a.price);
  let initialEnergy = 0;
  let paid = lattice.sum(f);
  declared.forEach(({ cell, section, price }, n) => {
    lattice.deposit(isSheet && section ? crack.polygonSources(section, 1) : crack.sourcesOf(cell));
    if (declared[n + 1]?.price === price) return;
    const sum = lattice.sum(f);
    initialEnergy += price * (sum - paid);
    paid = sum;
  });

  const history: { cell: number; slots: Int32Array; previousValues: Float64Array }[] = [];
  const addCell = (cell: number, section?: Section): number => {
    const unresolvedPrice = section && getUnresolvedPrice(cell, section);
    if (unresolvedPrice !== undefined) {
      history.push({ cell, slots: new Int32Array(), previousValues: new Float64Array() });
      return unresolvedPrice;
    }
    const { slots, values: added } = lattice.footprint(crack.add(cell, section));
    const { values, weights } = lattice;
    const previousValues = new Float64Array(slots.length);
    let sum = 0;
    for (let n = 0; n < slots.length; n++) {
      const s = (previousValues[n] = values[slots[n]]);
      sum += weights[slots[n]] * (f((values[slots[n]] += added[n])) - f(s));
    }
    history.push({ cell, slots: slots.slice(), previousValues });
    return getPrice(cell, section) * Math.max(sum, 0);
  };
  const removeLastCell = (): void => {
    const [{ cell, slots, previousValues }] = history.splice(-1);
    slots.forEach((slot, n) => (lattice.values[slot] = previousValues[n]));
    crack.broken.delete(cell);
  };
  const settings = { mollifier: mollifier.setting, activation: activation.setting, resolution };
  return { ...runningCost(initialEnergy, addCell, removeLastCell), shortCrackCost, settings };
}

export function checkedBandCost(kernel: Kernel, band: ReferenceBand, { subject, at }: Shape): number {
  const cost = kernel.bandCost(band, at);
  if (cost > 0) return cost;
  throw new InputError(
    `${subject} is 0 all across a straight crack. It must be positive for some s below 1.`,
  );
}

/** The cells of declared cracks, or those within ε of a notch’s tip, or else the finest fifth. */
function typicalCells(body: Body, notches: readonly Notch[], epsilon: number): ArrayLike<number> {
  const { mesh, measures, crackedCells } = body;
  if (mesh.grid) return [0];
  if (crackedCells.length > 0) return crackedCells;
  const cells = Int32Array.from(measures.keys());
  if (notches.length === 0) {
    return cells.sort((a, b) => measures[a] - measures[b]).subarray(0, Math.ceil(cells.length / 5));
  }
  const tips = notches.flatMap(({ tips }) => tips.map((tip) => getNodePoint(mesh, tip)));
  return cells.filter((cell) =>
    getCellCorners(mesh, cell).some((corner) => tips.some((tip) => vec.distance(corner, tip) <= epsilon)),
  );
}
