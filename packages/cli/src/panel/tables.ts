import { formatCsvRow } from '@eigenfracture/io';
import type { Failure, Study } from '@eigenfracture/study';
import { formatDuration, formatNumber } from '../terminal/format.js';
import { formatTable } from '../terminal/table.js';

const COLUMNS = [
  'model',
  'n',
  'h',
  'epsilon',
  'elastic',
  'fracture',
  'potential',
  'potentialError',
  'storedError',
  'seconds',
] as const;

export function studyCsv({ rows }: Study): string {
  return [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column]))].map(formatCsvRow).join('');
}

/** The rows, and the rates if there are any, for the terminal. */
export function studyTables({ rows, rates }: Study): string {
  const results = formatTable(
    ['model', 'n', 'ε', 'potential', 'its error', 'stored error', 'time'],
    rows.map((row) => [
      row.model,
      row.n,
      row.epsilon.toExponential(3),
      row.potential.toExponential(6),
      row.potentialError.toExponential(3),
      row.storedError.toExponential(3),
      row.seconds < 1 ? `${row.seconds.toFixed(2)} s` : formatDuration(row.seconds),
    ]),
  );
  const fitted = rates
    .filter(({ potential }) => potential !== null)
    .map(({ model, potential, stored }) => [model, potential?.toFixed(2), stored?.toFixed(2)]);
  if (fitted.length === 0) return results;
  return `${results}\n\n${formatTable(['rate of convergence', 'potential', 'stored'], fitted)}`;
}

export function describeFailure({ model, n, epsilon, status }: Failure): string {
  const at = `ε = ${formatNumber(epsilon)}`;
  const cause = {
    runaway: `runaway at ${at}: the panel softens without end, so there is no equilibrium. Try a smaller --epsilon`,
    'not-converged': `the iteration did not converge at ${at}`,
    'no-minimum': `the stored energy has no minimum over the ε that give an equilibrium (searched from ${at}). Try a finer mesh, or --epsilon`,
  }[status];
  return `${model} on ${n} × ${n} cells: ${cause}.`;
}
