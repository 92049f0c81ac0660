import {
  getCellCentre,
  getMaxPrincipalStress,
  computeCellState,
  Topology,
  vec,
  type Body,
  type EnergyRelease,
  type Equilibrium,
  type Material,
  type Slice,
  type Vector,
} from '@eigenfracture/core';
import type { ErodedCells } from '../crack/eroded-cells.js';
import { isShut } from './criterion.js';
import { DrivingEnergy } from './driving-energy.js';
import { ranked } from './ranking.js';

/** Only so many of the most stressed places are looked at, and so many of those tried. */
const MOST_PLACES = 40;
const MOST_TRIALS = 3;
/** No crack starts within this many ε of a tip, or of a shut one, whose overlap causes false tension. */
const MARGIN = { open: 2, shut: 4 };
/** A new crack stays out of material this much stronger than where it starts. */
const MUCH_STRONGER = 1.5;
/** Under equal stress a crack frees more energy at the surface, so such a place is tried first. */
const SURFACE_FIRST = 1.2;

/** A crack of radius ε that the stress would allow. */
export interface Nucleus {
  readonly slices: readonly Slice[];
  /** The square of the mean stress across it over the strength. */
  readonly ratio: number;
}

/** Near a tip only weaker material may crack by itself, such as an interface ahead of it. */
interface TipZone {
  readonly point: Vector;
  readonly radius: number;
  readonly weakest: number;
}

/**
 * Finds the places where the stress over a length ε reaches the strength. Together with an energy trial, that is
 * Leguillon's coupled criterion (2002). The stress keeps coarse cells and cheap short cracks from breaking early.
 */
export class Nucleation {
  private readonly energy: DrivingEnergy;

  /** @param strengthOf The same for cells of the same material. */
  constructor(
    private readonly eroded: ErodedCells,
    private readonly release: EnergyRelease,
    private readonly strengthOf: (cell: number) => number,
  ) {
    const { body } = eroded;
    // σ²/2M: the least energy density at which a cell's stress can reach its strength, for its greatest modulus M.
    const least = new Float64Array(body.mesh.cellCount);
    for (let cell = 0, last: Material | undefined; cell < least.length; cell++) {
      const material = body.material(cell);
      if (material === last) least[cell] = least[cell - 1];
      else {
        const { matrix: C } = body.elasticLaw(cell);
        least[cell] = strengthOf(cell) ** 2 / (2 * (material.orthotropic ? C[0] + C[7] + 2 * C[21] : C[0]));
      }
      last = material;
    }
    this.energy = new DrivingEnergy(body, least);
  }

  /** Those whose ratio is at least `wanted`, the likeliest first. */
  nuclei(equilibrium: Equilibrium, wanted: number): Nucleus[] {
    const { body, crack, epsilon, grown } = this.eroded;
    const energetic = this.energy.exceeding(equilibrium, grown.length, wanted);
    if (energetic.length === 0) return [];
    const zones = this.zonesOfTips(equilibrium);
    const stressed = energetic
      .filter((cell) => !crack.has(cell) && this.isFree(cell, zones))
      .flatMap((cell) => this.stressed(cell, equilibrium, wanted));

    const nuclei: Nucleus[] = [];
    const seen: Vector[] = [];
    for (const { cell, axis } of ranked(stressed, ({ score }) => score)) {
      if (seen.length === MOST_PLACES || nuclei.length === MOST_TRIALS) break;
      const centre = getCellCentre(body.mesh, cell);
      if (seen.some((point) => vec.distance(point, centre) < epsilon)) continue;
      seen.push(centre);
      const nucleus = this.nucleusAt(cell, axis, equilibrium, zones);
      if (nucleus.ratio > wanted) nuclei.push(nucleus);
    }
    return nuclei;
  }

  /** The cell with the axis of its greatest tension, or nothing if that is too low. */
  private stressed(
    cell: number,
    solved: Equilibrium,
    wanted: number,
  ): { cell: number; axis: Vector; score: number }[] {
    const { body } = this.eroded;
    const { stress } = computeCellState(body, solved, cell);
    const { value, axis } = getMaxPrincipalStress(stress, body.mesh.dimension);
    const score = value / this.strengthOf(cell);
    if (score <= Math.sqrt(wanted)) return [];
    const isAtSurface = Topology.of(body.mesh).getCellNeighbours(cell).includes(-1);
    return [{ cell, axis, score: score * (isAtSurface ? SURFACE_FIRST : 1) }];
  }

  private nucleusAt(cell: number, axis: Vector, solved: Equilibrium, zones: readonly TipZone[]): Nucleus {
    const { strengthOf } = this;
    const { body, crack, epsilon } = this.eroded;
    const across = (normal: Vector): Slice[] =>
      crack.createNucleusSlices(
        cell,
        normal,
        0.999 * epsilon,
        (other) => strengthOf(other) <= MUCH_STRONGER * strengthOf(cell) && this.isFree(other, zones),
      );
    const stressIn = (other: number): readonly number[] => computeCellState(body, solved, other).stress;
    // The mean stress gives a steadier direction than one cell's, and the cells give a steadier mean than their sections.
    const normal = getMaxPrincipalStress(meanOver(body, across(axis), stressIn), body.mesh.dimension).axis;
    const slices = across(normal);
    const tension = meanOver(body, slices, stressIn).reduce(
      (sum, x, k) => sum + x * normal[Math.floor(k / 3)] * normal[k % 3],
      0,
    );
    const [strength] = meanOver(body, slices, (other) => [strengthOf(other)]);
    return { slices, ratio: (Math.max(tension, 0) / strength) ** 2 };
  }

  private zonesOfTips(equilibrium: Equilibrium): TipZone[] {
    const { epsilon } = this.eroded;
    return this.release
      .computeIntensities(equilibrium)
      .flat()
      .map((intensity) => {
        const { point, cells, cellSize } = intensity.tip;
        const shut = isShut(intensity);
        const radius = (shut ? MARGIN.shut : MARGIN.open) * Math.max(epsilon, cellSize);
        return { point, radius, weakest: shut ? 0 : this.strengthOf(cells[0]) / MUCH_STRONGER };
      });
  }

  private isFree(cell: number, zones: readonly TipZone[]): boolean {
    const centre = getCellCentre(this.eroded.body.mesh, cell);
    return !zones.some(
      ({ point, radius, weakest }) =>
        vec.distance(point, centre) <= radius && this.strengthOf(cell) >= weakest,
    );
  }
}

/** By the cells' measures. */
function meanOver(
  { measures }: Body,
  slices: readonly Slice[],
  valuesIn: (cell: number) => readonly number[],
): number[] {
  const total = slices.reduce((sum, { cell }) => sum + measures[cell], 0);
  const mean: number[] = [];
  for (const { cell } of slices) {
    const values = valuesIn(cell);
    for (let i = 0; i < values.length; i++) mean[i] = (mean[i] ?? 0) + (values[i] * measures[cell]) / total;
  }
  return mean;
}
