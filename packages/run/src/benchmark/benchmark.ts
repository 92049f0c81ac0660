import { InputError, type Model, type ModelDefinition, type Problem } from '@eigenfracture/core';
import { joinPath, suggestion } from '@eigenfracture/io';
import { benchmarkReport, rankingOf, type Benchmark, type Score } from '@eigenfracture/report';
import { CommandDirectory } from '../command-directory.js';
import type { RunEvent } from '../events.js';
import { describeFailure } from '../failure.js';
import { builtInModels } from '../models.js';
import type { CaseOptions } from '../options.js';
import { REPORT } from '../run/summary.js';
import { streamEvents, type Session } from '../session.js';
import type { Specimen } from './specimen.js';
import { builtInSpecimens } from './specimens.js';
import { problemOf, Trial } from './trial.js';

export const BENCHMARK = 'benchmark.json';
/** In cells: the ε of a model whose default is a fixed number. */
const EPSILON = 1.5;

/** A model to be scored. What its options leave open it chooses on each specimen, as it would on a user's case. */
export interface BenchmarkModel {
  readonly name: string;
  readonly definition: ModelDefinition;
  readonly options?: Readonly<Record<string, unknown>>;
}

export interface BenchmarkOptions extends Pick<
  CaseOptions,
  'storage' | 'out' | 'report' | 'threads' | 'memory' | 'versions' | 'signal' | 'interruptible'
> {
  /** By default, the built-in models. */
  readonly models?: readonly BenchmarkModel[];
  /** Names of built-in specimens. By default, all. */
  readonly specimens?: readonly string[];
}

export interface Scored extends Score {
  readonly type: 'score';
}

export interface BenchmarkEnded extends Benchmark {
  readonly type: 'benchmark';
  /** The path of benchmark.json. */
  readonly record: string;
  readonly files: readonly string[];
}

/**
 * Scores models on specimens with known answers. A model that gives no answer on one gets a row that says why. Each
 * row is an event of the type `score`, and the last event is of the type `benchmark`.
 */
export function benchmark(
  options: BenchmarkOptions,
): AsyncGenerator<RunEvent | Scored | BenchmarkEnded, void, void> {
  return streamEvents<Scored | BenchmarkEnded>(options, async (session) => {
    const { out = joinPath('results', 'benchmark'), report, versions } = session.options;
    const {
      models = builtInModels.map((definition): BenchmarkModel => ({ name: definition.name, definition })),
    } = options;
    const chosen = selectSpecimens(options.specimens);
    for (const { definition, options: given } of models) definition(given);
    await CommandDirectory.withLock(session.options, { path: out, record: BENCHMARK }, async (directory) => {
      const rows: Score[] = [];
      for (const specimen of chosen) {
        const problem = await session.compute(() => problemOf(specimen));
        for (const model of models) {
          rows.push(await score(session, specimen, problem, model));
          session.emit({ type: 'score', ...rows[rows.length - 1] });
        }
      }
      const specimens = chosen.map(({ name, summary, source }) => ({ name, summary, source }));
      const result: Benchmark = { rows, ranking: rankingOf(rows), specimens };
      directory.clear();
      if (report) directory.write(REPORT, await benchmarkReport(result));
      directory.writeStatus('done', { ...result, versions });
      session.emit({ type: 'benchmark', ...result, record: directory.recordPath, files: directory.paths });
    });
  });
}

function selectSpecimens(names?: readonly string[]): Specimen[] {
  const all = builtInSpecimens();
  if (!names) return all;
  const knownNames = all.map(({ name }) => name);
  return names.map((name) => {
    if (knownNames.includes(name)) return all[knownNames.indexOf(name)];
    throw new InputError(`There is no specimen "${name}". ${suggestion(name, knownNames, 'specimens')}`);
  });
}

async function score(
  { compute, options: { threads, memory } }: Session<Scored>,
  specimen: Specimen,
  problem: Problem,
  model: BenchmarkModel,
): Promise<Score> {
  const { name, quantity, reference } = specimen;
  const warnings: string[] = [];
  let seconds = 0;
  const timed = <Result>(call: () => Result): Promise<Result> =>
    compute(() => {
      const start = performance.now();
      try {
        return call();
      } finally {
        seconds += (performance.now() - start) / 1000;
      }
    });
  const row = { specimen: name, model: model.name, quantity, reference, cells: problem.mesh.cellCount };
  try {
    const engine = { warn: (message: string) => void warnings.push(message), threads, memory };
    const trial = await timed(() => new Trial(specimen, problem, modelFor(model, specimen), engine));
    let value: number | undefined;
    while (value === undefined) value = await timed(() => trial.step());
    const { settings } = trial.simulation;
    return { ...row, value, error: value / reference - 1, seconds, settings, warnings };
  } catch (error) {
    const { kind, message } = describeFailure(error);
    if (kind === 'interrupted') throw error;
    return { ...row, value: null, error: null, seconds, failure: message, warnings };
  }
}

function modelFor({ definition, options }: BenchmarkModel, { h, values }: Specimen): Model {
  const model = definition(options);
  const { lengths = ['epsilon'], cells } = definition.convergence ?? {};
  const hasStrength = 'strength' in Object(values.material);
  if (cells && !hasStrength && lengths.every((name) => options?.[name] === undefined))
    return definition({ ...options, [lengths[0]]: cells * h });
  const isFixed = options?.epsilon === undefined && typeof model.options.epsilon === 'number';
  return isFixed ? definition({ ...options, epsilon: EPSILON * h }) : model;
}
