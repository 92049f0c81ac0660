import type { Point } from '../chart/chart.js';
import { markup, type Markup, type Content } from '../page/markup.js';
import type { Run } from './run.js';

/** Puts a slider over `content`, which scrubs through its frames. Without script, the last ones show. */
export function withScrubber(runs: readonly Run[], content: Content): Content {
  const recorded = runs.flatMap(({ cracks }) => cracks.map(({ index }) => index));
  const indices = [...new Set(recorded)].sort((a, b) => a - b);
  const last = indices.length - 1;
  if (last < 1) return content;
  return markup`<label class="scrubber" data-indices="${indices.join(' ')}" hidden>Drag through the steps
<input type="range" min="0" max="${last}" value="${last}"><output></output></label>
${content}`;
}

/** One frame for each recorded crack of the run, which shows until the next one's step. */
export function frames({ cracks }: Run, tag: 'div' | 'g', contents: readonly Content[]): Markup[] {
  return cracks.map(({ index }, k) => {
    const next = cracks.at(k + 1);
    const range = markup`data-from="${k === 0 ? 0 : index}" data-until="${next?.index ?? Infinity}"`;
    return markup`<${tag} ${range}${next && ' hidden'}>${contents[k]}</${tag}>`;
  });
}

/** Dots on a chart that follow the slider. */
export function markers(run: Run, colour: string, placeOf: (index: number) => Point | undefined): Markup[] {
  const dots = run.cracks.map(({ index }) => {
    const at = placeOf(index);
    if (!at?.every(Number.isFinite)) return undefined;
    return markup`<circle cx="${at[0].toFixed(1)}" cy="${at[1].toFixed(1)}" r="5.5" fill="${colour}" stroke="white" stroke-width="1.5"/>`;
  });
  return frames(run, 'g', dots);
}
