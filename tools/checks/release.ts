// npm run check:release [-- git tarballs registry]: installs the last commit by each supported method, in a temporary directory.
// It publishes only to a Verdaccio instance that it starts on 127.0.0.1.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ConsumerProject } from '../release/consumer-project.ts';
import { checkRegistryReleases } from '../release/registry-check.ts';
import { exitWithError, runNpm, listPackages, ROOT, runCommand } from '../common/workspace.ts';

const METHODS = ['git', 'tarballs', 'registry'];
const methods = process.argv.length > 2 ? process.argv.slice(2) : METHODS;
if (!methods.every((method) => METHODS.includes(method)))
  exitWithError(`The installation methods are ${METHODS.join(', ')}.`);

const temporaryDirectory = mkdtempSync(join(tmpdir(), 'eigenfracture-release-'));
const clone = join(temporaryDirectory, 'clone');
try {
  runCommand(temporaryDirectory, 'git', 'clone', '--quiet', ROOT, clone);
  if (methods.includes('git')) {
    const consumer = new ConsumerProject(join(temporaryDirectory, 'from git'));
    consumer.install(`git+${pathToFileURL(clone)}`);
    consumer.checkCli();
    console.log('ok: installed from git');
  }
  if (methods.includes('tarballs') || methods.includes('registry')) {
    runNpm(clone, 'ci', '--include=dev');
    assert(!existsSync(join(clone, 'packages/core/dist')), '"npm ci" must not build.');
    runNpm(clone, 'run', 'release');
    console.log('ok: versioned, built and packed, and publint reports no errors');
  }
  if (methods.includes('tarballs')) {
    const consumer = new ConsumerProject(join(temporaryDirectory, 'from tarballs'));
    consumer.install(...listPackages(clone).map(({ tarball }) => tarball));
    consumer.checkCli();
    consumer.checkLibrary();
    console.log('ok: installed from the tarballs');
  }
  if (methods.includes('registry')) await checkRegistryReleases(clone, temporaryDirectory);
} catch (error) {
  console.error(`The files are kept in ${temporaryDirectory}.`);
  throw error;
}
rmSync(temporaryDirectory, { recursive: true });
