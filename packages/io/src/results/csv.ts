import Papa from 'papaparse';

/** Formats one line of CSV. Numbers have full precision, and text is escaped for spreadsheets. */
export function formatCsvRow(cells: readonly (string | number | undefined)[]): string {
  return `${cells.map((cell) => (typeof cell === 'string' ? escapeCsvText(cell) : cell)).join(',')}\n`;
}

/** Quotes according to RFC 4180. A leading apostrophe prevents a spreadsheet from evaluating a formula. */
function escapeCsvText(text: string): string {
  const escaped = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s/.test(escaped) ? `"${escaped.replaceAll('"', '""')}"` : escaped;
}

export interface CsvRecord {
  /** The number of its first line, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** Parses `text`, whose lines end in \n. A space as `delimiter` stands for any run of spaces. */
export function parseCsv(text: string, delimiter: string): CsvRecord[] {
  // Papa Parse recognises a quote only as the first character of a cell.
  const padding = delimiter === ' ' ? /^ +| (?= |$)/gm : new RegExp(`(?<=^|[${delimiter}]) +`, 'gm');
  return parseRecords(text.replace(padding, ''), delimiter, 1);
}

function parseRecords(text: string, delimiter: string, line: number): CsvRecord[] {
  const records: CsvRecord[] = [];
  let offset = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta: { cursor } }) {
      const lines = text.slice(offset, cursor).replace(/\n$/, '').split('\n');
      if (errors.length > 0 && lines.length > 1) {
        // An unmatched quote, as in a title, must not absorb the following rows.
        lines.forEach((part, i) => records.push(...parseRecords(part, delimiter, line + i)));
      } else if (lines[0] !== '') {
        records.push({ line, cells: errors.length > 0 ? lines[0].split(delimiter) : data });
      }
      [offset, line] = [cursor, line + lines.length];
    },
  });
  return records;
}
