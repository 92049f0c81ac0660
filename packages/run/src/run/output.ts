import { Schedule, type Simulation } from '@eigenfracture/core';
import { countFields, joinPath, ResultDirectory, type RecordedStep } from '@eigenfracture/io';
import { runReport, sketchOf, type Run } from '@eigenfracture/report';
import { followsPath } from '../job.js';
import { CHECKPOINT, CheckpointWriter, type RunCheckpoint } from './checkpoints.js';
import { formatChanges } from './identity.js';
import type { Status } from './metrics.js';
import { extendRanges, findLastForeignStep, type ReleaseRange } from './releases.js';
import { archiveResults, planResume, type ModelTask, type ResumePlan } from './resume.js';
import { SnapshotStore } from './snapshot-store.js';
import type { StepRecord, StepWriter } from './step-record.js';
import { createFieldWriter, createSnapshotWriter, createTableWriter } from './step-writers.js';
import { createSummary, getRequestedFiles, REPORT, SUMMARY, TIPS, type Summary } from './summary.js';

/** The number of field files that a run reserves if its step count is not known in advance. */
const MAX_FIELD_FILES = 1_000_000;
/** A runaway step is stored if it increased the damage by more than this anywhere. */
const MIN_RUNAWAY_DAMAGE = 0.01;

interface StartedTask extends ModelTask {
  /** `mesh` and `damage` are read before the first step. */
  readonly simulation: Pick<Simulation, 'settings' | 'initialFracture' | 'mesh' | 'damage'>;
  /** The job's, followed by those of the run. */
  readonly warnings: readonly string[];
  /** From `performance.now`. */
  readonly startTime: number;
}

type Writers = Readonly<Record<'fields' | 'tables' | 'snapshots', StepWriter>>;

/** The directory of one run. It is locked at once, but previous results stay until there is something to write. */
export class RunOutput implements StepWriter {
  readonly steps: RecordedStep[];
  readonly snapshots: SnapshotStore;
  /** That of the run which this one resumes. */
  readonly previous?: RunCheckpoint;
  /** The last step that another release computed, or 0. The rows up to it are never changed. */
  readonly lastForeignStep: number;
  private readonly directory: ResultDirectory;
  private readonly changes: ResumePlan['changes'];
  private readonly checkpoints: CheckpointWriter;
  /** The number of leading steps whose field files are not to be written. */
  private readonly storedFieldCount: number;
  private writers?: Writers;
  private solveSeconds: number;

  constructor(
    private readonly task: StartedTask,
    private readonly beforeWriting?: () => void,
  ) {
    const { job, path, simulation } = task;
    const { storage, versions } = job.options;
    const { problem, steps: loads } = job.userCase;
    const ownedFiles = [...getRequestedFiles(job.options), TIPS, CHECKPOINT];
    const lastStep = followsPath(job.userCase) ? MAX_FIELD_FILES : loads.length;
    this.directory = new ResultDirectory(path, SUMMARY, ownedFiles, lastStep, storage);
    try {
      ({ checkpoint: this.previous, changes: this.changes } = planResume(task));
    } catch (error) {
      this.close();
      throw error;
    }
    const { previous } = this;
    this.steps = [...(previous?.steps ?? [])];
    const mesh = (problem.adapt && previous?.mesh) || simulation.mesh;
    const initialDamage = previous?.initialDamage ?? simulation.damage();
    this.snapshots = new SnapshotStore({ mesh, initialDamage, sketch: sketchOf(problem, loads) }, previous);
    this.solveSeconds = previous?.seconds.solve ?? 0;
    this.lastForeignStep = findLastForeignStep(previous?.computedBy ?? [], versions);
    // Missing fields require repeating the steps, and those of another release cannot be repeated.
    this.storedFieldCount =
      this.lastForeignStep > 0 ? this.steps.length : countFields(path, this.steps.length, storage);
    const state = this.lacksFields(previous?.state?.step ?? 0) ? undefined : previous?.state;
    const checkpointPath = joinPath(path, CHECKPOINT);
    this.checkpoints = new CheckpointWriter(checkpointPath, storage, () => this.describeRun(), state);
  }

  /** The state from which the simulation can start. Stored steps after it are repeated. */
  get state(): RunCheckpoint['state'] {
    return this.checkpoints.state;
  }

  get hasWritten(): boolean {
    return this.writers !== undefined;
  }

  /** The files to show to the user. */
  get paths(): string[] {
    const [history, ...others] = getRequestedFiles(this.task.job.options);
    const tips = this.steps.some((step) => step.tips?.length) ? [TIPS] : [];
    return [SUMMARY, history, ...tips, ...others].map((name) => joinPath(this.directory.path, name));
  }

  /** At the last stored step. */
  getSchedule(): Schedule {
    return new Schedule(this.task.job.userCase.stages, this.steps);
  }

