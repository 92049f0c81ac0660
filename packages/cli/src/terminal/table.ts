import { formatNumber } from './format.js';

/** A number, with or without a unit, or a mark for a missing one. */
const NUMERIC = /^([-+−]?\.?\d|[-–]?$)/;

/** Undefined is a missing value. */
type Cell = string | number | undefined;

/** Aligned columns under a ruled header: numbers to the right, text to the left. No final newline. */
export function formatTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const body = rows.map((row) => header.map((_, column) => formatCell(row[column])));
  const columns = header.map((title, column) => ({
    width: Math.max(title.length, ...body.map((row) => row[column].length)),
    numeric: body.every((row) => NUMERIC.test(row[column])),
  }));
  const rule = columns.map(({ width }) => '-'.repeat(width));
  return [header, rule, ...body]
    .map((row) =>
      columns
        .map(({ width, numeric }, column) => row[column][numeric ? 'padStart' : 'padEnd'](width))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function formatCell(cell: Cell = '-'): string {
  return typeof cell === 'number' && !Number.isSafeInteger(cell) ? formatNumber(cell) : String(cell);
}

/** Labels with their values aligned, and then the paths in `files`. No final newline. */
export function formatFacts(
  facts: readonly (readonly [string, Cell])[],
  files: readonly string[] = [],
): string {
  const rows = [...facts, ...files.map((path, i) => [i === 0 ? 'files' : '', path] as const)];
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, value]) => `${label.padEnd(width)}  ${formatCell(value)}`).join('\n');
}
