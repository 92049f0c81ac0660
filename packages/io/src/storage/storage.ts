import type { Content } from '../bytes.js';
import type { Case, ReadCaseOptions } from '../case/parse.js';

/** The file system of cases and results, on disk or in memory. The path separator is `/`. */
export interface FileStorage {
  /** Reads the case in `file`, and the files that it references. */
  readCase(file: string, options: ReadCaseOptions): Case;
  /** Undefined if `path` is not a file. */
  read(path: string): Uint8Array | undefined;
  /** In bytes. Undefined if `path` is not a file. */
  getFileSize(path: string): number | undefined;
  /** The names of the entries of `directory`, which need not exist. */
  list(directory: string): string[];
  /** Replaces the file atomically. With `durable`, the data and the directory entry are flushed to disk. */
  write(path: string, parts: readonly Content[], durable?: boolean): void;
  /** Writes `header` and `footer`. `add` inserts a line before the footer, and leaves a valid file. */
  createAppendableFile(path: string, header: string, footer?: string): { add(line: string): void };
  remove(path: string): void;
  makeDirectory(path: string): void;
  /** Acquires an exclusive lock. Throws an InputError if another process has locked `directory`. */
  lock(directory: string): StorageLock;
  /** Whether another process has locked `directory`, which need not exist. */
  isLocked(directory: string): boolean;
  /** The path of `file` relative to `directory`. */
  getRelativePath(directory: string, file: string): string;
}

export interface StorageLock {
  /** Throws if the lock has been lost. */
  check(): void;
  release(): void;
}

/** The suffix of the temporary file of an atomic write. */
export const TEMPORARY_SUFFIX = '.unfinished';

/** Joins `directory` and `name`, unless `name` is absolute. */
export function joinPath(directory: string, name: string): string {
  if (directory === '.' || directory === '' || /^([\\/]|[a-z]:[\\/])/i.test(name)) return name;
  return `${directory.replace(/\/+$/, '')}/${name}`;
}

export function splitPath(path: string): { directory: string; name: string } {
  const start = path.search(/[^\\/]*$/);
  return { directory: path.slice(0, start) || '.', name: path.slice(start) };
}
