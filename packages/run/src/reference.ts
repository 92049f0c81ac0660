import { joinPath } from '@eigenfracture/io';
import { griffith } from '@eigenfracture/model-griffith';
import type { RunEnded } from './events.js';
import { describeFailure } from './failure.js';
import type { Job } from './job.js';
import { createTask, runModel } from './run/run-model.js';

/** The sharp crack's run for a comparison, or why there is none. */
export interface Reference {
  readonly sharp?: { readonly ended: RunEnded; readonly folder: string };
  readonly noReference?: string;
}

/** Takes the sharp crack from among the results, or else runs it. Only an interruption is thrown. */
export async function referenceFor(
  job: Job,
  path: string,
  results: readonly RunEnded[],
  folders: readonly string[],
): Promise<Reference> {
  const listed = job.entries.findIndex(({ model }) => model.name === griffith.name);
  let folder = folders[listed] ?? 'reference';
  while (listed < 0 && folders.some((name) => name.toLowerCase() === folder)) folder += '_';
  try {
    const ended = results[listed] ?? (await runQuietly(job, joinPath(path, folder)));
    const hasResult = ended.run.steps.length > 0 || ended.status === 'runaway';
    return hasResult ? { sharp: { ended, folder } } : { noReference: ended.failure?.message };
  } catch (error) {
    const { kind, message } = describeFailure(error);
    if (kind === 'interrupted') throw error;
    return { noReference: message };
  }
}

/** With no events of its own, and no VTU files. */
function runQuietly(job: Job, path: string): Promise<RunEnded> {
  const quiet: Job = {
    ...job,
    options: { ...job.options, fields: false },
    note: () => undefined,
    emit: ({ type }) =>
      type === 'start' && job.note(`Running ${griffith.name}, a sharp crack, as the reference.`),
  };
  return runModel(createTask(quiet, { name: griffith.name, model: griffith(), definition: griffith }, path));
}
