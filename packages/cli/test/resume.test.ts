import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { builtInModels } from '@eigenfracture/run';
import { BAR, NOTCHED, PLUGIN } from './bar.js';
import { workspace } from './program.js';

const RUN = ['run', 'case.yaml', '--out', 'out', '--no-report'];
const HALF = ['--set', 'steps=[{to: 0.045, count: 9}]'];
const ELASTIC = [...RUN, '--plugin', 'elastic.ts', '--model', 'elastic'];
const bar = (plugin = PLUGIN) =>
  workspace({ 'case.yaml': BAR, 'other.yaml': BAR.replace('Gc: 1', 'Gc: 2'), 'elastic.ts': plugin });
const onStep3 = (code: string) =>
  PLUGIN.replace('const status =', `if (step === 2) { ${code} } const status =`);

describe('--resume', () => {
  it.each(builtInModels.map(({ name }) => name))('adds steps to a finished run of %s', async (model) => {
    const { run, text } = workspace({ 'case.yaml': NOTCHED });
    await run(...RUN, '--model', model, '--out', 'whole');
    await run(...RUN, '--model', model, ...HALF);
    const { status, stderr } = await run(...RUN, '--model', model, '--resume');
    expect([status, stderr]).toEqual([0, expect.stringContaining('Resuming after step 9 of 16')]);
    if (model === 'phase-field') expect(stderr).not.toContain('taken again');
    for (const name of ['history.csv', 'fields.pvd', 'fields-0016.vtu']) {
      expect(text('out', name)).toBe(text('whole', name));
    }
  });

  it('gives the report of an unbroken run, and the fields that were skipped before', async () => {
    const { run, text } = workspace({ 'case.yaml': NOTCHED });
    await run('run', 'case.yaml', '--out', 'whole');
    await run(...RUN, ...HALF, '--no-fields');
    await run('run', 'case.yaml', '--out', 'out', '--resume');
    const untimed = (out: string) => text(out, 'report.html').replace(/<dt>Time<\/dt><dd>.*?</, '');
    expect(untimed('out') === untimed('whole')).toBe(true);
    for (const name of ['fields.pvd', 'fields-0002.vtu']) expect(text('out', name)).toBe(text('whole', name));
  });

  it.each([
    [['--set', 'material.E=900'], 'material.E from 1000 to 900'],
    [['--set', 'mesh.grid.cells=[4, 4]'], 'the mesh from 32 to 16 cells'],
    [['--set', 'boundary.grip.ux=2*t'], 'boundary.grip.ux from "t" to "2*t"'],
    [['--set', 'models.eigenerosion.epsilon=0.6'], 'models.eigenerosion.epsilon from none to 0.6'],
    [['--model', 'phase-field'], 'the model from eigenerosion to phase-field'],
    [['--set', 'steps.0.count=8'], 'step 1 was taken at t = 0.001, and is now at t = 0.0005'],
    [['--set', 'steps=[{to: 0.002, count: 2}]'], 'taken 4 steps, and the case now has only 2'],
  ])('refuses %j, and names it', async (args, expected) => {
    const { run, text } = bar();
    await run(...RUN);
    const before = text('out', 'summary.json') + text('out', 'history.csv');
    expect(await run(...RUN, '--resume', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(expected),
    });
    expect(text('out', 'summary.json') + text('out', 'history.csv')).toBe(before);
  });

  it('refuses a damaged checkpoint, and starts again without one', async () => {
    const { run, path, history } = bar();
    await run(...RUN);
    truncateSync(path('out', 'checkpoint.bin'), 500);
    expect(await run(...RUN, '--resume')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/damaged.*--force/),
    });
    rmSync(path('out', 'checkpoint.bin'));
    expect((await run(...RUN, '--resume')).stderr).toContain('starts from the beginning');
    expect(history('out')).toHaveLength(4);
  });

  it.each([
    ['theirs', 'node_modules/theirs', 'lib/data.json'],
    ['theirs', 'node_modules/theirs', 'package.json'],
    ['./linked', 'linked', 'lib/helper.js'],
  ])(
    'records the package %s in %s, and detects a change to %s',
    async (specifier, directory, changedFile) => {
      const { run, path, summary } = bar();
      mkdirSync(path(directory, 'lib'), { recursive: true });
      writeFileSync(
        path(directory, 'package.json'),
        '{ "name": "theirs", "version": "3.1.4", "main": "index.ts" }',
      );
      writeFileSync(path(directory, 'index.ts'), PLUGIN);
      const command = [...RUN, '--plugin', specifier, '--model', 'elastic', '--resume'];
      expect((await run(...command)).status).toBe(0);
      expect(summary('out').versions.theirs).toBe('3.1.4');
      expect((await run(...command)).status).toBe(0);
      appendFileSync(path(directory, changedFile), '\n');
      expect(await run(...command)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('the plug-in theirs'),
      });
    },
  );

  it('keeps the results of a model that does not repeat itself, or whose code changed', async () => {
    const { run, text, path } = bar(PLUGIN.replace('fractureEnergy: () => 0', 'fractureEnergy: Math.random'));
    await run(...ELASTIC);
    const before = text('out', 'summary.json') + text('out', 'history.csv');
    const more = [...ELASTIC, '--resume', '--set', 'steps.1={to: 0, count: 1}'];
    expect(await run(...more)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Step 1 does not repeat'),
    });
    appendFileSync(path('elastic.ts'), '\n');
    expect((await run(...more)).stderr).toContain('the code of the plug-in elastic.ts');
    expect(text('out', 'summary.json') + text('out', 'history.csv')).toBe(before);
  });
});

