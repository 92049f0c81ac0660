import { InputError } from '@eigenfracture/core';
import { numberIn } from '../case/numbers.js';
import { decodeText } from '../text.js';
import type { CsvRecord } from './csv.js';
import { findTable } from './measured-table.js';

/** Matches a number such as 1,234, whose separator may mark decimals or thousands. */
const AMBIGUOUS_NUMBER_PATTERN = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;

/**
 * Parses the columns named `headings`, row by row. The delimiter and the decimal separator are inferred, and text
 * above and below the table is ignored. A row with a missing value is omitted.
 */
export function parseColumns(bytes: Uint8Array, file: string, headings: readonly string[]): number[][] {
  const { delimiter, rows: data } = findTable(decodeText(bytes), file, headings);
  const createError = ({ line }: CsvRecord, message: string): InputError =>
    new InputError(`${file}:${line}: ${message}`);

  const inferDecimalSeparator = (cells: readonly string[]): string | undefined => {
    const unambiguous = cells.find((cell) => /[.,]/.test(cell) && !AMBIGUOUS_NUMBER_PATTERN.test(cell));
    return unambiguous && getDecimalSeparator(unambiguous);
  };
  // The decimal separator is inferred from the column, else from the other columns, else from the delimiter.
  const decimalSeparators = headings.map((_, i) => {
    const separator =
      inferDecimalSeparator(data.map(({ cells }) => cells[i])) ??
      inferDecimalSeparator(data.flatMap(({ cells }) => cells));
    const ambiguous = data.find(({ cells }) => cells.some((cell) => cell.includes(',')));
    if (separator || !ambiguous || delimiter === ',') return separator ?? '.';
    if (delimiter === ';') return ',';
    throw createError(
      ambiguous.record,
      'A comma here may mark decimals or thousands. Save the file with decimal points.',
    );
  });

  return data.map(({ record, cells, header }) => {
    if (delimiter === ',' && record.cells.slice(header.cells.length).some((cell) => /\d/.test(cell)))
      throw createError(
        record,
        'This line has more values than there are headings. With decimal commas, separate the values by semicolons.',
      );
    return cells.map((cell, i) => {
      const value = parseLocalizedNumber(decimalSeparators[i], cell);
      if (value === undefined)
        throw createError(record, `"${cell}" is not a number like the others. Correct or remove this line.`);
      return value;
    });
  });
}

/** Undefined if the other separator occurs anywhere but between groups of thousands. */
function parseLocalizedNumber(decimalSeparator: string, text: string): number | undefined {
  const other = decimalSeparator === ',' ? '.' : ',';
  const grouped = new RegExp(`^[-+−]?[1-9]\\d{0,2}([${other}\\s'’]\\d{3})+(?!\\d)`);
  const digits = text.replace(grouped, (match) => match.replace(/[^-+−\d]/g, ''));
  return digits.includes(other) ? undefined : numberIn(digits.replace(',', '.'));
}

/** The last separator in `number` is the decimal one, unless it is repeated. */
function getDecimalSeparator(number: string): string {
  const separators: string[] = number.match(/[.,]/g) ?? [];
  const last = separators[separators.length - 1];
  return separators.indexOf(last) === separators.length - 1 ? last : last === ',' ? '.' : ',';
}
