// Fails if the benchmark gives a larger error than docs/benchmark.md states, or the README's figures are not that table's.
// Usage, in a built clone: node tools/validation/accuracy.ts [--all]. Without --all, slow models run on fewer specimens.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rankingOf, type Score } from '@eigenfracture/report';
import { benchmark, builtInModels, MemoryStorage } from '@eigenfracture/run';
import { ROOT } from '../common/workspace.ts';

/** In percent. The figures are rounded to a tenth, and a median is the mean of two. */
const ROUNDING_TOLERANCE = 0.1;
/** The specimens to run without --all. A model that is not listed runs on all. */
const DEFAULT_SPECIMENS: Record<string, string[]> = {
  eigenfracture: ['bend', 'mixed-mode'],
  neural: ['bend', 'turned-grid'],
  'phase-field': ['edge-crack', 'bend', 'bend-notch', 'compact', 'cantilever', 'three-holes'],
  griffith: ['edge-crack', 'bend', 'compact', 'mode-two', 'cantilever'],
};

type DocumentedScore = Pick<Score, 'specimen' | 'model' | 'error'>;

const readWorkspaceFile = (file: string): string => readFileSync(join(ROOT, file), 'utf8');
const toPercent = (fraction: number | null): number => 100 * Math.abs(fraction ?? Infinity);

/** The manual's table, which has a row for each specimen and a column for each model. */
function readDocumentedScores(): DocumentedScore[] {
  const rows = readWorkspaceFile('docs/benchmark.md')
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .map((line) => line.split('|').map((cell) => cell.trim()));
  const heading = rows.find(([, first]) => first === 'Specimen') ?? [];
  return rows
    .filter((row) => row.length === heading.length && row[1].startsWith('`'))
    .flatMap((row) =>
      builtInModels.map(({ name }) => {
        const value = parseFloat(row[heading.indexOf(`\`${name}\``)].replace('−', '-'));
        return {
          specimen: row[1].slice(1, -1),
          model: name,
          error: Number.isNaN(value) ? null : value / 100,
        };
      }),
    );
}

const errors: string[] = [];
const documentedScores = readDocumentedScores();
const ranking = rankingOf(documentedScores.map((row) => ({ ...row, seconds: 0 })));
const claims = [
  ...readWorkspaceFile('README.md').matchAll(/`([\w-]+)`.*\| Median ([\d.]+) %, worst ([\d.]+) %/g),
];
if (claims.length === 0)
  errors.push('README.md has no row such as "`eigenerosion` | Median 1 %, worst 9 %".');
for (const [, name, ...claimed] of claims) {
  const { median = null, worst = null } = ranking.find(({ model }) => model === name) ?? {};
  const actual = [median, worst].map(toPercent);
  if (actual.some((value, i) => !(Math.abs(value - Number(claimed[i])) <= ROUNDING_TOLERANCE)))
    errors.push(
      `README.md claims ${claimed.join(' and ')} % for ${name}, and the manual's table gives ${actual.join(' and ')} %.`,
    );
}

for (const definition of builtInModels) {
  const { name } = definition;
  const specimens = process.argv.includes('--all') ? undefined : DEFAULT_SPECIMENS[name];
  for await (const row of benchmark({
    storage: new MemoryStorage({}),
    report: false,
    models: [{ name, definition }],
    specimens,
  })) {
    if (row.type !== 'score') continue;
    const documented = documentedScores.find(
      ({ model, specimen }) => model === name && specimen === row.specimen,
    );
    const line = `${name} on ${row.specimen}: ${row.failure ?? `${toPercent(row.error).toFixed(2)} %`}`;
    console.log(line);
    if (!documented) errors.push(`${line} is not in docs/benchmark.md.`);
    else if (toPercent(row.error) > toPercent(documented.error) + ROUNDING_TOLERANCE)
      errors.push(`${line}, but docs/benchmark.md states ${toPercent(documented.error).toFixed(1)} %.`);
  }
}

for (const message of errors) console.error(`error: ${message}`);
process.exitCode = errors.length > 0 ? 1 : 0;
