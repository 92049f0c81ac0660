import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { asBytes, type Content } from '../bytes.js';
import { TEMPORARY_SUFFIX } from './storage.js';

export function writeAtomically(path: string, parts: readonly Content[], durable = false): void {
  const file = openSync(path + TEMPORARY_SUFFIX, 'w');
  try {
    try {
      for (const part of parts) writeFileSync(file, typeof part === 'string' ? part : asBytes(part));
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(path + TEMPORARY_SUFFIX, path);
  } catch (error) {
    rmSync(path + TEMPORARY_SUFFIX, { force: true });
    throw error;
  }
  if (durable) syncDirectory(dirname(path));
}

/** Makes a rename durable. Windows and some network file systems cannot sync a directory. */
function syncDirectory(directory: string): void {
  let descriptor: number | undefined;
  try {
    fsyncSync((descriptor = openSync(directory, 'r')));
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['EACCES', 'EBADF', 'EINVAL', 'EISDIR', 'ENOTSUP', 'EPERM'].includes(code)) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
