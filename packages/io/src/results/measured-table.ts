import { InputError } from '@eigenfracture/core';
import { suggestion } from '../case/suggest.js';
import { parseCsv, type CsvRecord } from './csv.js';

const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** The header is first sought in this many characters, as parsing with a wrong delimiter is slow. */
const PREFIX_LENGTH = 2 ** 15;
/** Placeholders for a missing value. */
const MISSING_VALUE_PATTERN = /^(|-+|nan|n\/?a|#n\/a|null|none)$/i;
const NUMBER_PATTERN = /^[-+−]?[.,]?\d[\d\s.,'’]*([ed][-+−]?\d+)?$/i;
const NUMBER_PREFIX_PATTERN = /^[-+−]?[.,]?\d/;
const STATISTIC_PATTERN =
  /^(m(ax|in)(imum|imal|imo)?|mean|median|average|avg|sum|total|peak|range|count|std|stdev|sd|standard dev\w*|variance|mittelwert|moyenne)\b/i;

export interface TableRow {
  readonly record: CsvRecord;
  /** The nearest header above it. */
  readonly header: CsvRecord;
  /** The cells of the requested columns. */
  readonly cells: readonly string[];
  readonly isNumeric: boolean;
}

/** A header and the rows up to the next one. */
interface Block {
  readonly header: CsvRecord;
  readonly columnIndices: readonly number[];
  readonly rows: TableRow[];
}

const normalizeHeading = (heading: string): string => heading.normalize('NFKC').replace(/\s+/g, ' ').trim();
const foldHeading = (heading: string): string => normalizeHeading(heading).toLowerCase();
/** Full-width digits and signs only: all of NFKC would turn 10² into 102. */
const normalizeCell = (cell = ''): string =>
  cell.replace(/[\uFF01-\uFF5E]/g, (character) => character.normalize('NFKC')).trim();
const isNumber = (cell: string): boolean => NUMBER_PATTERN.test(cell);
const startsWithNumber = (cell: string): boolean => NUMBER_PREFIX_PATTERN.test(cell);
const isText = (cell: string): boolean => !startsWithNumber(cell) && !MISSING_VALUE_PATTERN.test(cell);

/** The data rows under `headings`, in every block that repeats them. The caller refuses those that are not numeric. */
export function findTable(
  text: string,
  file: string,
  headings: readonly string[],
): { delimiter: string; rows: TableRow[] } {
  const prefix = text.slice(0, text.indexOf('\n', PREFIX_LENGTH) + 1 || undefined);
  for (const sample of new Set([prefix, text])) {
    const tables = DELIMITERS.map((delimiter) => ({ delimiter, records: parseCsv(sample, delimiter) }));
    for (const normalize of [normalizeHeading, foldHeading]) {
      const expected = headings.map(normalize);
      for (const { delimiter, records } of tables) {
        const findColumns = ({ cells, line }: CsvRecord): number[] | undefined => {
          const names = cells.map((cell, i) => normalize(i > 0 ? cell : cell.replace(/^#\s*/, '')));
          if (!expected.every((name) => names.includes(name))) return undefined;
          const duplicate = expected.find((name) => names.indexOf(name) !== names.lastIndexOf(name));
          if (duplicate)
            throw new InputError(`${file}:${line}: Two columns are headed "${duplicate}". Rename one.`);
          // As in "# u F", where the comment marker is not a column.
          const columnOffset = delimiter === ' ' && names[0] === '' ? 1 : 0;
          return expected.map((name) => names.indexOf(name) - columnOffset);
        };
        if (!records.some(findColumns)) continue;
        const blocks = splitBlocks(sample === text ? records : parseCsv(text, delimiter), findColumns);
        checkUnits(blocks, file);
        const rows = blocks.flatMap(selectDataRows);
        if (rows.some(({ isNumeric }) => isNumeric)) return { delimiter, rows };
        throw new InputError(
          `${file}:${blocks[0].header.line}: There are no numbers under "${headings.join('" and "')}".`,
        );
      }
    }
  }
  const words = DELIMITERS.slice(0, -1)
    .flatMap((delimiter) => parseCsv(prefix, delimiter).slice(0, 100))
    .flatMap(({ cells }) => (cells.length > 1 ? cells : []));
  const available = [...new Set(words.map(normalizeHeading))].filter((word) => /^[^\d+-][^\t;]*$/.test(word));
  const missing = headings.find((heading) => !available.includes(normalizeHeading(heading)));
  throw new InputError(
    missing === undefined
      ? `No line of ${file} has both "${headings.join('" and "')}".`
      : `${file} has no column "${missing}". ${available.length > 0 ? suggestion(missing, available, 'headings') : 'It must be a CSV file with a line of headings.'}`,
  );
}

/** Omits comments, and rows with a missing value. */
function splitBlocks(
  records: readonly CsvRecord[],
  findColumns: (record: CsvRecord) => number[] | undefined,
): Block[] {
  const blocks: Block[] = [];
  for (const record of records) {
    const block = blocks.at(-1);
    const cells = block?.columnIndices.map((index) => normalizeCell(record.cells[index])) ?? [''];
    const isNumeric = cells.every(isNumber);
    const columnIndices = isNumeric ? undefined : findColumns(record);
    if (columnIndices) blocks.push({ header: record, columnIndices, rows: [] });
    else if (!record.cells[0].startsWith('#') && !cells.some((cell) => MISSING_VALUE_PATTERN.test(cell)))
      block?.rows.push({ record, header: block.header, cells, isNumeric });
  }
  return blocks;
}

function checkUnits(blocks: readonly Block[], file: string): void {
  const unitRows = blocks.flatMap(({ rows }) => (rows[0]?.cells.every(isText) && rows[1] ? [rows[0]] : []));
  const changed = unitRows.find(({ cells }) => String(cells) !== String(unitRows[0].cells));
  if (changed)
    throw new InputError(
      `${file}:${changed.record.line}: The units change from ${unitRows[0].cells.join(', ')} to ${changed.cells.join(', ')}. Convert or remove this block.`,
    );
}

/** Omits the units above the data, the text below them, and rows of statistics. */
function selectDataRows({ rows, header, columnIndices }: Block): TableRow[] {
  const getCell = ({ record }: TableRow, index: number): string => normalizeCell(record.cells[index]);
  const labelIndices = [...header.cells.keys()].filter((index) => !columnIndices.includes(index));
  const numericIndices = labelIndices.filter((index) =>
    rows.some((row) => row.isNumeric && startsWithNumber(getCell(row, index))),
  );
  const isStatistic = (row: TableRow): boolean =>
    numericIndices.some((index) => STATISTIC_PATTERN.test(getCell(row, index)));
  // A row with a number in only some cells is a faulty data row.
  const isCaption = ({ cells }: TableRow): boolean =>
    STATISTIC_PATTERN.test(cells[0]) || !(cells.some(isNumber) || cells.every(startsWithNumber));
  const isFooter = (row: TableRow): boolean => {
    const index = row.record.cells.findIndex((cell) => cell.trim() !== '');
    const label = getCell(row, index);
    if (!row.isNumeric) return isText(label) || isCaption(row);
    // A label that repeats is a value of its column, such as a phase or an overflow mark.
    return (
      isText(label) &&
      (numericIndices.includes(index) || STATISTIC_PATTERN.test(label)) &&
      !rows.some((other) => other !== row && getCell(other, index) === label)
    );
  };
  const candidates = rows.filter((row) => !isStatistic(row));
  const start = candidates.findIndex((row) => !isCaption(row));
  const end = candidates.findLastIndex((row) => !isFooter(row)) + 1;
  return candidates.slice(start, end);
}
