import { join } from 'node:path';
import { InputError } from '@eigenfracture/core';
import { ResultDirectory, suggestion } from '@eigenfracture/io';
import { allPairs, fitPair, scorePairs, type NamedPair, type PairScore } from '@eigenfracture/model-neural';
import type { OutputOptions, PluginOptions } from '../options.js';
import { pairNamed } from '../plugin/pairs.js';
import { install, type Installed } from '../plugins.js';
import { print, printNote } from '../terminal/messages.js';
import { Progress } from '../terminal/progress.js';
import { formatTable } from '../terminal/table.js';

export interface MollifierOptions extends OutputOptions, PluginOptions {
  readonly pairs?: readonly string[];
  readonly fit?: number | true;
}

const RECORD = 'mollifiers.json';

/** The `mollifiers` command. */
export async function runMollifiers(options: MollifierOptions): Promise<void> {
  const { out = join('results', 'mollifiers'), fit } = options;
  const installed = await install(options.plugin);
  const pairs = choosePairs(options.pairs, installed);
  const directory = new ResultDirectory(out, RECORD, options.report ? ['report.html'] : []);
  try {
    if (fit !== undefined) pairs.push(refitted(fit === true ? undefined : fit));
    const progress = new Progress();
    const scores = scorePairs(pairs, installed.shapes, (name, done) =>
      progress.show(`Scoring ${name}`, done),
    );
    progress.finish();
    print(`${scoreTable(scores.pairs)}\n`);

    // Only now are all the shapes known to be good, so that earlier results may go.
    if (directory.clear()) printNote(`Replacing the earlier scores in ${out}.`);
    directory.writeRecord({ status: 'running' });
    const drawn = featured(scores.pairs, installed);
    if (options.report) {
      const { mollifiersReport } = await import('@eigenfracture/report');
      directory.write('report.html', await mollifiersReport(scores, drawn));
    }
    directory.writeRecord({ status: 'done', ...scores, featured: drawn });
  } finally {
    directory.close();
  }
  print(options.report ? `Report: ${join(out, 'report.html')}` : `Results: ${join(out, RECORD)}`);
}

function choosePairs(names: readonly string[] | undefined, installed: Installed): NamedPair[] {
  const all = allPairs(installed.shapes);
  if (!names) return all;
  return [...new Set(['paper', ...names])].map((name) => {
    const pair = all.find((known) => known.name === name) ?? pairNamed(name, installed);
    if (pair) return { ...pair, name };
    const knownNames = all.map((known) => known.name);
    throw new InputError(`There is no pair "${name}". ${suggestion(name, knownNames, 'pairs')}`);
  });
}

function refitted(seed?: number): NamedPair {
  const progress = new Progress();
  const values = fitPair(seed, (done) => progress.show('Fitting', done));
  progress.finish();
  const mollifier = { use: 'fitted', ...values.mollifier };
  const activation = { use: 'fitted', ...values.activation };
  print(`mollifier: ${JSON.stringify(mollifier)}\nactivation: ${JSON.stringify(activation)}\n`);
  return { name: 'refitted', mollifier, activation };
}

function scoreTable(pairs: readonly PairScore[]): string {
  return formatTable(
    ['pair', 'worst error', 'best ε / h', 'rate', 'cost of one cell'],
    pairs
      .toSorted((a, b) => a.worstError - b.worstError)
      .map(({ name, worstError, epsilon, rate, shortCrackCost }) => [
        name,
        `${(100 * worstError).toFixed(1)} %`,
        epsilon.toFixed(1),
        rate.toFixed(2),
        shortCrackCost.toFixed(2),
      ]),
  );
}

/** The pairs to draw: all if they are few, or else some of each kind, with the best of each plug-in. */
function featured(pairs: readonly PairScore[], { offers }: Installed): string[] {
  if (pairs.length <= 7) return pairs.map(({ name }) => name);
  const ranked = pairs.toSorted((a, b) => a.worstError - b.worstError).map(({ name }) => name);
  const theirs = offers.flatMap(({ name }) => ranked.find((pair) => pair.split('+').includes(name)) ?? []);
  const usual = ['paper', 'fitted', 'refitted', 'ball+threshold', 'cone+ramp', 'ball+linear'];
  return [...new Set([...usual, ranked[0], ...theirs])].filter((name) => ranked.includes(name));
}
