import {
  accessSync,
  constants,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { readCase } from '../case/read.js';
import { writeAtomically } from './atomic.js';
import { createAppendableFile } from './appendable-file.js';
import { tryRead } from './lock-owner.js';
import { DirectoryLock, isDirectoryLocked } from './lock.js';
import type { FileStorage } from './storage.js';

/** The local file system. Relative paths are resolved from the working directory. */
export const diskStorage: FileStorage = {
  readCase,
  read: (path) => (getStats(path)?.isFile() ? readFileSync(path) : undefined),
  getFileSize(path) {
    const stats = getStats(path);
    return stats?.isFile() ? stats.size : undefined;
  },
  list: (directory) => (getStats(directory)?.isDirectory() ? readdirSync(directory) : []),
  write: writeAtomically,
  createAppendableFile,
  remove: (path) => rmSync(path),
  makeDirectory: (path) => void mkdirSync(path, { recursive: true }),
  lock(directory) {
    accessSync(directory, constants.W_OK);
    return DirectoryLock.acquire(directory);
  },
  isLocked: isDirectoryLocked,
  getRelativePath: (directory, file) =>
    relative(resolveRealPath(resolve(directory)), resolveRealPath(resolve(file))),
};

function getStats(path: string): Stats | undefined {
  return tryRead(() => statSync(path, { throwIfNoEntry: false }));
}

/** Resolves symbolic links in the longest prefix of `path` that exists. */
function resolveRealPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(resolveRealPath(dirname(path)), basename(path));
  }
}
