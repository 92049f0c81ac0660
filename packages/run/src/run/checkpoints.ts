import { gridMesh, type Damage, type Mesh, type SerializedState } from '@eigenfracture/core';
import {
  readCheckpoint,
  writeCheckpoint,
  type Checkpoint,
  type FileStorage,
  type RecordedStep,
} from '@eigenfracture/io';
import type { RecordedCrack } from '@eigenfracture/report';
import type { Identity } from './identity.js';
import type { Snapshots } from './snapshot-store.js';
import type { ReleaseRange, Versions } from './releases.js';
import type { StepRecord, StepWriter } from './step-record.js';

export const CHECKPOINT = 'checkpoint.bin';

/** The interval between checkpoints, divided by the time to write one. It limits their overhead to 1 %. */
const INTERVAL_FACTOR = 100;

const STATE_PREFIX = 'state.';

/** All that is needed to resume a run and to draw its report. Of the snapshots, release 0.1.0 stored only the cracks. */
export interface RunCheckpoint extends Partial<Snapshots> {
  readonly identity: Identity;
  /** Of the release that wrote the checkpoint. */
  readonly versions: Versions;
  readonly computedBy: readonly ReleaseRange[];
  readonly steps: readonly RecordedStep[];
  readonly cracks: readonly RecordedCrack[];
  /** The simulation after `step` steps, which may be fewer than were taken. Absent if the model cannot save. */
  readonly state?: { readonly step: number; readonly saved: SerializedState };
  readonly initialFracture?: number;
  /** Those of the engine and the model. */
  readonly warnings: readonly string[];
  readonly seconds: { readonly solve: number; readonly total: number };
}

/** The JSON part of a checkpoint. */
interface CheckpointMetadata
  extends Omit<RunCheckpoint, keyof Snapshots | 'state' | 'computedBy'>, Pick<Snapshots, 'sketch'> {
  readonly cracks: readonly { readonly index: number; readonly location: Damage['location'] }[];
  readonly savedStep?: number;
  readonly computedBy?: RunCheckpoint['computedBy'];
  readonly mesh?: Pick<Mesh, 'dimension' | 'grid'>;
  /** The step index of each. */
  readonly snapshots?: readonly number[];
  readonly runaway?: { readonly t: number; readonly location: Damage['location'] };
}

export class CheckpointWriter implements StepWriter {
  private dueTime = 0;

  /** @param state That of the last checkpoint. */
  constructor(
    private readonly path: string,
    private readonly storage: FileStorage,
    private readonly describeRun: () => Omit<RunCheckpoint, 'state'>,
    public state?: RunCheckpoint['state'],
  ) {}

  /** Writes if a checkpoint is due or the run is complete. No stored step may follow this one. */
  write(record: StepRecord): void {
    if (!record.isLast && performance.now() < this.dueTime) return;
    const startTime = performance.now();
    const saved = record.getState();
    if (saved) this.state = { step: record.step, saved };
    this.flush();
    this.dueTime = performance.now() + INTERVAL_FACTOR * (performance.now() - startTime);
  }

  flush(): void {
    writeCheckpoint(this.path, encodeCheckpoint({ ...this.describeRun(), state: this.state }), this.storage);
  }
}

function encodeCheckpoint(checkpoint: RunCheckpoint): Checkpoint<CheckpointMetadata> {
  const { cracks, state, mesh, snapshots = [], initialDamage, runaway, ...rest } = checkpoint;
  const arrays: Record<string, Checkpoint['arrays'][string]> = {};
  for (const [name, values] of Object.entries(state?.saved ?? {})) arrays[STATE_PREFIX + name] = values;
  for (const { index, damage } of cracks) arrays[`crack.${index}`] = new Float32Array(damage.values);
  if (initialDamage) arrays['crack.initial'] = new Float32Array(initialDamage.values);
  if (runaway) arrays['crack.runaway'] = new Float32Array(runaway.damage.values);
  for (const { index, displacement, stress } of snapshots) {
    arrays[`displacement.${index}`] = displacement;
    arrays[`stress.${index}`] = stress;
  }
  if (mesh && !mesh.grid) {
    arrays['mesh.coordinates'] = mesh.coordinates;
    arrays['mesh.cellStart'] = new Float64Array(mesh.cellStart);
    arrays['mesh.cellNodes'] = new (mesh.nodeCount <= 2 ** 24 ? Float32Array : Float64Array)(mesh.cellNodes);
  }
  const facts: CheckpointMetadata = {
    ...rest,
    cracks: cracks.map(({ index, damage }) => ({ index, location: damage.location })),
    savedStep: state?.step,
    mesh: mesh && { dimension: mesh.dimension, grid: mesh.grid },
    snapshots: snapshots.map(({ index }) => index),
    runaway: runaway && { t: runaway.t, location: runaway.damage.location },
  };
  return { metadata: facts, arrays };
}

export function readRunCheckpoint(path: string, storage: FileStorage): RunCheckpoint {
  const { metadata, arrays } = readCheckpoint<CheckpointMetadata>(path, storage);
  const { cracks, savedStep, computedBy, mesh, snapshots, runaway, ...rest } = metadata;
  const saved = Object.entries(arrays).flatMap(([name, values]) =>
    name.startsWith(STATE_PREFIX) ? [[name.slice(STATE_PREFIX.length), values]] : [],
  );
  const readDamage = (name: string | number): RecordedCrack['damage'] => ({
    location: (runaway ?? cracks[0]).location,
    values: arrays[`crack.${name}`],
  });
  return {
    ...rest,
    computedBy: computedBy ?? [
      { firstStep: 1, lastStep: metadata.steps.length, versions: metadata.versions },
    ],
    state: savedStep === undefined ? undefined : { step: savedStep, saved: Object.fromEntries(saved) },
    mesh: mesh && (mesh.grid ? gridMesh(mesh.grid) : decodeMesh(arrays, mesh.dimension)),
    cracks: cracks.map(({ index }) => ({ index, damage: readDamage(index) })),
    initialDamage: arrays['crack.initial'] && readDamage('initial'),
    runaway: runaway && { t: runaway.t, damage: readDamage('runaway') },
    snapshots: snapshots?.map((index) => ({
      index,
      displacement: new Float32Array(arrays[`displacement.${index}`]),
      stress: new Float32Array(arrays[`stress.${index}`]),
    })),
  };
}

function decodeMesh(arrays: Checkpoint['arrays'], dimension: Mesh['dimension']): Mesh {
  const coordinates = new Float64Array(arrays['mesh.coordinates']);
  const cellStart = new Int32Array(arrays['mesh.cellStart']);
  const cellNodes = new Int32Array(arrays['mesh.cellNodes']);
  const counts = { nodeCount: coordinates.length / dimension, cellCount: cellStart.length - 1 };
  return { dimension, ...counts, coordinates, cellStart, cellNodes, groups: [] };
}
