import type { Stage } from '@eigenfracture/core';
import { formatCsvRow } from '@eigenfracture/io';
import { loadColumns, peakResolution, type Sweep, type SweepRow } from '@eigenfracture/report';
import type { Task } from './plan.js';
import type { State } from './state.js';
import { valueOf } from './variables.js';

const COLUMNS = [
  'status',
  'cells',
  'h',
  'steps',
  'peakOf',
  'peakStep',
  'peakForce',
  'peakDisplacement',
  'dissipated',
  'elastic',
  'fracture',
  'work',
  'iterations',
  'seconds',
  'folder',
  'failure',
] as const;

export function rowOf({ values, name, valid }: Task, { status, summary, failure }: State): SweepRow {
  const { peak, final } = summary ?? {};
  return {
    values: values.map(valueOf),
    status,
    model: valid?.identity.model.name,
    cells: valid?.identity.mesh.cells,
    h: valid && Number(valid.cellSize.toPrecision(12)),
    steps: summary?.steps.done,
    peakOf: peak && loadColumns(peak)[0],
    peakStep: peak?.step,
    peakForce: peak?.force,
    peakDisplacement: peak?.displacement,
    peakResolution: peak && peakResolution(summary?.case.steps as Stage[], peak),
    dissipated: summary?.dissipated,
    elastic: final?.elastic,
    fracture: final?.fracture,
    work: final?.work,
    iterations: summary?.iterations,
    seconds: summary?.timings.total,
    folder: name,
    failure,
    warnings: summary?.warnings,
  };
}

export function sweepCsv({ variables, rows }: Sweep): string {
  const columns = variables.includes('model') ? COLUMNS : (['model', ...COLUMNS] as const);
  // One line for each run, for tools that know no quoting.
  const cell = (value?: string | number): typeof value =>
    typeof value === 'string' ? value.replace(/\s*\n\s*/g, ' ') : value;
  return [
    [...variables, ...columns],
    ...rows.map((row) => [...row.values, ...columns.map((key) => cell(row[key]))]),
  ]
    .map(formatCsvRow)
    .join('');
}
