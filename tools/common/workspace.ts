import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/** The `eigenfracture` executable, relative to the root of a checkout. */
export const CLI_RELATIVE_PATH = 'packages/cli/bin/eigenfracture.js';
export const CLI_PATH = join(ROOT, CLI_RELATIVE_PATH);

export interface WorkspacePackage {
  /** The directory name under packages/, which is also the package name without its scope. */
  readonly id: string;
  readonly directory: string;
  readonly name: string;
  readonly version: string;
  /** Path of the tarball that `npm run release` writes. */
  readonly tarball: string;
}

export function getTarballDirectory(root = ROOT): string {
  return join(root, 'tarballs');
}

export function listPackages(root = ROOT): WorkspacePackage[] {
  return readdirSync(join(root, 'packages')).flatMap((id) => {
    const directory = join(root, 'packages', id);
    if (!existsSync(join(directory, 'package.json'))) return [];
    const { name, version } = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
    const tarball = join(getTarballDirectory(root), `eigenfracture-${id}-${version}.tgz`);
    return [{ id, directory, name, version, tarball }];
  });
}

/** Runs `program` in `cwd` without a shell, and returns its stdout. Throws with its output on a nonzero exit status. */
export function runCommand(cwd: string, program: string, ...args: string[]): string {
  const { status, error, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  if (status !== 0) throw new Error(`"${args.join(' ')}" exited with status ${status}.\n${stdout}${stderr}`);
  return stdout;
}

export function runNode(cwd: string, ...args: string[]): string {
  return runCommand(cwd, process.execPath, ...args);
}

export function runNpm(cwd: string, ...args: string[]): string {
  const npmPath = process.env.npm_execpath;
  if (npmPath === undefined) throw new Error('npm_execpath is not set. Start this script with "npm run".');
  return runNode(cwd, npmPath, ...args);
}

/** Prints `message` without a stack trace, and exits. Invalid arguments use `exitCode` 2. */
export function exitWithError(message: string, exitCode = 1): never {
  console.error(message);
  process.exit(exitCode);
}
