import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CLI_RELATIVE_PATH, ROOT, runCommand } from '../common/workspace.ts';
import { temporaryDirectory } from './measurement.ts';

/** The commit of the release that the benchmarks compare against. */
const BASELINE_COMMIT = '686bc62';
export const BASELINE_NAME = `release ${BASELINE_COMMIT}`;

/**
 * Returns the path of the baseline's executable.
 * @param checkoutDirectory A built checkout of the baseline. By default it is exported from git and built, once.
 */
export function prepareBaseline(checkoutDirectory?: string): string {
  const root = checkoutDirectory ? resolve(checkoutDirectory) : join(temporaryDirectory, 'baseline');
  if (!checkoutDirectory && !existsSync(root)) {
    console.error(`Building ${BASELINE_NAME}…`);
    mkdirSync(root);
    runCommand(ROOT, 'git', 'archive', `--output=${root}.tar`, BASELINE_COMMIT);
    runCommand(root, 'tar', '-xf', `${root}.tar`);
    runCommand(root, 'npm', '--prefix', root, 'run', 'setup');
  }
  if (!existsSync(join(root, 'packages/cli/dist/main.js')))
    throw new Error(`${root} is not a built checkout. Run "npm run setup" there.`);
  return join(root, CLI_RELATIVE_PATH);
}
