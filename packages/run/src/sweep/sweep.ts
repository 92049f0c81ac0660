import { InputError } from '@eigenfracture/core';
import { joinPath, readRecord, type DirectoryRecord } from '@eigenfracture/io';
import { sweepRates, sweepReport } from '@eigenfracture/report';
import { CommandDirectory } from '../command-directory.js';
import type { SweepEvent, SweepGathered } from '../events.js';
import type { Failure } from '../failure.js';
import { getOutputDirectory, getTitle } from '../job.js';
import type { CaseOptions } from '../options.js';
import { formatChanges } from '../run/identity.js';
import { REPORT } from '../run/summary.js';
import { streamEvents, type Session } from '../session.js';
import { formatCount } from '../format.js';
import { inTurn } from './in-turn.js';
import { LOGS, planTasks, type Task } from './plan.js';
import { rowOf, sweepCsv } from './rows.js';
import type { Jobs, Scheduler } from './scheduler.js';
import { stateOf, type State } from './state.js';
import { parseVariables, type Variable } from './variables.js';

export const SWEEP = 'sweep.json';
const TABLE = 'sweep.csv';
const MOST_LISTED = 10;
const MOST_NAMED = 5;

export interface SweepOptions extends CaseOptions {
  /** Each is `path=a,b,c`. */
  readonly vary: readonly string[];
  readonly model?: string;
  /** Only collect the results so far. */
  readonly gather?: boolean;
  /** By default the runs take place here, one after another, and yield their events. */
  readonly scheduler?: Scheduler;
}

/**
 * Runs every combination of some values of the case in `file`. Every call launches what is missing, and then gathers
 * all that there is, in a last event of the type `sweep`.
 */
export function sweep(file: string, options: SweepOptions): AsyncGenerator<SweepEvent, void, void> {
  return streamEvents<SweepGathered>(options, async (session) => {
    const variables = parseVariables(options.vary);
    const out = getOutputDirectory(file, options, 'sweep');
    const tasks = await planTasks(session, file, variables, options.model, out);
    const scheduler = options.scheduler ?? inTurn(session, file);
    const layout = { path: out, record: SWEEP, files: [TABLE], caseFile: file };
    await CommandDirectory.withLock(session.options, layout, (directory) =>
      new SweepCall(session, file, variables, tasks, directory, scheduler).complete(options.gather),
    );
  });
}

class SweepCall {
  private readonly earlier?: Partial<DirectoryRecord> & { variables?: unknown; jobs?: Jobs };
  private jobs: Jobs;

  constructor(
    private readonly session: Session<SweepGathered>,
    private readonly file: string,
    private readonly variables: readonly Variable[],
    private readonly tasks: readonly Task[],
    private readonly directory: CommandDirectory,
    private readonly scheduler: Scheduler,
  ) {
    this.earlier = readRecord(directory.recordPath, session.options.storage);
    this.jobs = scheduler.stillQueued?.(this.earlier?.jobs ?? {}) ?? {};
  }

  async complete(onlyGather = false): Promise<void> {
    const { tasks, directory, earlier } = this;
    const { note, emit } = this.session;
    const states = tasks.map((task) => this.stateOf(task));
    this.checkChanges(states);
    const isUnderWay = (task: Task, { status }: State): boolean =>
      task.name in this.jobs || (Boolean(this.scheduler.isQueue) && status === 'running');
    const missing = tasks.filter((task, i) => !states[i].isSettled && !isUnderWay(task, states[i]));
    const settled = states.filter(({ isSettled }) => isSettled).length;
    const underWay = tasks.length - settled - missing.length;
    note(
      `${this.file}: ${formatCount(tasks.length, 'run')}, ${missing.length} missing${underWay > 0 ? `, ${underWay} under way` : ''}`,
    );
    for (const task of tasks)
      if (task.refusal) emit({ type: 'warning', message: `${this.label(task)} cannot run: ${task.refusal}` });

    if (directory.clear() && JSON.stringify(earlier?.variables) !== JSON.stringify(this.variables)) {
      note(`Replacing the table and report of other values in ${directory.path}. Their run folders stay.`);
    }
    this.writeRecord('running');
    try {
      if (!onlyGather && missing.length > 0) await this.launch(missing);
    } finally {
      await this.gather();
    }
  }

