import { defaultStorage } from '../platform.js';
import type { FileStorage } from '../storage/storage.js';
import { formatCsvRow } from './csv.js';
import type { RecordedStep } from './history.js';

const HEADER = formatCsvRow(['step', 'tip', 'x', 'y', 'z', 'G', 'KI', 'KII', 'KIII']);

/**
 * tips.csv: a row for each step and tip, or point of a front, after one for each corner that the tip has passed.
 * A run that never has a tip writes no file.
 */
export class TipsWriter {
  private file?: { add(line: string): void };

  /** Overwrites the file. A resumed run passes its `previousSteps`. */
  constructor(
    private readonly path: string,
    previousSteps: readonly RecordedStep[] = [],
    private readonly storage: FileStorage = defaultStorage,
  ) {
    const rows = previousSteps.map((result, i) => formatRows(i + 1, result)).join('');
    if (rows !== '') this.append(rows);
    else if (storage.getFileSize(path) !== undefined) storage.remove(path);
  }

  add(step: number, result: RecordedStep): void {
    if (result.tips?.length) this.append(formatRows(step, result));
  }

  private append(rows: string): void {
    if (this.file) this.file.add(rows);
    else this.file = this.storage.createAppendableFile(this.path, HEADER + rows);
  }
}

function formatRows(step: number, { tips = [] }: RecordedStep): string {
  const rows = tips.flatMap(({ tip, position, passed = [], G, KI, KII, KIII }) => {
    const formatRow = ([x, y, z = 0]: readonly number[], values: (number | undefined)[]): string =>
      formatCsvRow([
        step,
        tip,
        x,
        y,
        z,
        ...values.map((value) => (Number.isFinite(value) ? value : undefined)),
      ]);
    const cornerRows = passed.map((corner) => formatRow(corner, [NaN, NaN, NaN, NaN]));
    return [...cornerRows, formatRow(position, [G, KI, KII, KIII])];
  });
  return rows.join('');
}
