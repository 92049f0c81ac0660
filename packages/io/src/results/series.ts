import type { Fields, Mesh } from '@eigenfracture/core';
import { defaultStorage } from '../platform.js';
import { joinPath, type FileStorage } from '../storage/storage.js';
import { createVtuEncoder } from './vtu.js';

export const COLLECTION_FILE_NAME = 'fields.pvd';

export function getVtuFileName(step: number): string {
  return `fields-${String(step).padStart(4, '0')}.vtu`;
}

/** The number of consecutive steps from 1, up to `stepCount`, whose VTU file is in `directory`. */
export function countFields(
  directory: string,
  stepCount: number,
  storage: FileStorage = defaultStorage,
): number {
  let count = 0;
  while (count < stepCount && storage.getFileSize(joinPath(directory, getVtuFileName(count + 1)))) count++;
  return count;
}

/** A VTU file for each step, and the collection that ParaView opens. */
export class FieldSeriesWriter {
  private encoder?: { mesh: Mesh; encode: (t: number, fields: Fields) => string };
  private readonly collection: { add(line: string): void };
  /** ParaView sorts by time and merges equal times, so unless t is strictly increasing, time is the step's number. */
  private readonly timeIsT: boolean;

  /**
   * Overwrites the collection, and lists the existing files of the first `previousStepCount` steps.
   * `steps` has the t of each step, or is empty if they are not known beforehand.
   */
  constructor(
    private readonly directory: string,
    private readonly mesh: Mesh,
    private readonly steps: readonly number[],
    previousStepCount = 0,
    private readonly storage: FileStorage = defaultStorage,
  ) {
    this.timeIsT = steps.length > 0 && steps.every((t, i) => i === 0 || t > steps[i - 1]);
    const existingSteps = Array.from({ length: previousStepCount }, (_, i) => i + 1).filter((step) =>
      storage.getFileSize(joinPath(directory, getVtuFileName(step))),
    );
    this.collection = storage.createAppendableFile(
      joinPath(directory, COLLECTION_FILE_NAME),
      '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">\n<Collection>\n' +
        existingSteps.map((step) => this.formatEntry(step)).join(''),
      '</Collection>\n</VTKFile>\n',
    );
  }

  /** @param mesh The mesh of `fields`, if it has been refined. */
  add(step: number, fields: Fields, t = this.steps[step - 1], mesh = this.mesh): void {
    if (this.encoder?.mesh !== mesh) this.encoder = { mesh, encode: createVtuEncoder(mesh) };
    this.storage.write(joinPath(this.directory, getVtuFileName(step)), [this.encoder.encode(t, fields)]);
    this.collection.add(this.formatEntry(step));
  }

  private formatEntry(step: number): string {
    const time = this.timeIsT ? this.steps[step - 1] : step;
    return `<DataSet timestep="${time}" part="0" file="${getVtuFileName(step)}"/>\n`;
  }
}
