import { InputError, Schedule, type Stage } from '@eigenfracture/core';
import { joinPath, parseHistory, readRecord, type FileStorage } from '@eigenfracture/io';
import type { Entry, Job } from '../job.js';
import type { CaseOptions } from '../options.js';
import { formatCount } from '../format.js';
import { CHECKPOINT, readRunCheckpoint, type RunCheckpoint } from './checkpoints.js';
import { findChanges, haveSameSteps, formatChanges, migrateIdentity, type Identity } from './identity.js';
import { extendRanges, isSameRelease } from './releases.js';
import { HISTORY, isUnfinished, readSummary, SUMMARY, TIPS, type Summary } from './summary.js';

const RESTART_HINT = 'Choose another --out, or add --force to start again here.';

/** One model of a job, and its output directory. */
export interface ModelTask {
  readonly job: Job;
  readonly entry: Entry;
  readonly identity: Identity;
  readonly path: string;
}

/** What a run does with the results that exist in its directory. */
export interface ResumePlan {
  /** Present if it resumes them. Otherwise it replaces them. */
  readonly checkpoint?: RunCheckpoint;
  /** How it differs from those that it replaces. */
  readonly changes: readonly string[];
}

/** Applies the rules for `--resume` and `--force`, and throws if the results must stay. It changes nothing. */
export function planResume(task: ModelTask): ResumePlan {
  const { job, entry, identity, path } = task;
  const { resume, force, storage } = job.options;
  const previous = readSummary(path, storage);
  if (!previous) return { changes: [] };
  const changes = findChanges(migrateIdentity(previous, entry), identity);
  try {
    if (resume) {
      const checkpoint = readResumableCheckpoint(task, changes);
      if (checkpoint) return { checkpoint, changes };
    } else checkReplaceable(task, previous, changes);
  } catch (error) {
    if (!force || !(error instanceof InputError)) throw error;
  }
  return { changes: haveSameSteps(previous, identity) ? changes : [...changes, 'the steps'] };
}

/**
 * The values that another release chose for options that the case leaves unset, such as ε. A resumed run keeps
 * them, as this release may choose others, and the later steps would then belong to another model.
 */
export function getInheritedSettings(task: ModelTask): Record<string, number> {
  const { job, entry, path } = task;
  const { resume, storage, versions } = job.options;
  const previous = resume ? readSummary(path, storage) : undefined;
  const releases = previous ? [previous, ...(previous.computedBy ?? [])] : [];
  if (releases.every((release) => isSameRelease(release.versions, versions))) return {};
  if (!planResume(task).checkpoint) return {};
  const schema = entry.definition.options;
  const inherited: Record<string, number> = {};
  for (const [key, value] of Object.entries(previous?.model.settings ?? {})) {
    const isUnset = Object.hasOwn(schema.shape, key) && entry.model.options[key] === undefined;
    // Two settings may be equivalent, such as ℓ = 2ε, and the model then accepts only one of them.
    const options = { ...entry.model.options, ...inherited, [key]: value };
    if (typeof value === 'number' && isUnset && schema.safeParse(options).success) inherited[key] = value;
  }
  return inherited;
}

/** Throws if the directory's comparison or sweep record belongs to another case. */
export function checkSameCase(file: string, path: string, record: string, options: CaseOptions): void {
  const { storage, force } = options;
  const { caseFile, casePath } = readRecord<Summary>(joinPath(path, record), storage) ?? {};
  // A case file that no longer exists has been moved, and each of its runs is still checked.
  const isOther =
    casePath !== undefined &&
    casePath !== storage.getRelativePath(path, file) &&
    storage.getFileSize(joinPath(path, casePath)) !== undefined;
  if (isOther && !force) throw createConflictError(path, `case: ${caseFile}`);
}

function createConflictError(path: string, description: string): InputError {
  return new InputError(
    `${path} holds the results of another ${description}. Choose another --out, or add --force to replace them.`,
  );
}

/** Copies the small files of a run that is about to be replaced by a different one. Returns the pattern of the copies' paths. */
export function archiveResults(path: string, storage: FileStorage): string {
  const directory = joinPath(path, 'replaced');
  storage.makeDirectory(directory);
  let number = 1;
  while (storage.getFileSize(joinPath(directory, `${number}-${SUMMARY}`)) !== undefined) number++;
  for (const name of [HISTORY, SUMMARY]) {
    const content = storage.read(joinPath(path, name));
    if (content) storage.write(joinPath(directory, `${number}-${name}`), [content]);
  }
  return joinPath(directory, `${number}-*`);
}

