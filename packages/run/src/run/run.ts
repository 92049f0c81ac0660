import type { RunEnded, RunEvent } from '../events.js';
import { selectNamedOrFirst, getOutputDirectory, prepareJob } from '../job.js';
import type { CaseOptions } from '../options.js';
import { streamEvents, type Session } from '../session.js';
import { createTask, runModel } from './run-model.js';

export interface RunOptions extends CaseOptions {
  /** An entry of the case's models, or one of `definitions`. By default, the first entry. */
  readonly model?: string;
}

/**
 * Runs one model on the case in `file`, and writes its folder. The last event is of the type `run`, also if a step
 * failed. Bad input that shows by the first step is thrown, as are an interruption and a full disk.
 */
export function run(file: string, options: RunOptions): AsyncGenerator<RunEvent, void, void> {
  return streamEvents<never>(options, (session) => runCase(session, file, options.model));
}

export async function runCase(session: Session, file: string, model: string | undefined): Promise<RunEnded> {
  const job = await prepareJob(session, file, selectNamedOrFirst(model));
  const [entry] = job.entries;
  const ended = await runModel(createTask(job, entry, getOutputDirectory(file, job.options, entry.name)));
  session.emit(ended);
  return ended;
}
