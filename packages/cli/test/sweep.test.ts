import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { arraySize, batchScript } from '../src/sweep/slurm.js';
import { BAR } from './bar.js';
import { workspace } from './program.js';

const SWEEP = ['sweep', 'bar.yaml', '--out', 'out', '--no-report', '--no-fields'];

/** A workspace whose PATH has only these shell scripts. */
function mockSlurm(mocks: Record<string, string>) {
  const scripts = Object.entries(mocks).map(([name, code]) => [name, `#!/bin/sh\n${code}\n`]);
  const result = workspace({ 'bar.yaml': BAR, ...Object.fromEntries(scripts) });
  for (const [name] of scripts) chmodSync(result.path(name), 0o755);
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('PATH', result.path()).stubEnv('SBATCH_CLUSTERS', '').stubEnv('SLURM_CLUSTERS', '');
  return result;
}

it('runs every combination, goes on after failures, and then runs only what is missing', async () => {
  const { run, text, path } = workspace({ 'bar.yaml': BAR });
  const rows = () => JSON.parse(text('out', 'sweep.json')).rows;
  const vary = ['--vary', 'material.E=1000,-1,2D3', '--vary', 'model.epsilon=0.5'];
  const first = await run(...SWEEP, ...vary);
  expect([first.status, first.stderr]).toEqual([2, expect.stringContaining('--vary material.E=-1: ')]);
  expect(rows()).toMatchObject([
    { values: [1000, 0.5], status: 'done', peakForce: expect.closeTo(1, 6), h: 0.25 },
    { status: 'refused' },
    { values: [2000, 0.5], status: 'done', peakForce: expect.closeTo(2, 6) },
  ]);
  expect(text('out', 'sweep.csv')).toMatch(
    /^material\.E,model\.epsilon,model,status,.*\n1000,0\.5,eigenerosion,done,32,.*\n-1,/,
  );
  const [kept, , lost] = rows().map(({ folder }: { folder: string }) => folder);
  const summary = text('out', kept, 'summary.json');
  expect(JSON.parse(summary).model.settings.epsilon).toBe(0.5);

  rmSync(path('out', lost), { recursive: true });
  const good = ['--vary', 'model.epsilon=0.5', '--vary', 'material.E=2000,1000'];
  expect((await run(...SWEEP, ...good, '--gather')).status).toBe(1);
  expect(rows()).toMatchObject([{ status: 'missing' }, { status: 'done' }]);
  expect(await run(...SWEEP, ...good)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('2 runs, 1 missing'),
  });
  expect(text('out', kept, 'summary.json')).toBe(summary);

  const changed = await run(...SWEEP, ...good, '--set', 'material.Gc=2');
  expect([changed.status, changed.stderr]).toEqual([2, expect.stringContaining('material.Gc from 1 to 2')]);
});

it('gives the cause of a run that fails before its first step', async () => {
  const { run, text } = workspace({ 'bar.yaml': BAR });
  const { status } = await run(...SWEEP, '--vary', 'cracks=[{points: [[5, 5], [6, 6]]}]');
  expect([status, text('out', 'sweep.csv')]).toEqual([
    1,
    expect.stringMatching(/,failed,.*outside the body/),
  ]);
});

it.each([
  [['--vary', 'material.e=1,2'], /Did you mean "E"/],
  [['--vary', 'model=phasefield'], /Did you mean "phase-field"/],
  [['--vary', 'material.nu=0,1,0,2'], /decimals with a point/],
  [['--vary', 'material.E'], /path=a,b,c/],
  [['--vary', 'mesh.grid.cells=[4,4],[8'], /no partner/],
  [['--vary', 'material.E=1', '--vary', 'material.E=2'], /twice/],
  [['--vary', 'material.E=1', 'material.Gc=2'], /its own --vary/],
])('refuses %j before it writes anything', async (args, expected) => {
  const { run, path } = workspace({ 'bar.yaml': BAR });
  expect(await run(...SWEEP, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(expected) });
  expect(existsSync(path('out'))).toBe(false);
});

