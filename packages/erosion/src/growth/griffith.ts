import type {
  Advance,
  EnergyRelease,
  Equilibrium,
  Extension,
  Outcome,
  RefinementRequest,
} from '@eigenfracture/core';
import type { ErodedCells } from '../crack/eroded-cells.js';
import { Criterion, greatestRatio, type Drive } from './criterion.js';
import { Nucleation, type Nucleus } from './nucleation.js';
import type { Overshoot } from './overshoot.js';
import { LONGEST, Pacing, TURNING } from './pacing.js';
import { Trials } from './trials.js';

/** After a kink of this angle, a crack that stops with at least this G/R is tried for so many more advances. */
const PAST_KINK = { angle: Math.PI / 12, ratio: 0.9, tries: 4 };
/** Where several tips are past their resistance, those within this share of the leader's G/R go with it. */
const ALONGSIDE = 0.8;
/** Along a path the load is set by the leader, so only the tips that equal it within the mesh's noise go with it. */
const ALONGSIDE_ON_PATH = { 2: 0.97, 3: 0.9 };

const isKinking = (drives: readonly Drive[][]): boolean =>
  drives.flat().some(({ ratio, kink }) => ratio >= 1 && Math.abs(kink) > PAST_KINK.angle);

/** Advances each crack while its energy release rate reaches its resistance, and starts new ones. */
export class GriffithGrowth {
  private readonly criterion: Criterion;
  private readonly nucleation: Nucleation;
  readonly pacing: Pacing;

  constructor(
    private readonly eroded: ErodedCells,
    release: EnergyRelease,
    strengthOf: (cell: number) => number,
    private readonly overshoot: Overshoot,
  ) {
    this.pacing = new Pacing(eroded);
    this.criterion = new Criterion(eroded, release);
    this.nucleation = new Nucleation(eroded, release, strengthOf);
  }

  /** New cracks are sought only once no tip can advance. */
  minimise(equilibrium: Equilibrium): Outcome & Partial<RefinementRequest> {
    const { pacing } = this;
    const trials = new Trials(this.eroded, equilibrium);
    this.criterion.renew();
    pacing.resume();
    const starts = ({ slices }: Nucleus): boolean => trials.isSolved && trials.attempt(slices) > 1;
    for (let grew = true; grew;) {
      this.advanceTips(trials);
      const nuclei = trials.isSolved && !pacing.isPaused ? this.nucleation.nuclei(equilibrium, 1) : [];
      const cells = nuclei.flatMap(({ slices }) => slices.map(({ cell }) => cell));
      grew = nuclei.length > 0 && !pacing.pauses(cells) && nuclei.some(starts);
    }
    return pacing.isPaused ? { ...trials.outcome, paused: true } : trials.outcome;
  }

  /** Grows whatever is nearest to critical, at any load, until Eⁱ reaches a target. */
  advanceTo(equilibrium: Equilibrium, target: number): Advance {
    const { eroded } = this;
    const trials = new Trials(eroded, equilibrium);
    this.criterion.renew();
    const initialEnergy = equilibrium.elasticEnergy();
    for (let cells = 1; trials.isSolved; trials.solve()) {
      // Once the body has separated, its stresses are rounding error and must not select a crack.
      if (equilibrium.elasticEnergy() < Number.EPSILON * initialEnergy) break;
      const drives = this.drives(trials, 0);
      let [best, nucleus]: [number, Nucleus?] = [greatestRatio(drives)];
      for (const candidate of this.nucleation.nuclei(equilibrium, best)) {
        const ratio = Math.min(candidate.ratio, trials.attempt(candidate.slices, Infinity));
        if (ratio > best) [best, nucleus] = [ratio, candidate];
      }
      const paid = eroded.energy();
      // A tip whose next cells add no cost has no resistance, and cannot stop at any load.
      if ((paid >= target && best < Infinity) || best === 0)
        return { ...trials.outcome, factor: 1 / Math.sqrt(best) };
      if (nucleus) eroded.add(nucleus.slices);
      else this.extend(drives, ALONGSIDE_ON_PATH[eroded.body.mesh.dimension] * best, cells);
      const left = Math.floor((cells * (target - eroded.energy())) / (eroded.energy() - paid));
      cells = Math.min(Math.max(left || 1, 1), LONGEST.straight);
    }
    return { ...trials.outcome, factor: Infinity };
  }