it.skipIf(process.platform === 'win32')(
  'Ctrl-C ends a step that would never end, and the run is kept',
  async () => {
    const { run, summary, history } = bar(
      onStep3(`if (process.env.HANG) for (process.kill(process.pid, 'SIGINT'); ; );`),
    );
    vi.stubEnv('HANG', '1');
    const { status, stderr } = await run(...ELASTIC);
    vi.unstubAllEnvs();
    expect([status, summary('out').status]).toEqual([130, 'interrupted']);
    expect(stderr).toContain('Interrupted. The results are whole up to step 2 of 4. To go on, add --resume.');
    expect(await run(...ELASTIC)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('unfinished run'),
    });
    expect((await run(...ELASTIC, '--resume')).status).toBe(0);
    expect(history('out').map((row) => row.step)).toEqual([1, 2, 3, 4]);
  },
);

describe('a folder with results', () => {
  it('is reused for other values of its case, and keeps the earlier history', async () => {
    const { run, text, path } = bar();
    await run(...RUN);
    await run(...RUN);
    expect(existsSync(path('out', 'replaced'))).toBe(false);
    const before = text('out', 'history.csv');
    const { status, stderr } = await run(...RUN, '--set', 'material.E=500');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/Replacing .*material\.E from 1000 to 500/)]);
    expect(text('out', 'replaced', '1-history.csv')).toBe(before);
  });

  it.each([
    [['run', 'other.yaml'], 'another case: eigenerosion on case.yaml'],
    [['run', 'case.yaml', '--model', 'phase-field'], 'another model: eigenerosion'],
  ])('needs --force for %j', async (command, expected) => {
    const { run, path } = bar();
    await run(...RUN);
    const files = readdirSync(path('out'));
    const second = [...command, ...RUN.slice(2)];
    expect(await run(...second)).toMatchObject({ status: 2, stderr: expect.stringContaining(expected) });
    expect(readdirSync(path('out'))).toEqual(files);
    expect((await run(...second, '--force')).status).toBe(0);
  });

  it('of a comparison is resumed, and kept from another case', async () => {
    const { run, history, path } = bar();
    const compare = (file: string, ...args: string[]) => run('compare', file, ...RUN.slice(2), ...args);
    await compare('case.yaml');
    expect((await compare('other.yaml')).status).toBe(2);
    writeFileSync(path('case.yaml'), BAR.replace('0.004, count: 4', '0.005, count: 5'));
    expect((await compare('case.yaml', '--resume')).stderr.match(/Resuming after step 4/g)).toHaveLength(2);
    expect(history('out/phase-field')).toHaveLength(5);
  });
});
