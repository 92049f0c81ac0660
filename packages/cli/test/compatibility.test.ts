import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { versionOf } from '../src/versions.js';
import { PLUGIN } from './bar.js';
import { workspace } from './program.js';

const coreVersion = versionOf('@eigenfracture/core');

function listModelsWith(range: string, code: string) {
  const { run, path } = workspace();
  const getPackagePath = (...names: string[]) => path('node_modules', 'theirs', ...names);
  const peerDependencies = { '@eigenfracture/core': range };
  mkdirSync(getPackagePath('dist'), { recursive: true });
  const manifest = { name: 'theirs', version: '3.1.4', main: 'dist/index.ts', peerDependencies };
  writeFileSync(getPackagePath('package.json'), JSON.stringify(manifest));
  writeFileSync(getPackagePath('dist', 'package.json'), '{ "type": "module" }');
  writeFileSync(getPackagePath('dist', 'index.ts'), code);
  return run('models', '--plugin', 'theirs');
}

it.each(['^99.2.0', '^0.1.0'])(
  'refuses a plug-in for the core %s before running it, and names both versions',
  async (range) => {
    const { status, stderr } = await listModelsWith(range, 'throw new Error("It ran.");');
    expect(status).toBe(2);
    expect(stderr).toContain(
      `theirs 3.1.4 is built for @eigenfracture/core ${range}, but this program has @eigenfracture/core ${coreVersion}.`,
    );
  },
);

it.each([`^${coreVersion}`, '>=0.0.1', 'file:../core'])(
  'loads a plug-in that asks for the core %s',
  async (range) => {
    const { status, stdout } = await listModelsWith(range, PLUGIN);
    expect(status).toBe(0);
    expect(stdout).toContain('Never breaks');
  },
);