  /** Each advance is longer than the last. One that ends in arrest, or ends a race, may have gone too far, and is made again. */
  private advanceTips(trials: Trials): void {
    const { eroded, pacing } = this;
    if (!trials.isSolved || pacing.pauses()) return;
    let drives = this.drives(trials, 1);
    for (let cells = 1; greatestRatio(drives) >= 1;) {
      const count = eroded.grown.length;
      this.extend(drives, Math.max(ALONGSIDE * greatestRatio(drives), 1), cells);
      if (!trials.solve()) return;
      let next = this.drives(trials, 1);
      if (cells === 1 && isKinking(drives) && greatestRatio(next) < 1) next = this.pastKink(trials, next);
      if (!trials.isSolved) return;
      if (pacing.mayHaveOverrun(next, cells)) {
        eroded.truncate(count);
        cells = Math.ceil(cells / 4);
      } else if (pacing.pauses()) return;
      else [drives, cells] = [next, pacing.nextAdvance(next, cells)];
    }
  }

  /**
   * While a kink lies within the ring from which G is taken, G comes out a few per cent low. So a crack that stops by
   * less than that is tried further on, and goes back unless it runs there.
   */
  private pastKink(trials: Trials, arrested: Drive[][]): Drive[][] {
    const { eroded } = this;
    const count = eroded.grown.length;
    let drives = arrested;
    for (let tries = 0; tries < PAST_KINK.tries && greatestRatio(drives) >= PAST_KINK.ratio; tries++) {
      if (!this.pacing.hasRoom(LONGEST.turning)) break;
      this.extend(drives, PAST_KINK.ratio, LONGEST.turning);
      if (!trials.solve()) return drives;
      drives = this.drives(trials, 1);
      if (greatestRatio(drives) >= 1) return drives;
    }
    if (eroded.grown.length === count) return arrested;
    eroded.truncate(count);
    return trials.solve() ? this.drives(trials, 1) : arrested;
  }

  private drives(trials: Trials, wanted: number): Drive[][] {
    const { criterion } = this;
    const drives = criterion.drives(trials.equilibrium, wanted);
    const least = Math.max(ALONGSIDE * greatestRatio(drives), wanted);
    return this.overshoot.removedFrom(drives, least, criterion.release, trials);
  }

  /** Moves the tips whose ratio is at least `least`: the leader by so many cells, and the last by one. */
  private extend(drives: readonly Drive[][], least: number, cells: number): void {
    const { eroded } = this;
    const { body, crack } = eroded;
    const spread = greatestRatio(drives) - least;
    for (const front of drives) {
      const moving = front.filter(({ ratio }) => ratio >= least);
      if (moving.length === 0) continue;
      const extensions = (most: number): Extension[] =>
        front.map(({ tip, kink, ratio }) => {
          const longest = Math.abs(kink) > TURNING ? Math.min(most, LONGEST.turning) : most;
          const length = 1 + (longest - 1) * ((ratio - least) / spread || 0);
          return { tip, kink, length: ratio >= least ? length * tip.cellSize : 0 };
        });
      // The resistance was that of the first cells. Tougher ones beyond them stop the crack.
      const first = new Set(crack.createExtensionSlices(extensions(1)).map(({ cell }) => cell));
      const toughest = Math.max(...moving.map((drive) => drive.toughest)) / least;
      const admits = (cell: number): boolean =>
        body.material(cell).Gc <= toughest && this.pacing.admits(cell, cells);
      eroded.add(crack.createExtensionSlices(extensions(cells), (cell) => first.has(cell) || admits(cell)));
    }
  }
}
