// What Node has built in. The build for browsers takes platform.browser.ts in its place.
import { createHash } from 'node:crypto';
import { constants, deflateSync } from 'node:zlib';

export { diskStorage as defaultStorage } from './storage/disk.js';

export function sha256(parts: readonly Uint8Array[]): Uint8Array {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}

/** In zlib's format. With `runsOnly`, no repeats are looked for but runs of one byte, which is far quicker. */
export function deflate(bytes: Uint8Array, runsOnly: boolean): Uint8Array {
  const strategy = runsOnly ? constants.Z_RLE : constants.Z_DEFAULT_STRATEGY;
  return deflateSync(bytes, { level: 1, strategy, memLevel: 9, chunkSize: bytes.length + 1024 });
}
