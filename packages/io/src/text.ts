import { ensureString } from 'ensure-string';

/** Decodes UTF-8, UTF-16 with a byte-order mark, or Windows-1252, and converts line endings to \n. */
export function decodeText(bytes: Uint8Array): string {
  return ensureString(bytes).replace(/\r\r?\n|\r/g, '\n');
}
