import type { Boundary, BoundaryResult, Mesh, Problem, TakenStep } from '@eigenfracture/core';
import { defaultStorage } from '../platform.js';
import type { FileStorage } from '../storage/storage.js';
import { formatCsvRow } from './csv.js';

/** A step with what was measured after it. A step that an earlier release took may lack any of that. */
export interface RecordedStep extends TakenStep {
  /** The length of crack added since the start, or in 3D its area. */
  readonly crackGrowth?: number;
  readonly cells?: number;
  readonly tips?: readonly {
    readonly tip: number;
    readonly position: readonly number[];
    readonly G?: number;
    readonly KI?: number;
    readonly KII?: number;
    readonly KIII?: number;
    readonly passed?: readonly (readonly number[])[];
  }[];
}

type Column = readonly [name: string, getValue: (step: RecordedStep) => number | undefined];

/** The part of a `Problem` that determines the columns of history.csv. */
interface Layout {
  readonly mesh: Pick<Mesh, 'dimension'>;
  readonly boundary: readonly Pick<Boundary, 'name' | 'rigid' | 'pressure'>[];
  readonly gauges?: readonly { readonly name: string }[];
}

/** The columns of history.csv after `step`, in order, each with its value at a step. Add new columns at the end. */
export function getHistoryColumns({ mesh, boundary, gauges = [] }: Layout): Column[] {
  const getComponentNames = (prefix: string): string[] =>
    [...'xyz'.slice(0, mesh.dimension)].map((axis) => prefix + axis);
  /** `key` in 2D, where a moment or a rotation is a scalar. */
  const getAxialNames = (key: string): string[] => (mesh.dimension === 2 ? [key] : getComponentNames(key[0]));
  const createVectorColumns = (
    entry: number,
    names: readonly string[],
    getValue: (result: BoundaryResult) => readonly number[] | undefined,
  ): Column[] =>
    names.map((name, i) => [
      `${boundary[entry].name}.${name}`,
      (step) => getValue(step.boundary[entry])?.[i],
    ]);
  const getNormalValues = ({ normal }: BoundaryResult): number[] | undefined =>
    normal && [normal.force, normal.displacement];
  const scalarKeys = ['t', 'elastic', 'fracture', 'work', 'iterations'] as const;
  return [
    ...scalarKeys.map((key): Column => [key, (step) => step[key]]),
    ['converged', ({ status }) => (status === 'converged' ? 1 : 0)],
    ...boundary.flatMap((_, entry) => [
      ...createVectorColumns(entry, getComponentNames('f'), ({ force }) => force),
      ...createVectorColumns(entry, getComponentNames('u'), ({ displacement }) => displacement),
    ]),
    ['crackGrowth', ({ crackGrowth }) => crackGrowth],
    ['cells', ({ cells }) => cells],
    ...gauges.map(({ name }, i): Column => [`${name}.opening`, (step) => step.gauges?.[i]?.opening]),
    ...boundary.flatMap(({ rigid }, entry) =>
      (rigid ? (['moment', 'rotation'] as const) : []).flatMap((key) =>
        createVectorColumns(entry, getAxialNames(key), (result) => result[key]),
      ),
    ),
    ...boundary.flatMap(({ pressure }, entry) =>
      pressure === undefined ? [] : createVectorColumns(entry, ['fn', 'un'], getNormalValues),
    ),
  ];
}

/** history.csv: a row for each step, at full precision. */
export class HistoryWriter {
  private readonly file: { add(line: string): void };
  private readonly columns: Column[];

  /** Overwrites the file. A resumed run passes its `previousSteps`. */
  constructor(
    path: string,
    problem: Problem,
    previousSteps: readonly RecordedStep[] = [],
    storage: FileStorage = defaultStorage,
  ) {
    this.columns = getHistoryColumns(problem);
    const rows = previousSteps.map((result, i) => this.formatRow(i + 1, result));
    const header = formatCsvRow(['step', ...this.columns.map(([name]) => name)]);
    this.file = storage.createAppendableFile(path, header + rows.join(''));
  }

  add(step: number, result: RecordedStep): void {
    this.file.add(this.formatRow(step, result));
  }

  private formatRow(step: number, result: RecordedStep): string {
    return formatCsvRow([step, ...this.columns.map(([, getValue]) => getValue(result))]);
  }
}