it.each([
  ['MaxArraySize            = 5\n', 5],
  ['MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=300\n', 300],
  ['MaxArraySize = 0\n', 0],
  ['', 1001],
])('reads the size of an array from %j', (config, expected) => {
  expect(arraySize(config)).toBe(expected);
});

it.skipIf(process.platform === 'win32')('keeps names as text in the batch script', () => {
  const { path, text } = workspace();
  const name = 'it\'s "$(echo a)" `echo b` \\ é\n#SBATCH --hold';
  const task = (word: string) => ({ log: path(name), command: ['printf', '%s', word] });
  const script = batchScript([task('first'), task(name)] as never);
  execFileSync('sh', ['-c', script], { env: { ...process.env, SLURM_ARRAY_TASK_ID: '1' } });
  expect(text(name)).toBe(name);
});

it.skipIf(process.platform === 'win32').each([
  [[], '', '0-4'],
  [['-M', 'small'], '', '0-1 0-1 0-0'],
  [['-Mmiddle', '--cluster-constraint=small'], 'small', '0-2 0-1'],
  [['--clusters=middle,small'], '', '0-1 0-1 0-0'],
  [['--clusters', 'all'], '', '0-1 0-1 0-0'],
  [[], 'middle', '0-2 0-1'],
])(
  'sizes the arrays for the clusters of %j, or else of SBATCH_CLUSTERS=%s',
  async (options, variable, arrays) => {
    const mocks = {
      scontrol: `case "$*" in '--clusters=small show config') n=2 ;; '--clusters=middle show config') n=3 ;; 'show config') n=100 ;; *) exit 1 ;; esac; echo "MaxArraySize = $n"`,
      sacctmgr: 'echo middle; echo small',
      sbatch: 'echo "$@" >>calls; echo 7',
      squeue: '',
    };
    const { run, text } = mockSlurm(mocks);
    vi.stubEnv('SBATCH_CLUSTERS', variable);
    expect((await run(...SWEEP, '--vary', 'material.Gc=1,2,3,4,5', '--slurm', '--', ...options)).status).toBe(
      0,
    );
    expect(
      text('calls')
        .match(/(?<=--array=)\S+/g)
        ?.join(' '),
    ).toBe(arrays);
  },
);

describe.skipIf(process.platform === 'win32')('sbatch', () => {
  const SUBMIT = [...SWEEP, '--vary', 'material.Gc=1,2', '--slurm'];
  const MOCKS = {
    sbatch: `[ "$1" = --version ] && exit; printf '%s\\n' "$@" >>calls; for a; do case $a in -Q* | -HQ | --qu*) exit ;; esac; done; echo 7`,
    squeue: 'echo 7_0 7_1',
  };

  it.each(['--array=1-3', '--arr=0', '--ar', '-a0', '-Ha0', '--wra=true'])(
    'must not get %s',
    async (option) => {
      const { run, path } = mockSlurm(MOCKS);
      expect(await run(...SUBMIT, '--', option)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`remove ${option}`),
      });
      expect(existsSync(path('out'))).toBe(false);
    },
  );

  it.each(['-Q', '--quiet', '--qui', '-HQ'])('is called once in two attempts with %s', async (option) => {
    const { run, text } = mockSlurm(MOCKS);
    for (let i = 0; i < 2; i++) expect((await run(...SUBMIT, '--', option, '-JQ')).status).toBe(0);
    expect(text('calls').match(/^-JQ$/gm)).toHaveLength(1);
  });

  it.each([
    ['a%j', 'a%%j/logs/slurm-%A_%a.out\n'],
    ['a\\b%j', 'a\\\\b%j/logs/slurm-array-1.out\n--open-mode=append'],
  ])('gets the output directory %s escaped', async (outputDirectory, expected) => {
    const { run, text } = mockSlurm(MOCKS);
    expect((await run(...SUBMIT, '--out', outputDirectory)).status).toBe(0);
    expect(text('calls')).toContain(expected);
  });
});
