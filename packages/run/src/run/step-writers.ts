import { FieldSeriesWriter, HistoryWriter, joinPath, TipsWriter, type RecordedStep } from '@eigenfracture/io';
import { followsPath } from '../job.js';
import type { ModelTask } from './resume.js';
import type { SnapshotStore } from './snapshot-store.js';
import type { StepWriter } from './step-record.js';
import { COLLECTION, HISTORY, TIPS } from './summary.js';

/** Writes tips.csv and history.csv, starting with the `storedSteps` of a resumed run. */
export function createTableWriter(
  { job, path }: ModelTask,
  storedSteps: readonly RecordedStep[],
): StepWriter {
  const { storage } = job.options;
  const history = new HistoryWriter(joinPath(path, HISTORY), job.userCase.problem, storedSteps, storage);
  const tips = new TipsWriter(joinPath(path, TIPS), storedSteps, storage);
  return {
    write({ step, result, isRepeated }) {
      if (isRepeated) return;
      tips.add(step, result);
      history.add(step, result);
    },
  };
}

/**
 * Writes the VTU file of each step after the first `storedCount`, and fields.pvd.
 * Without the option `fields`, it only trims the collection of a resumed run.
 */
export function createFieldWriter(
  { job, path }: ModelTask,
  storedCount: number,
  isResumed: boolean,
): StepWriter {
  const { storage, fields } = job.options;
  const { problem, steps } = job.userCase;
  const loads = followsPath(job.userCase) ? [] : steps;
  const hasSeries = fields || (isResumed && storage.getFileSize(joinPath(path, COLLECTION)));
  const series = hasSeries
    ? new FieldSeriesWriter(path, problem.mesh, loads, storedCount, storage)
    : undefined;
  return {
    write({ step, result, mesh, getFields }) {
      if (fields && step > storedCount) series?.add(step, getFields(), result.t, mesh);
    },
  };
}

/** Collects the cracks and fields that the report draws. */
export function createSnapshotWriter({ job }: ModelTask, store: SnapshotStore): StepWriter {
  // A run with neither field files nor a report computes its stresses only at the last step.
  const storesPeak = job.options.fields || job.options.report;
  return {
    write({ step, isRepeated, isLast, result, startMesh, mesh, damage, getFields }) {
      if (!isRepeated) {
        // A step that failed in a previous run may have left the store on a mesh that this run does not reach.
        for (const target of [startMesh, mesh]) store.transferToMesh(target);
        store.addCrack(result, damage);
      }
      const isDrawn = isLast || (storesPeak && store.peakIndex === step - 1);
      if (isDrawn && store.contents.mesh.cellCount === mesh.cellCount) store.addFields(step - 1, getFields());
    },
  };
}