/** Undefined if the run was stopped before its first checkpoint. */
function readResumableCheckpoint(
  { job, entry, identity, path }: ModelTask,
  changes: readonly string[],
): RunCheckpoint | undefined {
  const { storage } = job.options;
  const createError = (reason: string): InputError =>
    new InputError(`Cannot resume the run in ${path}. ${reason} ${RESTART_HINT}`);
  if (changes.length > 0)
    throw createError(`Only steps may be added, but this changed: ${formatChanges(changes)}.`);
  const file = joinPath(path, CHECKPOINT);
  if (storage.getFileSize(file) === undefined) return undefined;
  let checkpoint: RunCheckpoint;
  try {
    checkpoint = readRunCheckpoint(file, storage);
  } catch (error) {
    throw error instanceof InputError ? createError(error.message) : error;
  }
  if (findChanges(migrateIdentity(checkpoint.identity, entry), identity).length > 0)
    throw createError(`${file} is another run's.`);
  if (!isSameRelease(checkpoint.versions, job.options.versions))
    checkpoint = appendLaterRows(checkpoint, path, storage);
  const mismatch = findStepMismatch(checkpoint, job);
  if (mismatch !== undefined) throw createError(mismatch);
  return checkpoint;
}

/** A killed run has rows after its checkpoint. This release cannot repeat another's, so they count as completed. */
function appendLaterRows(checkpoint: RunCheckpoint, path: string, storage: FileStorage): RunCheckpoint {
  const [history, tips] = [HISTORY, TIPS].map((name) => storage.read(joinPath(path, name)));
  const later = history ? parseHistory(history, tips).slice(checkpoint.steps.length) : [];
  const steps = [...checkpoint.steps, ...later];
  const computedBy = extendRanges(checkpoint.computedBy, steps.length, checkpoint.versions);
  return { ...checkpoint, steps, computedBy };
}

/** Describes the first completed step that differs from the case's. Undefined if none does. */
function findStepMismatch({ steps, identity }: RunCheckpoint, { userCase }: Job): string | undefined {
  const [stored, current] = [new Schedule(identity.case.steps as Stage[]), new Schedule(userCase.stages)];
  const describeStep = (load?: number, stepCount?: number): string =>
    load === undefined ? `on a path of about ${stepCount} steps` : `at t = ${load}`;
  for (const step of steps) {
    if (!current.next)
      return `It has taken ${formatCount(steps.length, 'step')}, and the case now has only ${current.completedCount}.`;
    const isOnPath = stored.next && stored.next.load === undefined;
    const expected = describeStep(isOnPath ? undefined : step.t, stored.next?.driver.stepCount);
    const actual = describeStep(current.next.load, current.next.driver.stepCount);
    if (expected !== actual) {
      return (
        `The steps changed: step ${current.completedCount + 1} was taken ${expected}, and is now ${actual}. ` +
        'Add steps as a new ramp at the end of "steps".'
      );
    }
    stored.record(step);
    current.record(step);
  }
  return undefined;
}

function checkReplaceable(
  { job, identity, path }: ModelTask,
  previous: Summary,
  changes: readonly string[],
): void {
  const { storage } = job.options;
  const { model } = identity;
  if (isUnfinished(previous.status) && storage.getFileSize(joinPath(path, CHECKPOINT)) !== undefined) {
    const unless = changes.length > 0 ? ` with its own values (this changed: ${formatChanges(changes)})` : '';
    throw new InputError(
      `${path} holds an unfinished run. Add --resume to continue it${unless}. ${RESTART_HINT}`,
    );
  }
  if (changes.length === 0) return;
  const isSameCase = previous.casePath === storage.getRelativePath(path, job.userCase.file);
  if (isSameCase && previous.model.name === model.name && previous.model.use === model.use) return;
  throw createConflictError(
    path,
    `${isSameCase ? 'model' : 'case'}: ${previous.model.name} on ${previous.caseFile}`,
  );
}
