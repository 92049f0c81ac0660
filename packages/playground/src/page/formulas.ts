import type { ShapeKind } from '../messages.js';
import { Assistant, Stopped } from './assistant.js';
import { byId, messageOf } from './dom.js';
import { valueIn } from './edits.js';
import { plot, strokeOf } from './plot.js';

const TITLES: Record<ShapeKind, string[]> = { mollifier: ['r', 'φ'], activation: ['s', 'f'] };
const KINDS = ['mollifier', 'activation'] as const;
const getInput = byId<HTMLInputElement>;

/** The neural model's mollifier and activation as formulas, each with its graph. */
export class Formulas {
  private readonly assistant = new Assistant();
  private isDrawing = false;
  private isOutdated = false;

  constructor(onUse: (formulas: Record<ShapeKind, string>) => void) {
    byId('formulas').addEventListener('toggle', () => this.draw());
    for (const kind of KINDS) getInput(kind).oninput = (): void => void this.draw();
    byId('use-formulas').onclick = (): void =>
      onUse({ mollifier: getInput('mollifier').value, activation: getInput('activation').value });
  }

  /** Takes the formulas that a case has. */
  readFrom(text: string): void {
    for (const kind of KINDS) {
      const formula = valueIn(text, 'models', 'neural', kind, 'shape');
      if (typeof formula === 'string' && document.activeElement !== getInput(kind))
        getInput(kind).value = formula;
    }
    void this.draw();
  }

  private async draw(): Promise<void> {
    this.isOutdated = true;
    if (this.isDrawing || !byId<HTMLDetailsElement>('formulas').open) return;
    this.isDrawing = true;
    while (this.isOutdated) {
      this.isOutdated = false;
      for (const kind of KINDS) await this.drawOne(kind);
    }
    this.isDrawing = false;
  }

  private async drawOne(kind: ShapeKind): Promise<void> {
    let fault = '';
    try {
      const points = await this.assistant.ask('shape', kind, getInput(kind).value);
      plot(byId(`${kind}-graph`), TITLES[kind], [{ points, stroke: strokeOf(0) }]);
    } catch (error) {
      if (!(error instanceof Stopped)) fault = messageOf(error);
    }
    byId(`${kind}-fault`).textContent = fault;
    getInput(kind).ariaInvalid = String(fault !== '');
  }
}
