import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { findPackagesWithoutChangeset } from '../tools/release/changesets.js';
import { raisePeerRanges } from '../tools/release/peer-ranges.js';
import { ROOT, runCommand } from '../tools/common/workspace.js';

const scratch = mkdtempSync(join(tmpdir(), 'eigenfracture-changesets-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function hasGit() {
  try {
    return runCommand(scratch, 'git', '--version') !== '';
  } catch {
    return false;
  }
}

/** A repository with no remote, and the packages a and b, released on main. */
function repository() {
  const root = mkdtempSync(join(scratch, 'repository-'));
  const settings = ['user.name=Test', 'user.email=', 'commit.gpgSign=false'].flatMap((one) => ['-c', one]);
  const git = (...args: string[]) => runCommand(root, 'git', ...settings, ...args);
  function write(file: string, text = 'new') {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }
  const commit = () => git('add', '--all') + git('commit', '--no-verify', '--message=Change');
  const version = (name: string, version: string) =>
    write(`packages/${name}/package.json`, JSON.stringify({ name, version }, undefined, 2));
  const changeset = (id: string, name: string) =>
    write(`.changeset/${id}.md`, `---\n${name}: patch\n---\n\nText`);
  git('init', '--initial-branch=main');
  write('.changeset/config.json', '{}');
  for (const name of ['a', 'b']) version(name, '1.0.0');
  commit();
  return { root, git, write, commit, version, changeset, lacking: () => findPackagesWithoutChangeset(root) };
}

it.runIf(hasGit())('on main, wants a changeset for source that changed since its release', async () => {
  const { root, git, write, commit, version, changeset, lacking } = repository();
  write('packages/a/src/index.ts');
  write('packages/b/test/index.test.ts');
  write('packages/b/README.md');
  expect(await lacking()).toEqual(['a']);
  changeset('other', 'b');
  commit();
  git('switch', '--detach');
  expect(await lacking()).toEqual(['a']);
  changeset('mine', 'a');
  commit();
  expect(await lacking()).toEqual([]);

  rmSync(join(root, '.changeset/mine.md'));
  version('a', '1.0.1');
  expect(await lacking()).toEqual([]);
  commit();
  expect(await lacking()).toEqual([]);
  write('packages/a/src/index.ts', 'newer');
  commit();
  expect(await lacking()).toEqual(['a']);
});

it.runIf(hasGit())('on a branch, does not count a changeset that main already has', async () => {
  const { git, write, commit, changeset, lacking } = repository();
  changeset('earlier', 'a');
  commit();
  git('switch', '--create', 'topic');
  write('packages/a/src/index.ts');
  commit();
  expect(await lacking()).toEqual(['a']);
  changeset('mine', 'a');
  expect(await lacking()).toEqual([]);
});

it('has a package ask for a peer that was released with it, and leaves the others', () => {
  const root = mkdtempSync(join(scratch, 'workspace-'));
  const versions = { core: '1.1.0', new: '1.0.1', old: '1.0.0' };
  const fileOf = (name: string) => join(root, 'packages', name, 'package.json');
  for (const [name, version] of Object.entries(versions)) {
    mkdirSync(dirname(fileOf(name)), { recursive: true });
    const peerDependencies = name === 'core' ? undefined : { core: '^1.0.0' };
    writeFileSync(fileOf(name), JSON.stringify({ name, version, peerDependencies }));
  }
  raisePeerRanges(new Map(Object.keys(versions).map((name) => [name, '1.0.0'])), root);
  const ranges = Object.keys(versions).map(
    (name) => JSON.parse(readFileSync(fileOf(name), 'utf8')).peerDependencies,
  );
  expect(ranges).toEqual([undefined, { core: '^1.1.0' }, { core: '^1.0.0' }]);
});

// npm would bundle such a dependency where Node does not look for it, and an install from git would not start.
it('locks no dependency inside a package: to hoist one, add its version to the root devDependencies', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const nested = Object.keys(packages).filter((path) => /^packages\/.*node_modules/.test(path));
  expect(nested.filter((path) => !packages[path].dev)).toEqual([]);
});
