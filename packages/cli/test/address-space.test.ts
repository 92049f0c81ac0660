import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { NOTCHED } from './bar.js';
import { workspace } from './program.js';

const PROGRAM = fileURLToPath(new URL('../bin/eigenfracture.js', import.meta.url));
const COMPARE = ['compare', 'case.yaml', '--models', 'eigenerosion,phase-field', '--no-report', '--out'];

it.runIf(process.platform === 'linux').each([8, 24])(
  'compares models with the same results in %i GiB of address space',
  { timeout: 120_000 },
  async (gibibytes) => {
    const { run, path, text } = workspace({ 'case.yaml': NOTCHED });
    await run(...COMPARE, 'unlimited');
    const script = `ulimit -v ${gibibytes * 2 ** 20}; exec "$@"`;
    const command = [process.execPath, PROGRAM, ...COMPARE, 'limited'];
    const { status, stderr } = spawnSync('sh', ['-c', script, 'sh', ...command], {
      cwd: path(),
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    for (const model of ['eigenerosion', 'phase-field'])
      expect(text('limited', model, 'history.csv')).toBe(text('unlimited', model, 'history.csv'));
  },
);
