import type { Body } from '../fem/body.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import type { CrackReport, Eigendeformation, Equilibrium, SerializedState } from '../fem/model.js';
import type { TipResult } from '../fem/results.js';
import { DamageRidge } from './damage-ridge.js';

interface NumberedTip {
  readonly tip: number;
  readonly crack: number;
  readonly position: Vector;
}

/** Reports the crack tips of any model, with tip numbers that are stable between steps. */
export class TipTracker {
  private ridge?: DamageRidge;
  private report?: CrackReport;
  private previousTips: NumberedTip[] = [];
  private tipCount = 0;

  constructor(
    private readonly body: Body,
    private readonly state: Eigendeformation,
  ) {}

  /** Must be called when the model's state has changed. */
  invalidate(): void {
    this.report = undefined;
  }

  getCrackGrowth(): number {
    return this.getReport().getCrackGrowth();
  }

  getTips(equilibrium?: Equilibrium): TipResult[] {
    const tips = this.getReport().getTips(equilibrium);
    const numbers = this.assignNumbers(tips.map(({ crack, position }) => ({ crack, position })));
    return tips
      .map(({ position, G, KI, KII, KIII }, k) => ({ tip: numbers[k], position, G, KI, KII, KIII }))
      .sort((a, b) => a.tip - b.tip);
  }

  save(): SerializedState {
    const rows = this.previousTips.flatMap(({ tip, crack, position }) => [tip, crack, ...position]);
    return {
      tips: Float64Array.from([this.tipCount, ...rows]),
      ...(this.ridge && { ridge: this.ridge.crack.serializeSlices() }),
    };
  }

  /** Checkpoint format 1 has neither array. The ridge is then recomputed from the damage. */
  restore({ tips, ridge }: SerializedState): void {
    this.tipCount = tips?.[0] ?? 0;
    for (let k = 1; k < (tips?.length ?? 0); k += 5)
      this.previousTips.push({ tip: tips[k], crack: tips[k + 1], position: vec.from(tips.subarray(k + 2)) });
    if (!ridge) return;
    const { crack } = (this.ridge = new DamageRidge(this.body, this.state));
    for (const slice of crack.deserializeSlices(ridge)) crack.add(slice);
  }

  private getReport(): CrackReport {
    const { body, state } = this;
    return (this.report ??=
      state.energyRelease?.() ?? (this.ridge ??= new DamageRidge(body, state)).update());
  }

  /** Greedy matching: pairs the previous and current tips of each crack in order of increasing distance. */
  private assignNumbers(tips: readonly Omit<NumberedTip, 'tip'>[]): number[] {
    const pairs = tips.flatMap(({ crack, position }, k) =>
      this.previousTips
        .filter((previous) => previous.crack === crack)
        .map((previous) => ({ k, tip: previous.tip, distance: vec.distance(previous.position, position) })),
    );
    const [numbers, usedNumbers] = [tips.map(() => 0), new Set<number>()];
    for (const { k, tip } of pairs.sort((a, b) => a.distance - b.distance)) {
      if (numbers[k] > 0 || usedNumbers.has(tip)) continue;
      usedNumbers.add((numbers[k] = tip));
    }
    this.previousTips = tips.map((tip, k) => ({ ...tip, tip: (numbers[k] ||= ++this.tipCount) }));
    return numbers;
  }
}
