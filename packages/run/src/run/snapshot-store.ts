import { carryOver, type Damage, type Fields, type Mesh } from '@eigenfracture/core';
import type { RecordedStep } from '@eigenfracture/io';
import {
  crackRecorder,
  snapshotOf,
  type CrackRecorder,
  type RecordedCrack,
  type Run,
} from '@eigenfracture/report';

/** What a report draws of a run, in addition to its curves. */
export type Snapshots = Pick<Run, 'mesh' | 'cracks' | 'initialDamage' | 'sketch' | 'snapshots' | 'runaway'>;

/** Holds the damage of selected steps, and the fields at the peak and at the last step. */
export class SnapshotStore {
  runaway: Run['runaway'];
  private recorder: CrackRecorder;
  private readonly steps: RecordedStep[];
  private snapshots: NonNullable<Run['snapshots']>;

  constructor(
    private geometry: Pick<Snapshots, 'mesh' | 'initialDamage' | 'sketch'>,
    previous?: Pick<Run, 'steps' | 'cracks' | 'snapshots'>,
  ) {
    this.recorder = crackRecorder(undefined, previous);
    this.steps = [...(previous?.steps ?? [])];
    this.snapshots = previous?.snapshots ?? [];
  }

  get contents(): Snapshots {
    const { geometry, recorder, snapshots, runaway } = this;
    return { ...geometry, cracks: recorder.cracks(), snapshots, runaway };
  }

  /** The index of the step with the peak so far. */
  get peakIndex(): number | undefined {
    return this.recorder.peak();
  }

  addCrack(step: RecordedStep, damage: Damage): void {
    this.recorder.record(step, damage);
    this.steps.push(step);
  }

  /** Transfers the contents to another mesh of an adaptive run. Transfer to a finer mesh is exact. */
  transferToMesh(mesh: Mesh): void {
    const { geometry, steps } = this;
    if (mesh === geometry.mesh) return;
    const transferDamage = ({ location, values }: RecordedCrack['damage']): RecordedCrack['damage'] => ({
      location,
      values: new Float32Array(carryOver(mesh, location, values)),
    });
    const cracks = this.recorder
      .cracks()
      .map(({ index, damage }) => ({ index, damage: transferDamage(damage) }));
    const snapshots = this.snapshots.map(({ index, displacement, stress }) => ({
      index,
      displacement: new Float32Array(carryOver(mesh, 'nodes', displacement, mesh.dimension)),
      stress: new Float32Array(carryOver(mesh, 'cells', stress)),
    }));
    const initialDamage = geometry.initialDamage && transferDamage(geometry.initialDamage);
    const recorder = crackRecorder(undefined, { steps, cracks });
    [this.geometry, this.recorder, this.snapshots] = [
      { ...geometry, mesh, initialDamage },
      recorder,
      snapshots,
    ];
  }

  /** Keeps these fields, those at the peak, and any of a later step. */
  addFields(index: number, fields: Omit<Fields, 'damage'>): void {
    const { peakIndex: peak } = this;
    const kept = this.snapshots.filter(
      (other) => other.index > index || (other.index < index && other.index === peak),
    );
    this.snapshots = [...kept, snapshotOf(this.geometry.mesh, index, fields)].sort(
      (a, b) => a.index - b.index,
    );
  }
}
