import type { StepResult } from '@eigenfracture/core';
import { joinPath, readRecord, type FileStorage, type DirectoryRecord } from '@eigenfracture/io';
import type { Run } from '@eigenfracture/report';
import type { SettledOptions } from '../options.js';
import { computeMetrics, findUnconvergedSteps, type RunMetrics, type Status } from './metrics.js';
import { getPluginPackages, type Identity } from './identity.js';
import type { ReleaseRange, Versions } from './releases.js';
import type { Job } from '../job.js';

export const SUMMARY = 'summary.json';
export const HISTORY = 'history.csv';
export const TIPS = 'tips.csv';
export const COLLECTION = 'fields.pvd';
export const REPORT = 'report.html';

export function isUnfinished(status: string): boolean {
  return status === 'running' || status === 'interrupted';
}

/** The files that the options request, in addition to the summary. */
export function getRequestedFiles({ fields, report }: SettledOptions): string[] {
  return [HISTORY, ...(fields ? [COLLECTION] : []), ...(report ? [REPORT] : [])];
}

/** The content of summary.json. */
export interface Summary extends Identity, RunMetrics {
  readonly status: Status;
  readonly failure?: string;
  readonly warnings?: readonly string[];
  readonly steps: { readonly planned: number; readonly done: number; readonly notConverged: number[] };
  /** At the last converged step. */
  readonly final?: Pick<StepResult, 't' | 'elastic' | 'fracture' | 'work'>;
  readonly caseFile: string;
  readonly casePath: string;
  readonly arguments: { readonly set: readonly string[]; readonly plugin: readonly string[] };
  readonly model: Identity['model'] & { readonly settings?: Readonly<Record<string, unknown>> };
  /** Of the release that wrote the summary. */
  readonly versions: Versions;
  /** Which release computed which steps. Release 0.1.0 did not write it. */
  readonly computedBy?: readonly ReleaseRange[];
  readonly timings: { readonly solve: number; readonly total?: number };
}

export function createSummary(
  { job: { options, userCase }, identity, path }: { job: Job; identity: Identity; path: string },
  run: Run,
  progress: { status: Status; plannedCount: number; computedBy: ReleaseRange[]; solveSeconds: number },
): Summary {
  const pluginVersions = getPluginPackages({ userCase, options }).map(({ name, version }) => [name, version]);
  const last = run.steps.findLast((step) => step.status === 'converged');
  return {
    status: progress.status,
    failure: run.failure,
    warnings: run.warnings,
    steps: {
      planned: progress.plannedCount,
      done: run.steps.length,
      notConverged: findUnconvergedSteps(run),
    },
    ...computeMetrics(run),
    final: last && { t: last.t, elastic: last.elastic, fracture: last.fracture, work: last.work },
    caseFile: userCase.file,
    casePath: options.storage.getRelativePath(path, userCase.file),
    arguments: { set: options.set ?? [], plugin: options.plugin ?? [] },
    ...identity,
    model: { ...identity.model, settings: run.settings },
    versions: { ...Object.fromEntries(pluginVersions), ...options.versions },
    computedBy: progress.computedBy,
    timings: { solve: progress.solveSeconds, total: run.seconds },
  };
}

/** Undefined if the directory holds no results. */
export function readSummary(
  directory: string,
  storage: FileStorage,
): (Summary & DirectoryRecord) | undefined {
  const record = readRecord<Summary>(joinPath(directory, SUMMARY), storage);
  return record?.case && record.model && record.mesh ? (record as Summary & DirectoryRecord) : undefined;
}
