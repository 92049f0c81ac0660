import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../common/workspace.ts';

/** Input files that a page may use without defining them, such as case.yaml. */
export const FIXTURE_DIRECTORY = join(ROOT, 'test/docs/files');

/** A fenced code block, with the directive in the HTML comment above it: `skip: REASON`, `file: NAME` or `output`. */
export interface CodeBlock {
  /** Formatted as page:line. */
  readonly location: string;
  readonly language: string;
  readonly text: string;
  readonly skipReason?: string;
  /** The file name under which the reader saves the block. */
  readonly file?: string;
  /** Whether the block is the expected output of the preceding blocks. */
  readonly isOutput: boolean;
}

const FENCED_BLOCK_PATTERN = /^(?:<!-- ((?:skip|file): .+|output) -->\n+)?( *)```(\w*).*\n([^]*?)^\2```$/gm;

/** Paths of the READMEs and the manual's pages, relative to the workspace root. */
export function listPages(): string[] {
  return ['README.md', 'packages/*/README.md', 'docs/**/*.md']
    .flatMap((pattern) => globSync(pattern, { cwd: ROOT }).sort())
    .filter((page) => !page.endsWith('.api.md'))
    .map((page) => page.replaceAll('\\', '/'));
}

export function readPage(page: string): string {
  return readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
}

/** The text of `page` without its code blocks. */
export function readProse(page: string): string {
  return readPage(page).replace(FENCED_BLOCK_PATTERN, '');
}

/** @param page Path of a Markdown file, relative to the workspace root. */
export function readCodeBlocks(page: string): CodeBlock[] {
  const source = readPage(page);
  return [...source.matchAll(FENCED_BLOCK_PATTERN)].map(
    ({ 1: directive = '', 2: indent, 3: language, 4: text, index }) => ({
      location: `${page}:${source.slice(0, index).split('\n').length}`,
      language,
      text: text.replace(new RegExp(`^${indent}`, 'gm'), ''),
      skipReason: /^skip: (.+)/.exec(directive)?.[1],
      file: /^file: (.+)/.exec(directive)?.[1],
      isOutput: directive === 'output',
    }),
  );
}

/** The first example of docs/library.md, and its expected output. */
export function readLibraryExample(): { code: string; output: string } {
  const blocks = readCodeBlocks('docs/library.md');
  const [code] = blocks.filter(({ language }) => language === 'ts');
  const [output] = blocks.filter(({ isOutput }) => isOutput);
  return { code: code.text, output: output.text };
}
