import { InputError } from '@eigenfracture/core';
import { defaultStorage } from '../platform.js';
import { joinPath, TEMPORARY_SUFFIX, type FileStorage, type StorageLock } from '../storage/storage.js';
import { decodeText } from '../text.js';
import { COLLECTION_FILE_NAME, getVtuFileName } from './series.js';

const PROGRAM = 'eigenfracture';

/** The files of its directory that a record owns. */
interface Ownership {
  readonly files: readonly string[];
  /** The highest number that a VTU file may have. */
  readonly lastStep?: number;
}

export interface DirectoryRecord extends Ownership {
  readonly status: string;
}

/**
 * An output directory. Its record, a JSON file, lists the files that the command wrote,
 * so that a later run replaces only those.
 */
export class ResultDirectory {
  private readonly lock: StorageLock;
  private owned: Ownership;

  /**
   * Creates the directory, and locks it until a final record is written or `close` is called.
   * Throws an InputError if it is locked, or if one of `files` exists and no previous record owns it.
   */
  constructor(
    readonly path: string,
    private readonly record: string,
    files: readonly string[],
    lastStep?: number,
    private readonly storage: FileStorage = defaultStorage,
  ) {
    this.owned = { files, lastStep };
    storage.makeDirectory(path);
    this.lock = storage.lock(path);
    try {
      this.listPreviousFiles();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Removes the files of the previous run, and returns whether there were any. */
  clear(): boolean {
    const previous = this.listPreviousFiles();
    const record = this.readPreviousRecord();
    // A kill must not leave a record whose status is final although its files are removed.
    if (record) this.writeRecordWithOwnership({ status: 'running' }, record);
    for (const name of previous) if (name !== this.record) this.storage.remove(joinPath(this.path, name));
    return previous.length > 0;
  }

  /** Retains the previous run's files, except those in `outdated` and the field files after `step`. */
  retainUpToStep(step: number, outdated: readonly string[]): void {
    const files = this.readPreviousRecord()?.files.filter((name) => !outdated.includes(name));
    const isRetained = createFileMatcher([this.record, ...(files ?? [])], step);
    for (const name of this.listPreviousFiles()) {
      if (!isRetained(name) || name.endsWith(TEMPORARY_SUFFIX))
        this.storage.remove(joinPath(this.path, name));
    }
    this.owned = { ...this.owned, files: [...new Set([...this.owned.files, ...(files ?? [])])] };
  }

  /** Throws if the lock has been lost. Call it before writing to the directory by other means. */
  checkLock(): void {
    this.lock.check();
  }

  write(name: string, content: string): void {
    this.checkLock();
    this.storage.write(joinPath(this.path, name), [content]);
  }

  /** Any `status` but `running` is final, and releases the lock. */
  writeRecord<Content extends { readonly status: string }>(content: Content): void {
    this.writeRecordWithOwnership(content, this.owned);
    if (content.status !== 'running') this.close();
  }

  close(): void {
    this.lock.release();
  }

  private writeRecordWithOwnership(content: object, { files, lastStep }: Ownership): void {
    const record = { formatVersion: 1, program: PROGRAM, ...content, files, lastStep };
    this.write(this.record, `${JSON.stringify(record, undefined, 2)}\n`);
  }

  private readPreviousRecord(): DirectoryRecord | undefined {
    return readRecord(joinPath(this.path, this.record), this.storage);
  }

  private listPreviousFiles(): string[] {
    const { path, record, owned } = this;
    this.checkLock();
    const previous = this.readPreviousRecord();
    const entries = this.storage.list(path);
    const isOwned = previous
      ? createFileMatcher([record, ...previous.files], previous.lastStep)
      : () => false;
    const isOutput = createFileMatcher([record, ...owned.files], owned.lastStep);
    const conflict = entries.find(
      (name) => isOutput(name) && !name.endsWith(TEMPORARY_SUFFIX) && !isOwned(name),
    );
    if (conflict !== undefined) {
      throw new InputError(
        `${joinPath(path, conflict)} would be overwritten, and no earlier run of this command wrote it. ` +
          'Move it, or choose another --out.',
      );
    }
    return entries.filter(isOwned);
  }
}

/** A predicate that matches `files`, a collection's VTU files up to `lastStep`, and their temporary files. */
function createFileMatcher(files: readonly string[], lastStep = 0): (name: string) => boolean {
  return (name) => {
    const finalName = name.endsWith(TEMPORARY_SUFFIX) ? name.slice(0, -TEMPORARY_SUFFIX.length) : name;
    const step = Number(/\d+/.exec(finalName));
    const isFieldFile = step >= 1 && step <= lastStep && finalName === getVtuFileName(step);
    return files.includes(finalName) || (isFieldFile && files.includes(COLLECTION_FILE_NAME));
  };
}

/** Undefined if the file is missing, or is not a record that this program wrote. */
export function readRecord<Content = object>(
  path: string,
  storage: FileStorage = defaultStorage,
): (DirectoryRecord & Partial<Content>) | undefined {
  try {
    const record = JSON.parse(decodeText(storage.read(path) ?? new Uint8Array()));
    return record?.program === PROGRAM && Array.isArray(record.files) ? record : undefined;
  } catch {
    return undefined;
  }
}