  lacksFields(step: number): boolean {
    return this.task.job.options.fields && this.storedFieldCount < step;
  }

  write(record: StepRecord): void {
    if (record.isRepeated && !this.lacksFields(record.step)) return;
    const { fields, tables, snapshots } = (this.writers ??= this.open());
    this.directory.checkLock();
    for (const writer of [fields, tables]) writer.write(record);
    // A step counts as stored once its files are written.
    if (!record.isRepeated) {
      this.steps.push(record.result);
      this.solveSeconds += record.solveSeconds;
    }
    snapshots.write(record);
    if (record.step === this.steps.length) this.checkpoints.write(record);
  }

  /** Stores the crack of a step without equilibrium, if it grew. The displacement and the stress are NaN. */
  writeRunaway(record: StepRecord): void {
    const { result, startMesh, mesh, damage } = record;
    for (const target of [startMesh, mesh]) this.snapshots.transferToMesh(target);
    const { cracks, initialDamage } = this.snapshots.contents;
    const previousDamage = (cracks.at(-1)?.damage ?? initialDamage)?.values ?? [];
    if (!damage.values.some((value, i) => value - previousDamage[i] > MIN_RUNAWAY_DAMAGE)) return;
    const writers = (this.writers ??= this.open());
    this.snapshots.runaway = { t: result.t, damage };
    const [displacement, stress] = [mesh.coordinates.length, 6 * mesh.cellCount].map((length) =>
      new Float64Array(length).fill(NaN),
    );
    writers.fields.write({ ...record, getFields: () => ({ damage, displacement, stress }) });
  }

  /** For a run that stopped during a step. The state remains that of the last checkpoint. */
  flushCheckpoint(): void {
    // Ctrl-C may have arrived between storing a step and storing its crack.
    const { cracks, runaway } = this.snapshots.contents;
    if (!runaway && cracks.at(-1)?.index !== this.steps.length - 1) return;
    this.directory.checkLock();
    this.checkpoints.flush();
  }

  /** The summary is written last, so that a final status implies that every file is complete. */
  async finish(status: Status, failure?: string): Promise<{ run: Run; summary: Summary }> {
    this.writers ??= this.open();
    const run = this.createRun(failure);
    if (this.task.job.options.report && status !== 'interrupted')
      this.directory.write(REPORT, await runReport(run));
    return { run, summary: this.writeSummary(run, status) };
  }

  close(): void {
    this.directory.close();
  }

  private open(): Writers {
    const { task, steps } = this;
    this.beforeWriting?.();
    if (this.previous) this.directory.retainUpToStep(steps.length, this.getSchedule().next ? [REPORT] : []);
    else this.replaceResults();
    this.writeSummary(this.createRun(), 'running');
    return {
      tables: createTableWriter(task, steps),
      fields: createFieldWriter(task, this.storedFieldCount, steps.length > 0),
      snapshots: createSnapshotWriter(task, this.snapshots),
    };
  }

  private replaceResults(): void {
    const { directory, changes } = this;
    const { note, options } = this.task.job;
    const reason =
      changes.length > 0
        ? `, as this changed: ${formatChanges(changes)}. Their history and summary are kept as ${archiveResults(directory.path, options.storage)}`
        : '';
    if (directory.clear()) note(`Replacing the earlier results in ${directory.path}${reason}`);
  }

  private getTotalSeconds(): number {
    return (this.previous?.seconds.total ?? 0) + (performance.now() - this.task.startTime) / 1000;
  }

  private getReleaseRanges(): ReleaseRange[] {
    return extendRanges(this.previous?.computedBy ?? [], this.steps.length, this.task.job.options.versions);
  }

  private describeRun(): Omit<RunCheckpoint, 'state'> {
    const { job, identity, simulation, warnings } = this.task;
    return {
      identity,
      versions: job.options.versions,
      computedBy: this.getReleaseRanges(),
      steps: this.steps,
      ...this.snapshots.contents,
      initialFracture: simulation.initialFracture,
      warnings: warnings.slice(job.warnings.length),
      seconds: { solve: this.solveSeconds, total: this.getTotalSeconds() },
    };
  }

  private createRun(failure?: string): Run {
    const { job, identity, simulation, warnings } = this.task;
    return {
      title: job.title,
      model: identity.model.name,
      settings: simulation.settings,
      case: identity.case,
      steps: this.steps,
      ...this.snapshots.contents,
      measured: job.measured,
      failure,
      warnings,
      seconds: this.getTotalSeconds(),
      initialFracture: simulation.initialFracture,
    };
  }

  private writeSummary(run: Run, status: Status): Summary {
    const summary = createSummary(this.task, run, {
      status,
      plannedCount: this.getSchedule().expectedCount,
      computedBy: this.getReleaseRanges(),
      solveSeconds: this.solveSeconds,
    });
    this.directory.writeRecord(summary);
    return summary;
  }
}
