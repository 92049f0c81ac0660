import { InputError } from '@eigenfracture/core';
import {
  getHistoryColumns,
  joinPath,
  parseColumns,
  splitPath,
  suggestion,
  type Case,
  type FileStorage,
} from '@eigenfracture/io';
import type { MeasuredCurve } from '@eigenfracture/report';

interface Source {
  readonly file: string;
  /** Our column for each of the file's, x first. */
  readonly columns: Readonly<Record<string, string>>;
}

export function measuredSources(values: Case['values']): [name: string, source: Source][] {
  return Object.entries((values.measured ?? {}) as Record<string, Source>);
}

export function readMeasured(
  name: string,
  { file, columns }: Source,
  caseFile: string,
  storage: FileStorage,
): MeasuredCurve {
  const path = joinPath(splitPath(caseFile).directory, file.replaceAll('\\', '/'));
  const bytes = storage.read(path);
  if (!bytes) throw new InputError(`There is no file ${path}. Paths start at the case's folder.`);
  const points = parseColumns(bytes, path, Object.keys(columns)).map(([x, y]) => [x, y] as const);
  return { name, quantities: Object.values(columns), points };
}

/** The case's measured curves. A fault in one shows before the run, and not when its report is drawn. */
export function checkedMeasured(userCase: Case, storage: FileStorage): MeasuredCurve[] {
  const known = ['step', ...getHistoryColumns(userCase.problem).map(([name]) => name)];
  return measuredSources(userCase.values).map(([name, source]) => {
    const unknown = Object.values(source.columns).find((column) => !known.includes(column));
    if (unknown !== undefined) {
      const message = `history.csv has no column "${unknown}". ${suggestion(unknown, known, 'columns')}`;
      throw userCase.errorAt(['measured', name, 'columns'], message);
    }
    try {
      return readMeasured(name, source, userCase.file, storage);
    } catch (error) {
      throw error instanceof InputError ? userCase.errorAt(['measured', name, 'file'], error.message) : error;
    }
  });
}
