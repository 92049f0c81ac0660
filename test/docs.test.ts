// What can be checked without solving anything. `npm run check:docs` runs the blocks.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { createProgram } from '../packages/cli/src/program.js';
import { parseCommands, isShellBlock } from '../tools/docs/shell-commands.js';
import { readCodeBlocks, listPages, readProse, readPage } from '../tools/docs/pages.js';
import { ROOT } from '../tools/common/workspace.js';

const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Why the program would refuse this command line, before it does anything. */
function refusalOf(args: readonly string[]) {
  const program = createProgram();
  for (const command of [program, ...program.commands])
    command.configureOutput({ writeOut() {}, writeErr() {} });
  for (const command of program.commands) command.action(() => undefined);
  try {
    program.parse(args, { from: 'user' });
    return undefined;
  } catch (error) {
    const { exitCode, message } = error as Error & { exitCode?: number };
    return exitCode === 0 ? undefined : `${args.join(' ')}: ${message}`;
  }
}

function anchorsOf(page: string) {
  return [...readProse(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

it('sees an option that the program lacks', () => {
  expect(refusalOf(['run', 'case.yaml', '--modle', 'a'])).toMatch(/unknown option/);
});

describe.each(listPages())('%s', (page) => {
  it('has commands that the program takes, and data that parses', () => {
    const blocks = readCodeBlocks(page).filter(({ skipReason }) => !skipReason);
    const commands = blocks.filter(isShellBlock).flatMap(parseCommands);
    expect(commands.map(({ args }) => refusalOf(args)).filter(Boolean)).toEqual([]);
    for (const { language, text, location } of blocks) {
      if (language === 'yaml' || language === 'json') expect(() => parse(text), location).not.toThrow();
    }
  });

  it('names scripts and tools that exist', () => {
    const text = readPage(page);
    const named = [...text.matchAll(/npm run ([\w:-]+)/g)].map(([, name]) => name);
    const tools = text.match(/(?<![\w/])tools\/[\w/.-]+\.(?:ts|mjs|py)/g) ?? [];
    expect(named.filter((name) => !(name in scripts))).toEqual([]);
    expect(tools.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  });

  it('links to pages and headings that exist', () => {
    const prose = readProse(page).replace(/`[^`\n]*`/g, '');
    const broken = [...prose.matchAll(/\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)/g)].filter(([, path, anchor]) => {
      const target = path === '' ? page : join(dirname(page), path);
      return !existsSync(join(ROOT, target)) || (anchor !== '' && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

it('the README links to every page', () => {
  const readme = readPage('README.md');
  expect(listPages().filter((page) => page.startsWith('docs/') && !readme.includes(`](${page}`))).toEqual([]);
});
