import { join } from 'node:path';
import { ComputationError } from '@eigenfracture/core';
import { ResultDirectory } from '@eigenfracture/io';
import { runPanelStudy } from '@eigenfracture/study';
import { usableThreads } from '../machine.js';
import type { OutputOptions, PluginOptions } from '../options.js';
import { formatNumber } from '../terminal/format.js';
import { print, printNote } from '../terminal/messages.js';
import { Progress } from '../terminal/progress.js';
import { parseNumber, parseSettings } from './arguments.js';
import { chooseMethods } from './methods.js';
import { describeFailure, studyCsv, studyTables } from './tables.js';

export interface PanelOptions extends OutputOptions, PluginOptions {
  readonly meshes?: readonly number[];
  readonly models?: readonly string[];
  readonly epsilon?: string;
  readonly set?: readonly string[];
}

const RECORD = 'study.json';

/** The `panel` command. */
export async function runPanel(options: PanelOptions): Promise<void> {
  const { meshes, out = join('results', 'panel') } = options;
  const methods = await chooseMethods(options.models, options.plugin);
  const panel = parseSettings(options.set ?? []);
  const epsilon = options.epsilon === undefined ? undefined : parseNumber(options.epsilon, '--epsilon');

  const progress = new Progress();
  let claimed = false;
  const { study, cracks } = runPanelStudy(methods, {
    panel,
    meshes,
    epsilon,
    threads: usableThreads(options),
    onProgress({ model, n, epsilon, fractionDone }) {
      // Only now is the input known to be good, so that earlier results may go.
      if (!claimed) claimDirectory(out, options.report);
      claimed = true;
      progress.show(`${model}, ${n} × ${n} cells, ε = ${formatNumber(epsilon, 3)}`, fractionDone);
    },
  });
  progress.finish();

  const record = { ...study, status: study.failures.length > 0 ? 'failed' : 'done' };
  const save = (files: Record<string, string>): void => {
    const directory = new ResultDirectory(out, RECORD, Object.keys(files));
    directory.writeRecord(record);
    for (const [name, content] of Object.entries(files)) directory.write(name, content);
  };
  const table = { 'study.csv': studyCsv(study) };
  save(table);
  if (study.rows.length > 0) print(`${studyTables(study)}\n`);
  if (options.report) {
    const { panelReport } = await import('@eigenfracture/report');
    const { html, figures } = await panelReport(study, cracks);
    save({ ...table, 'report.html': html, ...figures });
  }
  print(options.report ? `Report: ${join(out, 'report.html')}` : `Results: ${join(out, RECORD)}`);
  if (study.failures.length > 0) throw new ComputationError(study.failures.map(describeFailure).join('\n'));
}

function claimDirectory(path: string, report: boolean): void {
  const directory = new ResultDirectory(path, RECORD, report ? ['study.csv', 'report.html'] : ['study.csv']);
  if (directory.clear()) printNote(`Replacing the earlier study in ${path}.`);
  directory.writeRecord({ status: 'running' });
}