  private checkChanges(states: readonly State[]): void {
    const index = states.findIndex(({ changes }) => changes?.length);
    if (index < 0 || this.session.options.force) return;
    throw new InputError(
      `${this.tasks[index].folder} holds a run with other values. This changed: ${formatChanges(states[index].changes ?? [])}. ` +
        'Choose another --out, or add --force to replace such runs.',
    );
  }

  private async launch(missing: readonly Task[]): Promise<void> {
    const { note, compute, options } = this.session;
    const logs = joinPath(this.directory.path, LOGS);
    await compute(() => options.storage.makeDirectory(logs));
    let ended = 0;
    await this.scheduler.launch({
      runs: missing.flatMap(({ valid }) => valid?.run ?? []),
      logs,
      onEnd: ({ name }) => {
        const [task] = missing.filter((other) => other.name === name);
        note(`run ${++ended}/${missing.length}, ${this.label(task)}: ${this.stateOf(task).status}`);
      },
      onQueued: (jobs) => {
        this.jobs = { ...this.jobs, ...jobs };
        this.writeRecord('running');
      },
    });
  }

  private async gather(): Promise<void> {
    const { tasks, directory } = this;
    const { options, emit, note } = this.session;
    const states = tasks.map((task) => this.stateOf(task));
    const rows = tasks.map((task, i) => rowOf(task, states[i]));
    const variables = this.variables.map(({ path }) => path);
    const table = { title: getTitle(this.file), variables, rows };
    const rates = sweepRates(table);
    directory.write(TABLE, sweepCsv(table));
    if (options.report) directory.write(REPORT, await sweepReport(table));
    const isDone = states.every(({ status }) => status === 'done');
    this.writeRecord(isDone ? 'done' : states.some(hasFailed) ? 'failed' : 'unfinished', { rows, rates });

    this.passOnWarnings(states);
    if (states.some(({ status }) => status === 'queued' || status === 'running'))
      note('When the runs have ended, the same command gathers them, and sends again any that are missing.');
    emit({ type: 'sweep', variables, rows, rates, files: directory.paths, failure: this.failureOf(states) });
  }

  /** Each warning once, with the runs that gave it. */
  private passOnWarnings(states: readonly State[]): void {
    const { tasks } = this;
    const { emit } = this.session;
    const warningsOf = states.map(({ summary }) => summary?.warnings ?? []);
    const warnings = [...new Set(warningsOf.flat())];
    for (const warning of warnings.slice(0, MOST_LISTED)) {
      const labels = tasks.filter((_, i) => warningsOf[i].includes(warning)).map((task) => this.label(task));
      const more = labels.length > MOST_NAMED ? `; and ${labels.length - MOST_NAMED} more` : '';
      const named = labels.slice(0, MOST_NAMED).join('; ') + more;
      emit({ type: 'warning', message: `In ${formatCount(labels.length, 'run')} (${named}): ${warning}` });
    }
    if (warnings.length > MOST_LISTED)
      emit({
        type: 'warning',
        message: `${SWEEP} has ${warnings.length - MOST_LISTED} more, with each run.`,
      });
  }

  /** Runs that a queue has yet to finish are no fault of the call that sends them. */
  private failureOf(states: readonly State[]): Failure | undefined {
    const { tasks } = this;
    const faults = states.flatMap((state, i) => {
      const { status, failure } = state;
      if (this.scheduler.isQueue ? !hasFailed(state) : status === 'done') return [];
      return [`${this.label(tasks[i])}: ${status}${failure ? `. ${failure}` : ''}`];
    });
    if (faults.length === 0) return undefined;
    const lines = [
      `${faults.length} of ${formatCount(tasks.length, 'run')} gave no full result.`,
      ...faults.slice(0, MOST_LISTED),
    ];
    return {
      kind: tasks.some(({ refusal }) => refusal) ? 'input' : 'computation',
      message: lines.join('\n'),
    };
  }

  private stateOf(task: Task): State {
    return stateOf(task, this.session.options, task.name in this.jobs);
  }

  private label({ values }: Task): string {
    return this.variables.map(({ path }, i) => `${path}=${values[i]}`).join(' ');
  }

  private writeRecord(status: string, results?: object): void {
    this.directory.writeStatus(status, { variables: this.variables, jobs: this.jobs, ...results });
  }
}

function hasFailed({ status }: State): boolean {
  return ['not-converged', 'runaway', 'failed', 'refused'].includes(status);
}
