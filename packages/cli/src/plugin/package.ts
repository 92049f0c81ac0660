import { globSync, readFileSync, realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { hashContent } from '@eigenfracture/io';

/** A package that is linked from a working directory may also contain cases and results, which do not count. */
const LINKED_FILE_PATTERNS = ['package.json', '**/*.{js,cjs,mjs,ts,cts,mts,wasm,node}'];

/** The SHA-256 of the names and contents of a package's files, without those of its dependencies. */
export function hashPackage(packageDirectory: string): string {
  const cwd = realpathSync(packageDirectory);
  const files = globSync(cwd.split(sep).includes('node_modules') ? '**' : LINKED_FILE_PATTERNS, {
    cwd,
    withFileTypes: true,
    exclude: ['**/node_modules/**'],
  })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(cwd, join(parentPath, name)).replaceAll(sep, '/'));
  const lines = files.sort().map((file) => `${hashContent(readFileSync(join(cwd, file)))} ${file}\n`);
  return hashContent(Buffer.from(lines.join('')));
}
