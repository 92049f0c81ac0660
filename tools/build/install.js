// Checks the Node version, and runs `npm ci` unless node_modules matches the lockfile.
// This file is JavaScript so that versions of Node without type stripping reach the check.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/**
 * @param {string} path
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function readLockedPackages(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

const minimumMajor = parseInt(
  JSON.parse(readFileSync('package.json', 'utf8')).engines.node.replace('>=', ''),
);
if (parseInt(process.versions.node) < minimumMajor) {
  console.error(
    `Eigenfracture requires Node ${minimumMajor} or later; this is Node ${process.versions.node}.`,
  );
  process.exit(1);
}

const installed = readLockedPackages('node_modules/.package-lock.json');
const isUpToDate = Object.entries(readLockedPackages('package-lock.json')).every(
  ([path, expected]) =>
    path === '' || expected.optional || (installed[path] && installed[path].version === expected.version),
);

if (!isUpToDate) {
  console.error('Installing dependencies…');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exitCode = status ?? 1;
}
