/** Plain text, or a formatted value with the outcome of its check. */
export type TableCell = string | { readonly text: string; readonly passed: boolean };

export const formatPercent = (fraction: number, digits = 1): string =>
  `${fraction < 0 ? '−' : '+'}${Math.abs(100 * fraction).toFixed(digits)} %`;

export const createCheckedCell = (text: string, passed: boolean): TableCell => ({ text, passed });

/** Formats the relative error of `value`, which passes if it is within `tolerance`. */
export function checkRelativeError(tolerance: number, value: number, reference: number): TableCell {
  return createCheckedCell(
    formatPercent(value / reference - 1),
    Math.abs(value / reference - 1) <= tolerance,
  );
}

/** Prints a Markdown table's header, and returns a function that prints a row. A failed cell sets the exit code to 1. */
export function startTable(title: string, columns: readonly string[]): (...cells: TableCell[]) => void {
  const printRow = (...cells: TableCell[]): void => {
    const texts = cells.map((cell) => {
      if (typeof cell === 'string') return cell;
      if (!cell.passed) process.exitCode = 1;
      return cell.passed ? cell.text : `**${cell.text}, failed**`;
    });
    console.log(`| ${texts.join(' | ')} |`);
  };
  console.log(`\n### ${title}\n`);
  printRow(...columns);
  printRow(...columns.map(() => '---'));
  return printRow;
}
