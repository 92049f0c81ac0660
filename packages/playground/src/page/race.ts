import type { Curve, Files, RunNews, Services } from '../messages.js';
import { askOnce, Assistant, Stopped } from './assistant.js';
import { byId, element, messageOf, shape, showSvg } from './dom.js';
import { plot, REFERENCE, strokeOf, type Stroke } from './plot.js';

/** One model's worker, and its part of the page. */
class Lane {
  readonly assistant: Assistant;
  readonly card: HTMLElement;
  curve?: Curve;
  readonly verdict = element('p', { className: 'note verdict' });
  private readonly status = element('span', { className: 'state' }, 'Starting');
  private readonly bar = element('progress', { value: 0, ariaLabel: 'Progress' });
  private readonly image: HTMLImageElement;
  private readonly remarks = element('ul', { className: 'remarks' });

  constructor(
    readonly model: string,
    readonly stroke: Stroke,
    title: string,
    onNews: (news: RunNews) => void,
  ) {
    const key = shape('svg', { viewBox: '0 0 30 10', 'aria-hidden': 'true' });
    key.append(shape('path', { d: 'M0 5h30', 'stroke-width': 2.5, ...stroke }));
    this.image = element('img', { alt: `The damage of ${model}`, hidden: true });
    const heading = element('h3', {}, key, title);
    this.card = element(
      'article',
      {},
      heading,
      this.status,
      this.bar,
      this.verdict,
      this.image,
      this.remarks,
    );
    this.assistant = new Assistant((news) => {
      this.show(news);
      onNews(news);
    });
  }

  /** Resolves to whether the run came to its own end. */
  async run(files: Files): Promise<boolean> {
    try {
      const failure = await this.assistant.ask('run', files, this.model);
      if (failure) this.remarks.append(element('li', { className: 'error' }, failure));
      return true;
    } catch (error) {
      const isStopped = error instanceof Stopped;
      this.status.textContent = isStopped ? `Stopped. ${this.status.textContent}` : 'Could not run';
      if (!isStopped) this.remarks.append(element('li', { className: 'error' }, messageOf(error)));
      return !isStopped;
    } finally {
      this.assistant.stop();
      this.bar.hidden = true;
    }
  }

  private show({ status, progress, curve, picture, warnings }: RunNews): void {
    this.status.textContent = status;
    this.bar.value = progress;
    this.curve = curve;
    if (picture) showSvg(this.image, picture);
    this.image.hidden &&= !picture;
    this.remarks.replaceChildren(
      ...warnings.map((warning) => element('li', { className: 'warning' }, warning)),
    );
  }
}

/** Models on one case, side by side, each in a worker of its own. */
export class Race {
  /** Resolves to whether every run came to its own end. */
  readonly ended: Promise<boolean>;
  private readonly files: Record<string, Uint8Array>;
  private readonly lanes: Lane[];
  private packed?: ReturnType<Services['pack']>;
  private frame = 0;

  constructor(input: Files, models: readonly string[], reference?: string) {
    this.files = { ...input };
    const onNews = ({ files }: RunNews): void => {
      Object.assign(this.files, files);
      cancelAnimationFrame(this.frame);
      this.frame = requestAnimationFrame(() => this.drawCurves());
    };
    this.lanes = models.map((model, i) =>
      model === reference
        ? new Lane(model, REFERENCE, `${model} (the sharp crack)`, onNews)
        : new Lane(model, strokeOf(i), model, onNews),
    );
    byId('lanes').replaceChildren(...this.lanes.map(({ card }) => card));
    byId('results').hidden = false;
    this.drawCurves();
    this.ended = Promise.all(this.lanes.map((lane) => lane.run(input))).then((ends) => ends.every(Boolean));
    if (reference && models.includes(reference) && models.length > 1) void this.judge(models);
  }

  private async judge(models: readonly string[]): Promise<void> {
    if (!(await this.ended)) return;
    const verdicts = await askOnce('judge', this.files, models).catch(
      (error: unknown) => new Map([[models[0], `No errors could be found. ${messageOf(error)}`]]),
    );
    for (const { model, verdict } of this.lanes) verdict.textContent = verdicts.get(model) ?? '';
  }

  stop(): void {
    for (const { assistant } of this.lanes) assistant.stop();
  }

  /** The case as it was run, with its results. */
  async pack(): ReturnType<Services['pack']> {
    const isWhole = await this.ended;
    const models = this.lanes.map(({ model }) => model);
    return (this.packed ??= askOnce('pack', this.files, models, isWhole));
  }

  /** Only curves of the same columns share axes. */
  private drawCurves(): void {
    const titles = this.lanes.find(({ curve }) => curve)?.curve?.titles ?? ['displacement', 'force'];
    const lines = this.lanes.flatMap(({ curve, stroke }) =>
      String(curve?.titles) === String(titles) && curve ? { points: curve.points, stroke } : [],
    );
    plot(byId('curves'), titles, lines);
  }
}
