import { InputError, type Mesh } from '@eigenfracture/core';
import {
  joinPath,
  hashMesh,
  readRecord,
  ResultDirectory,
  type FileStorage,
  type DirectoryRecord,
} from '@eigenfracture/io';
import {
  benchmarkReport,
  type Benchmark,
  comparisonReport,
  convergenceReport,
  type Convergence,
  mollifiersReport,
  panelReport,
  runReport,
  sweepReport,
  type MollifierScores,
  type Run,
  type SweepRow,
} from '@eigenfracture/report';
import { BENCHMARK } from '../benchmark/benchmark.js';
import { COMPARISON } from '../compare.js';
import { CONVERGENCE } from '../converge/converge.js';
import type { ComparisonRow } from '../events.js';
import { getTitle } from '../job.js';
import { REPORT, SUMMARY } from '../run/summary.js';
import { SWEEP } from '../sweep/sweep.js';
import { readStoredRun } from './run.js';

type Drawer<Content> = (
  record: Content & DirectoryRecord,
  folder: string,
  storage: FileStorage,
) => Promise<string>;

interface OfCase<Row> {
  readonly caseFile: string;
  readonly rows?: readonly Row[];
}

type ComparisonRecord = OfCase<ComparisonRow> & { readonly reference?: ComparisonRow };

const drawComparison: Drawer<ComparisonRecord> = (record, folder, storage) => {
  const { reference } = record;
  const rows = finished(record.rows, folder);
  // Runs are drawn in one zoom figure if they have the very same mesh.
  const meshes = new Map<string, Mesh>();
  const runOf = (row?: ComparisonRow): Run | undefined => {
    if (row?.folder === undefined) return undefined;
    const run = readStoredRun(joinPath(folder, row.folder), storage);
    return { ...run, mesh: meshes.getOrInsert(hashMesh(run.mesh), run.mesh) };
  };
  const runs = rows.map(runOf);
  const sharp =
    reference && (runs[rows.findIndex((row) => row.folder === reference.folder)] ?? runOf(reference));
  const [mesh] = meshes.values();
  if (!mesh)
    throw new InputError(`No model of the comparison in ${folder} could start, so there is nothing to draw.`);
  const title = getTitle(record.caseFile);
  return comparisonReport(
    rows.map(({ model, failure }, i) => runs[i] ?? { title, model, mesh, steps: [], cracks: [], failure }),
    sharp,
  );
};

const drawSweep: Drawer<OfCase<SweepRow> & { variables: { path: string }[] }> = (record, folder) =>
  sweepReport({
    title: getTitle(record.caseFile),
    variables: record.variables.map(({ path }) => path),
    rows: finished(record.rows, folder),
  });

const drawConvergence: Drawer<Convergence & { caseFile: string }> = (record, folder) =>
  convergenceReport(getTitle(record.caseFile), { ...record, rows: finished(record.rows, folder) });

const drawBenchmark: Drawer<Benchmark> = (record, folder) =>
  benchmarkReport({ ...record, rows: finished(record.rows, folder) });

const drawPanel: Drawer<Parameters<typeof panelReport>[0]> = async (record, folder, storage) => {
  finished(record.rows, folder);
  const pictures = record.files
    .filter((name) => /^crack-.*\.svg$/.test(name))
    .flatMap((name) => storage.read(joinPath(folder, name)) ?? [])
    .map((bytes) => new TextDecoder().decode(bytes));
  return (await panelReport(record, [], pictures)).html;
};

const drawMollifiers: Drawer<MollifierScores & { featured?: string[] }> = (record, folder) => {
  const ranked = finished(record.pairs, folder).toSorted((a, b) => a.worstError - b.worstError);
  const bestNames = ranked.slice(0, 6).map(({ name }) => name);
  return mollifiersReport(record, record.featured ?? [...new Set(['paper', ...bestNames])]);
};

/** By the name of the record that a command leaves in its folder. */
const DRAWERS: Record<string, Drawer<never>> = {
  [COMPARISON]: drawComparison,
  [SWEEP]: drawSweep,
  [BENCHMARK]: drawBenchmark,
  [CONVERGENCE]: drawConvergence,
  'study.json': drawPanel,
  'mollifiers.json': drawMollifiers,
  [SUMMARY]: (_, folder, storage) => runReport(readStoredRun(folder, storage)),
};

/** Draws report.html again from what a command stored in `folder`, computing nothing. Returns its path. */
export async function redrawReport(
  folder: string,
  { storage }: { readonly storage: FileStorage },
): Promise<string> {
  for (const [name, draw] of Object.entries(DRAWERS)) {
    const record = readRecord(joinPath(folder, name), storage);
    if (!record) continue;
    const files = [...new Set([...record.files, REPORT])];
    const results = new ResultDirectory(folder, name, files, record.lastStep, storage);
    try {
      const html = await draw(record as never, folder, storage);
      // A later run replaces only the files that the record lists.
      if (!record.files.includes(REPORT))
        results.write(name, `${JSON.stringify({ ...record, files }, undefined, 2)}\n`);
      results.write(REPORT, html);
    } finally {
      results.close();
    }
    return joinPath(folder, REPORT);
  }
  const recordNames = Object.keys(DRAWERS);
  const subdirectory = storage
    .list(folder)
    .map((name) => joinPath(folder, name))
    .find((path) => recordNames.some((name) => storage.getFileSize(joinPath(path, name))));
  throw new InputError(
    `${folder} is no folder of results: it has none of ${recordNames.join(', ')}. ` +
      (subdirectory ? `Did you mean ${subdirectory}?` : 'Name the folder that was given as --out.'),
  );
}

function finished<Rows>(rows: Rows | undefined, folder: string): Rows {
  if (rows) return rows;
  throw new InputError(
    `The command that wrote ${folder} did not finish. Give it again, with --resume if it has that.`,
  );
}
