// test/guides holds the code blocks of the guides of releases 0.1.0 and 1.0.0, each once. They must keep running, so
// never edit one to make a test pass. Where the two releases printed different results, that of 1.0.0 is expected.
import { execFile } from 'node:child_process';
import { globSync } from 'node:fs';
import { promisify } from 'node:util';
import { ROOT } from '../../tools/common/workspace.ts';

/** The pages in these subdirectories of test/guides, relative to the workspace root. */
export function listGuidePages(...subdirectories: string[]): string[] {
  const patterns = subdirectories.map((name) => `test/guides/${name}/*.md`);
  return globSync(patterns, { cwd: ROOT }).sort();
}

/**
 * Runs and type-checks the blocks of `pages` as `npm run check:docs` does, and returns the pages that ran.
 * Rejects if a block fails or its expected output is missing.
 */
export async function runGuidePages(pages: readonly string[]): Promise<string[]> {
  const args = ['tools/checks/docs.ts', ...pages];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT });
  return Array.from(stdout.matchAll(/^ok: (\S+)/gm), ([, page]) => page);
}
