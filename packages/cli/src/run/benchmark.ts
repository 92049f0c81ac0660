import { InputError } from '@eigenfracture/core';
import { diskStorage, suggestion } from '@eigenfracture/io';
import { benchmark, type BenchmarkEnded, type BenchmarkModel } from '@eigenfracture/run';
import { breakable } from '../interrupt.js';
import { machineMemory } from '../machine.js';
import type { BenchmarkOptions } from '../options.js';
import { pairNamed } from '../plugin/pairs.js';
import { install, type Installed } from '../plugins.js';
import { formatDuration, formatNumber } from '../terminal/format.js';
import { print, printNote } from '../terminal/messages.js';
import { formatTable } from '../terminal/table.js';
import { packageVersions } from '../versions.js';
import { printRecord } from './run-case.js';

const percent = (share: number | null, plus = ''): string =>
  share === null ? '-' : `${share < 0 ? '' : plus}${(100 * share).toFixed(1)} %`;

/** The `benchmark` command. */
export async function runBenchmark(options: BenchmarkOptions): Promise<void> {
  const installed = await install(options.plugin);
  const names = options.models ?? new Set([...installed.models, ...installed.offers].map(({ name }) => name));
  const models = [...names].map((name) => contestantNamed(name, installed));
  const host = {
    storage: diskStorage,
    memory: machineMemory(),
    versions: packageVersions(),
    interruptible: breakable,
  };
  for await (const event of benchmark({ ...options, ...host, models })) {
    if (event.type === 'score') {
      const { specimen, model, error, failure, seconds } = event;
      printNote(
        `${specimen}, ${model}: ${failure ? `no answer. ${failure}` : percent(error, '+')} (${formatDuration(seconds)})`,
      );
    } else if (event.type !== 'benchmark') continue;
    else if (options.json) printRecord(event.record);
    else print(describeBenchmark(event));
  }
}

function contestantNamed(name: string, installed: Installed): BenchmarkModel {
  const { models, neural, phaseField, shapes, offers } = installed;
  const definition = models.find((model) => model.name === name);
  if (definition) return { name, definition };
  const pair = pairNamed(name, installed);
  if (pair) return { name, definition: neural, options: { ...pair } };
  const choices = name.split('+').map((part) => {
    const keys = ['variant', 'split', 'degradation', 'dissipation'] as const;
    const key = keys.find((one) => phaseField.options.shape[one].safeParse(part.trim()).success);
    if (key) return [key, part.trim()];
    const known = [
      ...[...models, ...offers].map((one) => one.name),
      ...Object.values(shapes).flatMap(Object.keys),
    ];
    throw new InputError(
      `There is no model "${name}". ${suggestion(part, [...new Set(known)], 'models and their parts')}`,
    );
  });
  return { name, definition: phaseField, options: Object.fromEntries(choices) };
}

function describeBenchmark({ rows, ranking, specimens, files }: BenchmarkEnded): string {
  const errors = formatTable(
    ['specimen', 'reference', ...ranking.map(({ model }) => model)],
    specimens.map(({ name }) => {
      const own = rows.filter(({ specimen }) => specimen === name);
      const errorOf = (model: string): string =>
        percent(own.find((row) => row.model === model)?.error ?? null, '+');
      return [name, formatNumber(own[0].reference), ...ranking.map(({ model }) => errorOf(model))];
    }),
  );
  const ranks = formatTable(
    ['model', 'median error', 'worst error', 'worst on', 'no answer', 'time'],
    ranking.map(({ model, median, worst, worstOn = '-', unanswered, seconds }) => [
      model,
      percent(median),
      percent(worst),
      worstOn,
      unanswered,
      formatDuration(seconds),
    ]),
  );
  return [errors, ranks, files.join('\n')].join('\n\n');
}
