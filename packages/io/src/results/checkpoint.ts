import { InputError } from '@eigenfracture/core';
import { asBytes } from '../bytes.js';
import { defaultStorage, sha256 } from '../platform.js';
import type { FileStorage } from '../storage/storage.js';

// The file is this line, a line of JSON, the bytes of each array, and the SHA-256 of the preceding bytes.
const SIGNATURE = 'eigenfracture checkpoint';
const VERSION = 1;
const DIGEST_BYTES = 32;

const ARRAY_TYPES = { 4: Float32Array, 8: Float64Array };

export interface Checkpoint<Metadata = unknown> {
  /** Any JSON value. */
  readonly metadata: Metadata;
  /** Stored without loss of precision. */
  readonly arrays: Readonly<Record<string, Float32Array | Float64Array>>;
}

type Layout = [name: string, bytesPerNumber: 4 | 8, length: number][];

/** Replaces the file atomically, so that a kill or a full disk leaves the previous checkpoint. */
export function writeCheckpoint(
  path: string,
  { metadata, arrays }: Checkpoint,
  storage: FileStorage = defaultStorage,
): void {
  const layout = Object.entries(arrays).map(([name, array]) => [name, array.BYTES_PER_ELEMENT, array.length]);
  const header = `${SIGNATURE} ${VERSION}\n${JSON.stringify({ facts: metadata, layout })}\n`;
  const parts = [header, ...Object.values(arrays)].map(asBytes);
  storage.write(path, [...parts, sha256(parts)], true);
}

/** Throws an InputError if the file is damaged, or of another version. */
export function readCheckpoint<Metadata>(
  path: string,
  storage: FileStorage = defaultStorage,
): Checkpoint<Metadata> {
  const bytes = storage.read(path);
  if (!bytes) throw new InputError(`There is no file ${path}.`);
  const decodeRange = (from: number, to: number): string =>
    new TextDecoder().decode(bytes.subarray(from, to));
  const [line, version] = new RegExp(`^${SIGNATURE} (\\d+)\n`).exec(decodeRange(0, 64)) ?? [];
  if (version !== undefined && Number(version) !== VERSION) {
    throw new InputError(
      `${path} has checkpoint format ${version}, and this release of Eigenfracture reads format ${VERSION}.`,
    );
  }
  const body = bytes.subarray(0, -DIGEST_BYTES);
  if (line === undefined || sha256([body]).some((byte, i) => byte !== bytes[body.length + i])) {
    throw new InputError(`${path} is damaged or cut off: its checksum does not match.`);
  }
  let offset = body.indexOf(0x0a, line.length) + 1;
  const header = JSON.parse(decodeRange(line.length, offset)) as { facts: Metadata; layout: Layout };
  const arrays = header.layout.map(([name, size, length]) => {
    const values = new ARRAY_TYPES[size](length);
    asBytes(values).set(body.subarray(offset, (offset += values.byteLength)));
    return [name, values] as const;
  });
  return { metadata: header.facts, arrays: Object.fromEntries(arrays) };
}
