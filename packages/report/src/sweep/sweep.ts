/** One run of a sweep. A figure is absent where the run has none. */
export interface SweepRow {
  /** One for each of the sweep's variables. */
  readonly values: readonly (string | number)[];
  /** Only runs that are `done` are plotted and fitted. */
  readonly status: string;
  readonly model?: string;
  readonly cells?: number;
  /** The mean size of a cell. */
  readonly h?: number;
  readonly steps?: number;
  /** The column of history.csv that the peak is taken from. */
  readonly peakOf?: string;
  readonly peakStep?: number;
  readonly peakForce?: number;
  readonly peakDisplacement?: number;
  /** The share of the peak by which the load steps leave it open. */
  readonly peakResolution?: number;
  readonly dissipated?: number;
  /** With `fracture` and `work`, at the last converged step. */
  readonly elastic?: number;
  readonly fracture?: number;
  readonly work?: number;
  readonly iterations?: number;
  readonly seconds?: number;
  /** The run's folder, beside the report. */
  readonly folder: string;
  readonly failure?: string;
  readonly warnings?: readonly string[];
}

export interface Sweep {
  /** The case's name. */
  readonly title: string;
  /** The paths in the case that were varied. */
  readonly variables: readonly string[];
  readonly rows: readonly SweepRow[];
}

export const QUANTITIES = {
  peakForce: 'Peak force',
  peakDisplacement: 'Displacement at the peak',
  dissipated: 'Dissipated energy',
  elastic: 'Final elastic energy',
} as const;

export type Quantity = keyof typeof QUANTITIES;

export const EVERY_QUANTITY = Object.keys(QUANTITIES) as Quantity[];

export function valuesOf({ rows }: Sweep, variable: number): (string | number)[] {
  return [...new Set(rows.map(({ values }) => values[variable]))];
}

/** The runs that are done, in sets that differ only in one variable. The key names the other values. */
export function seriesAlong(sweep: Sweep, variable: number): Map<string, SweepRow[]> {
  const others = [...sweep.variables.keys()].filter((i) => i !== variable && valuesOf(sweep, i).length > 1);
  return Map.groupBy(
    sweep.rows.filter(({ status }) => status === 'done'),
    (row) => others.map((i) => `${shortName(sweep, i)} = ${row.values[i]}`).join(', '),
  );
}

/** Whether a variable changes the mesh, and gives each of its values another size of cell. */
export function isMeshSize(sweep: Sweep, variable: number): boolean {
  const series = [...seriesAlong(sweep, variable).values()];
  return (
    /^mesh(\.size|\.grid(\.cells.*)?)?$/.test(sweep.variables[variable]) &&
    series.every((rows) => new Set(rows.map(({ h }) => h)).size === rows.length)
  );
}

/** The last key of the path, where that is unambiguous. */
function shortName({ variables }: Sweep, variable: number): string {
  const ends = variables.map((path) => /[^.\d][^.]*(\.\d+)*$/.exec(path)?.[0] ?? path);
  return ends.filter((end) => end === ends[variable]).length > 1 ? variables[variable] : ends[variable];
}
