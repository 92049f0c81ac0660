// Runs that earlier releases stored part-way. support/store-interrupted-runs.ts made them and their expected results.
import { cpSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { workspace } from '../packages/cli/test/program.js';
import { downloads } from '../packages/report/test/samples.js';
import { readOutcomes, type StoredCommand } from './support/stored-runs.js';

const SAVED_DIRECTORY = join(import.meta.dirname, 'saved');
const RELATIVE_TOLERANCE = 1e-6;
/** `griffith` takes its earlier steps again, on meshes that it generates. */
const GRIFFITH_RELATIVE_TOLERANCE = 1e-3;

function getRelativeError(actual = NaN, expected = NaN): number {
  return Math.abs(actual / expected - 1);
}

describe.each(globSync('interrupted-*', { cwd: SAVED_DIRECTORY }))('%s', (release) => {
  const fixtureDirectory = join(SAVED_DIRECTORY, release);
  const commands: Record<string, StoredCommand> = JSON.parse(
    readFileSync(join(fixtureDirectory, 'runs.json'), 'utf8'),
  );

  describe.each(Object.entries(commands))('%s', (name, { args, interruptedRun = '', expected = {} }) => {
    const storedDirectory = join(fixtureDirectory, name);
    const [command, caseFile] = args;

    function copyFixture() {
      const copy = workspace();
      for (const entry of [name, caseFile])
        cpSync(join(fixtureDirectory, entry), copy.path(entry), { recursive: true });
      return copy;
    }

    it('redraws the unfinished results', async () => {
      const { run, text } = copyFixture();
      // An unfinished comparison has no report of its own.
      const directory = command === 'compare' ? join(name, interruptedRun) : name;
      const { status, stderr } = await run('report', directory);
      expect(status, stderr).toBe(0);
      const figures = [...downloads(text(directory, 'report.html')).keys()];
      expect(figures).toContainEqual(
        expect.stringMatching(command === 'sweep' ? /\.svg$/ : /^crack-.*\.svg$/),
      );
    });

    it('resumes to the expected results, keeps the stored rows, and redraws', async () => {
      const { run, text, path, summary } = copyFixture();
      const storedOutcomes = readOutcomes(storedDirectory);
      expect(Object.values(storedOutcomes).filter(({ status }) => status !== 'done')).toHaveLength(1);

      const resumeFlags = command === 'sweep' ? [] : ['--resume'];
      const { status, stderr } = await run(...args, '--out', name, '--no-report', ...resumeFlags);
      expect(status, stderr).toBe(0);

      const outcomes = readOutcomes(path(name));
      expect(Object.keys(outcomes).sort()).toEqual(Object.keys(expected).sort());
      for (const [directory, { stepCount, peakForce, dissipated }] of Object.entries(expected)) {
        const outcome = outcomes[directory];
        const isGriffith = summary(join(name, directory)).model.use === 'griffith';
        const tolerance = isGriffith ? GRIFFITH_RELATIVE_TOLERANCE : RELATIVE_TOLERANCE;
        expect(outcome, directory).toMatchObject({ status: 'done', stepCount });
        expect(getRelativeError(outcome.peakForce, peakForce), directory).toBeLessThan(tolerance);
        expect(getRelativeError(outcome.dissipated, dissipated), directory).toBeLessThan(tolerance);
      }

      for (const file of globSync('**/{history,tips}.csv', { cwd: storedDirectory })) {
        const storedRows = readFileSync(join(storedDirectory, file), 'utf8').trimEnd().split('\n');
        // Columns that a later release added follow the stored ones.
        const columnCount = storedRows[0].split(',').length;
        const rows = text(name, file).split('\n', storedRows.length);
        expect(
          rows.map((row) => row.split(',', columnCount).join()),
          file,
        ).toEqual(storedRows);
        // A run that had started again would give the same rows, but not name the release that stored them.
        const { versions } = JSON.parse(
          readFileSync(join(storedDirectory, dirname(file), 'summary.json'), 'utf8'),
        );
        const resumed = summary(join(name, dirname(file)));
        expect((resumed.computedBy?.[0] ?? resumed).versions).toEqual(versions);
      }
      for (const file of globSync('*.vtu', { cwd: storedDirectory })) {
        expect(text(name, file)).toBe(readFileSync(join(storedDirectory, file), 'utf8'));
        expect(text(name, 'fields.pvd').match(/<DataSet/g)).toHaveLength(expected['.'].stepCount);
      }

      expect(await run('report', name)).toMatchObject({ status: 0 });
      expect(text(name, 'report.html')).toContain('<svg');
    });
  });
});
