import { MemoryStorage } from '@eigenfracture/io';
import { formatError } from '@eigenfracture/report';
import { compare, toDirectoryName, redrawReport, type CompareOptions } from '@eigenfracture/run';
import { zipSync } from 'fflate';
import { CASE, RESULTS, SHARP_CRACK, type Files, type Services } from '../messages.js';

/** The options with which a comparison takes the runs that have ended. It has a reference only if one was run. */
function asRun(storage: MemoryStorage, models: readonly string[]): CompareOptions {
  return { storage, models, out: RESULTS, resume: true, reference: models.includes(SHARP_CRACK) };
}

/** A sentence for each model on how it differs from the sharp crack, and for that on what limits the comparison. */
export async function judge(files: Files, models: readonly string[]): ReturnType<Services['judge']> {
  const verdicts = new Map<string, string>();
  for await (const event of compare(CASE, { ...asRun(new MemoryStorage(files), models), report: false })) {
    if (event.type !== 'comparison' || !event.reference) continue;
    verdicts.set(event.reference.model, event.reference.caveats?.join(' ') ?? '');
    for (const { model, errors: { peak, dissipated, path } = {} } of event.rows) {
      const parts = [
        peak !== undefined && `peak ${formatError(peak)}`,
        dissipated !== undefined && `energy ${formatError(dissipated)}`,
        path !== undefined && `path within ${Number(path.toPrecision(2))}`,
      ].filter(Boolean);
      if (parts.length > 0) verdicts.set(model, `Against the sharp crack: ${parts.join(', ')}.`);
    }
  }
  return verdicts;
}

/**
 * Completes the runs' folders as the command does. If every run has ended, resuming their comparison takes no new
 * step, and writes its table and report. Runs that were stopped stay as they are, with a report of each.
 */
export async function pack(
  files: Files,
  models: readonly string[],
  isWhole: boolean,
): ReturnType<Services['pack']> {
  const storage = new MemoryStorage(files);
  const reports: string[] = [];
  if (isWhole) {
    for await (const event of compare(CASE, asRun(storage, models)))
      if (event.type === 'comparison') reports.push(`${RESULTS}/report.html`);
  } else {
    for (const directory of models.map((model) => `${RESULTS}/${toDirectoryName(model)}`))
      if (storage.getFileSize(`${directory}/summary.json`))
        reports.push(await redrawReport(directory, { storage }));
  }
  const contents = storage.listPaths().map((path) => [path, storage.read(path)]);
  return {
    zip: zipSync(Object.fromEntries(contents), { level: 1 }),
    report: reports.length > 0 ? storage.read(reports[0]) : undefined,
  };
}
