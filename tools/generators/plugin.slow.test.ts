import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { flushChanges, FsTree } from 'nx/src/generators/tree';
import { afterAll, expect, it } from 'vitest';
import { ROOT } from '../common/workspace.ts';
import generatePlugin from './plugin.ts';

const temporaryDirectory = mkdtempSync(join(tmpdir(), 'eigenfracture-new-'));
afterAll(() => rmSync(temporaryDirectory, { recursive: true }));

it('generates packages whose own tests pass', async () => {
  const tree = new FsTree(ROOT, false);
  for (const kind of ['model', 'mollifier', 'activation'] as const)
    await generatePlugin(tree, { kind, name: 'new' });
  flushChanges(temporaryDirectory, tree.listChanges());
  expect(readFileSync(join(temporaryDirectory, '.changeset/model-new.md'), 'utf8')).toContain(
    "'@eigenfracture/model-new': minor",
  );
  expect(readFileSync(join(temporaryDirectory, 'docs/mollifier-new.md'), 'utf8')).toContain(
    '{ use: neural, mollifier: new }',
  );

  symlinkSync(join(ROOT, 'node_modules'), join(temporaryDirectory, 'node_modules'), 'junction');
  cpSync(join(ROOT, 'tsconfig.base.json'), join(temporaryDirectory, 'tsconfig.base.json'));
  const vitest = [
    join(ROOT, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--no-isolate',
    '--maxWorkers=1',
    '--testTimeout=100000',
  ];
  const { status, stdout } = spawnSync(process.execPath, vitest, {
    cwd: temporaryDirectory,
    encoding: 'utf8',
  });
  expect(stdout).toContain('3 passed');
  expect(status).toBe(0);
});

it.each([
  ['neural', 'packages/model-neural/package.json already exists'],
  ['My Idea', 'is not a valid package name'],
])('rejects the name %s, and writes nothing', async (name, message) => {
  const tree = new FsTree(ROOT, false);
  await expect(generatePlugin(tree, { kind: 'model', name })).rejects.toThrow(message);
  expect(tree.listChanges()).toEqual([]);
});
