import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { panelReport } from '@eigenfracture/report';
import { workspace } from '../packages/cli/test/program.js';
import { downloads } from '../packages/report/test/samples.js';

const SAVED_DIRECTORY = join(import.meta.dirname, 'saved');
const formats = readdirSync(SAVED_DIRECTORY).filter((name) => name.startsWith('format-'));

function copyFixture(format: string) {
  const copy = workspace();
  cpSync(join(SAVED_DIRECTORY, format), copy.path(), { recursive: true });
  return copy;
}

/** The versions of the summary and the checkpoint in a run's directory. */
function readFormatVersions(directory: string) {
  const { formatVersion } = JSON.parse(readFileSync(`${directory}/summary.json`, 'utf8'));
  return [formatVersion, readFileSync(`${directory}/checkpoint.bin`, 'latin1').split('\n')[0]];
}

it('has a fixture in the current file formats', async () => {
  const { run, path } = copyFixture(formats[0]);
  await run('run', 'case.yaml', '--out', 'new', '--no-report');
  expect(formats.map((format) => readFormatVersions(join(SAVED_DIRECTORY, format, 'run')))).toContainEqual(
    readFormatVersions(path('new')),
  );
});

describe.each(formats)('%s', (format) => {
  it('resumes the run, with its stored damage', async () => {
    const { run, history, text } = copyFixture(format);
    const before = history('run');
    const steps = 'steps=[{ to: 0.02, count: 2 }, { to: 0.01, count: 1 }]';
    const { status, stderr } = await run(
      'run',
      'case.yaml',
      '--out',
      'run',
      '--no-report',
      '--resume',
      '--set',
      steps,
    );
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/resuming/i);

    const [first, second, unloaded] = history('run');
    expect([first, second]).toMatchObject(before);
    expect(second['grip.fx']).toBeLessThan(0.95 * 2 * first['grip.fx']);
    expect(unloaded['grip.fx'] / second['grip.fx']).toBeCloseTo(0.5, 6);
    expect(text('run', 'fields.pvd').match(/<DataSet/g)).toHaveLength(3);
  });

  it('draws the reports of the run and the study again', async () => {
    const { run, text } = copyFixture(format);
    for (const directory of ['run', 'study'])
      expect(await run('report', directory)).toMatchObject({ status: 0 });
    expect([...downloads(text('run', 'report.html')).keys()]).toEqual(
      expect.arrayContaining([
        'specimen.svg',
        'load-grip-x.svg',
        'crack-2-phase-field.svg',
        'stress-phase-field.svg',
      ]),
    );
    expect(text('study', 'report.html')).toContain('<svg');
  });

  it("draws the study's report", async () => {
    const study = JSON.parse(copyFixture(format).text('study', 'study.json'));
    const { html, figures } = await panelReport(study, []);
    for (const { model } of study.rows) expect(html).toContain(model);
    expect(Object.values(figures).join()).toContain('<svg');
  });
});

describe('cracked-0.1.0', () => {
  it('keeps the rows that a killed run wrote after the checkpoint', async () => {
    const { run, text, path, summary, history } = copyFixture('cracked-0.1.0');
    const row = text('eigenerosion', 'history.csv').trimEnd().split('\n')[4].replace('4,0.08,', '5,0.09,');
    appendFileSync(path('eigenerosion', 'history.csv'), `${row}\n`);
    const extraArgs = ['--resume', '--no-report', '--set', 'steps.1={to: 0.1, count: 2}'];
    expect((await run('run', 'plate.yaml', '--out', 'eigenerosion', ...extraArgs)).status).toBe(0);
    expect(text('eigenerosion', 'history.csv')).toContain(`\n${row},,\n`);
    expect(history('eigenerosion')).toHaveLength(6);
    expect(summary('eigenerosion').computedBy).toMatchObject([{ lastStep: 5 }, { firstStep: 6 }]);
    expect((await run('report', 'eigenerosion')).status).toBe(0);
  });

  const runs = ['eigenerosion', 'eigenfracture', 'neural', 'phase-field', 'triangles', 'block'];
  it.each(runs)('%s resumes from its stored state', async (out) => {
    const { run, history, text, summary, path } = copyFixture('cracked-0.1.0');
    const readLines = () => text(out, 'history.csv').trimEnd().split('\n');
    const [before, stored] = [readLines(), summary(out)];
    const args = [
      stored.caseFile,
      '--model',
      stored.model.name,
      ...stored.arguments.set.map((change: string) => `--set=${change}`),
    ];
    const resume = (...extraArgs: string[]) =>
      run('run', ...args, '--out', out, '--resume', '--no-report', ...extraArgs);

    // Unloading shows the stored crack, and nothing of how this release would have grown it.
    const unloadingStep = `steps.1={to: ${stored.final.t / 2}, count: 1}`;
    const { status, stderr } = await resume('--set', unloadingStep);
    expect(status, stderr).toBe(0);
    expect(stderr).not.toContain('taken again');
    const [last, unloaded] = history(out).slice(3);
    expect(stored.dissipated).toBeGreaterThan(0.05);
    expect(unloaded['grip.fy'] / last['grip.fy']).toBeCloseTo(0.5, 2);
    expect(unloaded.fracture / last.fracture).toBeCloseTo(1, 2);

    expect((await resume('--set', unloadingStep, '--set', 'steps.2={to: 0.16, count: 2}')).status).toBe(0);
    const added = readLines()[0].slice(before[0].length).replace(/[^,]/g, '');
    expect(readLines()[0].startsWith(`${before[0]},crackGrowth,cells`)).toBe(true);
    expect(readLines().slice(1, 5)).toEqual(before.slice(1).map((line) => line + added));
    expect(history(out)[6].fracture).toBeGreaterThan(1.05 * last.fracture);
    expect(summary(out).model.settings.epsilon).toBe(stored.model.settings.epsilon);
    expect(summary(out).computedBy).toEqual([
      { firstStep: 1, lastStep: 4, versions: stored.versions },
      { firstStep: 5, lastStep: 7, versions: summary(out).versions },
    ]);
    expect(readdirSync(path(out)).filter((name) => name.endsWith('.vtu'))).toEqual(
      [5, 6, 7].map((step) => `fields-000${step}.vtu`),
    );
  });
});
