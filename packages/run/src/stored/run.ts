import { carryOver, InputError, type Fields, type Mesh } from '@eigenfracture/core';
import {
  joinPath,
  hashMesh,
  parseCase,
  parseHistory,
  readFields,
  splitPath,
  type Case,
  type FileStorage,
} from '@eigenfracture/io';
import { sketchOf, type Run } from '@eigenfracture/report';
import { getTitle } from '../job.js';
import { measuredSources, readMeasured } from '../measured.js';
import { CHECKPOINT, readRunCheckpoint, type RunCheckpoint } from '../run/checkpoints.js';
import { SnapshotStore, type Snapshots } from '../run/snapshot-store.js';
import { HISTORY, isUnfinished, readSummary, SUMMARY, TIPS, type Summary } from '../run/summary.js';

interface Source {
  readonly folder: string;
  readonly storage: FileStorage;
  readonly summary: Summary;
  readonly caseFile: string;
}

/**
 * The run in a folder, of any release. What its checkpoint lacks is taken from its other files, or from the values of
 * its case. No model is started, and no plug-in loaded.
 */
export function readStoredRun(folder: string, storage: FileStorage): Run {
  const summary = readSummary(folder, storage);
  if (!summary) throw new InputError(`${folder} has no ${SUMMARY} that a run wrote.`);
  const warnings = [...(summary.warnings ?? [])];
  const readOrWarn = <Result>(read: () => Result, outcome: string): Result | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void warnings.push(`${error.message} ${outcome}`);
    }
  };
  const checkpoint = joinPath(folder, CHECKPOINT);
  const progress =
    storage.getFileSize(checkpoint) === undefined
      ? undefined
      : readOrWarn(
          () => readRunCheckpoint(checkpoint, storage),
          'This report is drawn from the other files.',
        );
  const read = (name: string): Uint8Array | undefined => storage.read(joinPath(folder, name));
  const history = progress ? undefined : read(HISTORY);
  const steps = progress?.steps ?? (history ? parseHistory(history, read(TIPS)) : []);
  // The case lies where it did as seen from the folder, or else as seen from here.
  const caseFiles = [joinPath(folder, summary.casePath), summary.caseFile];
  const caseFile = caseFiles.find((file) => storage.getFileSize(file) !== undefined) ?? caseFiles[0];
  const measured = measuredSources(summary.case).flatMap(([name, source]) => {
    const outcome = `The measured curve "${name}" is left out.`;
    return readOrWarn(() => readMeasured(name, source, caseFile, storage), outcome) ?? [];
  });

  const { final, dissipated, status } = summary;
  return {
    title: getTitle(summary.caseFile),
    model: summary.model.name,
    settings: summary.model.settings,
    case: summary.case,
    steps,
    ...readSnapshots({ folder, storage, summary, caseFile }, steps, progress),
    measured,
    failure:
      summary.failure ?? (isUnfinished(status) ? 'It has not finished. To go on, add --resume.' : undefined),
    warnings: [...new Set([...warnings, ...(progress?.warnings ?? [])])],
    seconds: summary.timings.total,
    initialFracture: progress?.initialFracture ?? (final && final.fracture - (dissipated ?? 0)),
  };
}

function readSnapshots(source: Source, steps: Run['steps'], progress?: RunCheckpoint): Snapshots {
  const { folder, storage, summary } = source;
  const readStepFields = (index: number): ReturnType<typeof readFields> =>
    readFields(folder, index + 1, summary.mesh.dimension === 3 ? 3 : 2, storage);
  const userCase = progress?.mesh ? undefined : rebuildCase(source);
  const mesh =
    progress?.mesh ??
    (summary.case.adapt ? undefined : userCase?.problem.mesh) ??
    readStepFields(steps.length - 1)?.mesh;
  if (!mesh) {
    throw new InputError(
      `${folder} holds no mesh to draw on, and that of ${summary.caseFile} is gone or has changed. Put it back where it was.`,
    );
  }
  // Without its lineage, only those steps of an adaptive run can be drawn that were on its last mesh.
  const isDrawable = (step?: Run['steps'][number]): boolean =>
    mesh.lineage !== undefined || (step?.cells ?? mesh.cellCount) === mesh.cellCount;
  const getDrawableFields = (index: number): Fields | undefined => {
    const fields = isDrawable(steps[index]) ? readStepFields(index) : undefined;
    return fields && mesh.lineage ? transferFields(mesh, fields) : fields;
  };
  const sketch = progress?.sketch ?? (userCase && sketchOf(userCase.problem, userCase.steps));
  const first = Math.max(0, steps.findIndex(isDrawable));
  const earlier = progress ?? { steps: steps.slice(0, first), cracks: [] };
  const store = new SnapshotStore({ mesh, sketch, initialDamage: progress?.initialDamage }, earlier);
  store.runaway = progress?.runaway;
  for (let index = first; !progress && index < steps.length; index++) {
    const fields = getDrawableFields(index);
    if (!fields) break;
    store.addCrack(steps[index], fields.damage);
  }
  for (const index of [store.peakIndex ?? -1, steps.length - 1]) {
    const fields = store.contents.snapshots?.some((snapshot) => snapshot.index === index)
      ? undefined
      : getDrawableFields(index);
    if (fields) store.addFields(index, fields);
  }
  return store.contents;
}

function transferFields(mesh: Mesh, { displacement, damage: { location, values }, stress }: Fields): Fields {
  return {
    displacement: carryOver(mesh, 'nodes', displacement, mesh.dimension),
    damage: { location, values: carryOver(mesh, location, values) },
    stress: carryOver(mesh, 'cells', stress, 6),
  };
}

/** Undefined unless the summary's values still give the run's mesh. */
function rebuildCase({ storage, summary, caseFile }: Source): Case | undefined {
  const readFile = (path: string): Uint8Array => {
    const bytes = storage.read(joinPath(splitPath(caseFile).directory, path));
    if (!bytes) throw new InputError('there is no such file');
    return bytes;
  };
  try {
    const userCase = parseCase(JSON.stringify(summary.case), { readFile, warn: () => undefined });
    return hashMesh(userCase.problem.mesh) === summary.mesh.hash ? userCase : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
