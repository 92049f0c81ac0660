import { formatCsvRow } from '@eigenfracture/io';

type Field = string | number | undefined;

export interface Data {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Field[])[];
}

/** For spreadsheets: with the byte-order mark by which they recognise UTF-8, and nothing where there is no number. */
export function csv({ columns, rows }: Data): string {
  const shown = (value: Field): Field =>
    typeof value === 'string' || Number.isFinite(value) ? value : undefined;
  return `\uFEFF${[columns, ...rows].map((row) => formatCsvRow(row.map(shown)).replace(/\n$/, '\r\n')).join('')}`;
}
