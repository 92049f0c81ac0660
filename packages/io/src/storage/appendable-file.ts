import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { writeAtomically } from './atomic.js';

/** A file to which lines are appended before a fixed footer. It is valid after each call, even on a full disk. */
export function createAppendableFile(path: string, header: string, footer = ''): { add(line: string): void } {
  writeAtomically(path, [header + footer]);
  let footerOffset = Buffer.byteLength(header);

  function writeWithFooter(file: number, line: string): void {
    const bytes = Buffer.from(line + footer);
    for (let offset = 0; offset < bytes.length;)
      offset += writeSync(file, bytes, offset, bytes.length - offset, footerOffset + offset);
  }

  function add(line: string): void {
    const file = openSync(path, 'r+');
    try {
      writeWithFooter(file, line);
      footerOffset += Buffer.byteLength(line);
    } catch (error) {
      // Restores the footer in space that is already allocated.
      ftruncateSync(file, footerOffset + Buffer.byteLength(footer));
      writeWithFooter(file, '');
      throw error;
    } finally {
      closeSync(file);
    }
  }
  return { add };
}
