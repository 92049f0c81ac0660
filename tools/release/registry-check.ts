import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConsumerProject } from './consumer-project.ts';
import { startRegistry } from './registry.ts';
import { runNode, runNpm, listPackages, runCommand } from '../common/workspace.ts';

const MODEL = '@eigenfracture/model-phase-field';
const CORE = '@eigenfracture/core';

/** In a freshly released `clone`, publishes all packages and then a single model, and upgrades a consumer project. */
export async function checkRegistryReleases(clone: string, temporaryDirectory: string): Promise<void> {
  const readVersions = (): Record<string, string> =>
    Object.fromEntries(listPackages(clone).map(({ name, version }) => [name, version]));
  const commitAll = (): void => {
    runCommand(clone, 'git', 'add', '--all');
    const settings = ['user.name=Test', 'user.email=', 'commit.gpgSign=false'].flatMap((setting) => [
      '-c',
      setting,
    ]);
    runCommand(clone, 'git', ...settings, 'commit', '--allow-empty', '--no-verify', '--message=Release');
  };
  const addChangeset = (name: string, bump: string): void =>
    writeFileSync(
      join(clone, '.changeset/test-change.md'),
      `---\n'${name}': ${bump}\n---\n\nA test change.\n`,
    );

  const registry = await startRegistry(join(temporaryDirectory, 'registry'));
  try {
    appendFileSync(join(clone, '.npmrc'), registry.npmrc);
    const publishPackages = (): string[] =>
      runNpm(clone, 'run', '--silent', 'publish-to', '--', registry.url).trim().split('\n');
    commitAll();
    assert.equal(publishPackages().length, listPackages(clone).length);
    const consumer = new ConsumerProject(join(temporaryDirectory, 'from registry'));
    consumer.writeFile('.npmrc', registry.npmrc);
    consumer.install('@eigenfracture/cli');
    const [released, installed] = [readVersions(), consumer.readVersions()];
    console.log('ok: published to a local registry, and installed from it');

    const source = join(clone, 'packages/model-phase-field/src/model.ts');
    writeFileSync(source, readFileSync(source, 'utf8').replace("'Phase field (", "'Modified. Phase field ("));
    assert.throws(() => runNpm(clone, 'run', 'release'), new RegExp(`${MODEL} changed with no changeset`));
    addChangeset(MODEL, 'patch');
    runNpm(clone, 'run', 'release');
    commitAll();
    assert.deepEqual(findChangedKeys(released, readVersions()), [MODEL]);
    assert.match(
      readFileSync(join(clone, 'packages/model-phase-field/CHANGELOG.md'), 'utf8'),
      /A test change/,
    );
    const lockedPackages = JSON.parse(readFileSync(join(clone, 'package-lock.json'), 'utf8')).packages;
    assert.equal(lockedPackages['packages/model-phase-field'].version, readVersions()[MODEL]);
    assert.deepEqual(publishPackages(), [`${MODEL}@${readVersions()[MODEL]}`]);

    runNpm(consumer.directory, 'update', '--prefer-online', '--no-audit', MODEL);
    assert.deepEqual(findChangedKeys(installed, consumer.readVersions()), [`node_modules/${MODEL}`]);
    assert.match(consumer.runCli('models'), /Modified\./);
    consumer.checkCli();
    console.log('ok: released one model alone, and upgraded only that');
  } finally {
    await registry.stop();
  }

  const before = readVersions();
  addChangeset(CORE, 'minor');
  runNode(clone, 'node_modules/@changesets/cli/bin.js', 'version');
  assert.deepEqual(findChangedKeys(before, readVersions()), [CORE]);
  console.log('ok: a compatible release of the core changes no other version');
}

function findChangedKeys(before: Record<string, string>, after: Record<string, string>): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => before[key] !== after[key]);
}
