import { InputError } from '@eigenfracture/core';
import { bytesOf, type Content } from '../bytes.js';
import { parseCase, type Case, type ReadCaseOptions } from '../case/parse.js';
import { decodeText } from '../text.js';
import { joinPath, splitPath, type FileStorage, type StorageLock } from './storage.js';

/** An in-memory file system, for browsers and for scripts that need no files on disk. */
export class MemoryStorage implements FileStorage {
  /** Values are functions, so that an appendable file is encoded only when it is read. */
  private readonly files = new Map<string, () => Uint8Array>();
  private readonly locked = new Set<string>();

  /** @param files The initial contents, by path. */
  constructor(files: Readonly<Record<string, string | Uint8Array>> = {}) {
    for (const [path, content] of Object.entries(files)) this.write(path, [content]);
  }

  /** The sorted paths of all files. */
  listPaths(): string[] {
    return [...this.files.keys()].sort();
  }

  /** Throws an InputError if there is no such file. */
  readText(path: string): string {
    return decodeText(this.readRequired(path));
  }

  readCase(file: string, options: ReadCaseOptions): Case {
    const readFile = (path: string): Uint8Array =>
      this.readRequired(joinPath(splitPath(file).directory, path));
    return parseCase(this.readRequired(file), { ...options, file, readFile });
  }

  read(path: string): Uint8Array | undefined {
    return this.files.get(normalizePath(path))?.();
  }

  getFileSize(path: string): number | undefined {
    return this.read(path)?.length;
  }

  list(directory: string): string[] {
    const prefix = joinPath(normalizePath(directory), '');
    const descendants = this.listPaths().filter((path) => path.startsWith(prefix));
    return [...new Set(descendants.map((path) => path.slice(prefix.length).split('/')[0]))];
  }

  write(path: string, parts: readonly Content[]): void {
    const bytes = bytesOf(parts);
    this.files.set(normalizePath(path), () => bytes);
  }

  createAppendableFile(path: string, header: string, footer = ''): { add(line: string): void } {
    let text = header;
    this.files.set(normalizePath(path), () => bytesOf([text, footer]));
    return { add: (line) => void (text += line) };
  }

  remove(path: string): void {
    this.files.delete(normalizePath(path));
  }

  makeDirectory(): void {
    // Directories are implicit in the paths of their files.
  }

  lock(directory: string): StorageLock {
    const key = normalizePath(directory);
    if (this.locked.has(key)) {
      throw new InputError(
        `Another run is still writing to ${directory}. Wait for it, or choose another directory.`,
      );
    }
    this.locked.add(key);
    let isHeld = true;
    const release = (): void => {
      if (isHeld) this.locked.delete(key);
      isHeld = false;
    };
    return { check: () => undefined, release };
  }

  isLocked(directory: string): boolean {
    return this.locked.has(normalizePath(directory));
  }

  getRelativePath(directory: string, file: string): string {
    const [from, to] = [directory, file].map(splitSegments);
    let commonLength = 0;
    while (commonLength < from.length && from[commonLength] === to[commonLength]) commonLength++;
    return [...from.slice(commonLength).map(() => '..'), ...to.slice(commonLength)].join('/');
  }

  private readRequired(path: string): Uint8Array {
    const bytes = this.read(path);
    if (!bytes) throw new InputError(`There is no file ${path} in the storage.`);
    return bytes;
  }
}

function splitSegments(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.normalize().split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts;
}

function normalizePath(path: string): string {
  return splitSegments(path).join('/');
}
