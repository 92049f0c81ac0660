// npm run check:docs [-- PAGE…]: runs each page's code blocks in order, in a temporary directory per page.
import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { CLI_PATH, exitWithError, ROOT } from '../common/workspace.ts';
import { parseCommands, isShellBlock } from '../docs/shell-commands.ts';
import { readCodeBlocks, listPages, FIXTURE_DIRECTORY, type CodeBlock } from '../docs/pages.ts';
import { getTypeErrors } from '../docs/type-check.ts';

const env = { ...process.env, PATH: [join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter) };

const temporaryDirectory = mkdtempSync(join(tmpdir(), 'eigenfracture-docs-'));
const sourceFiles: string[] = [];

function runPage(page: string, blocks: readonly CodeBlock[]): void {
  const directory = join(temporaryDirectory, page.replace(/\W/g, '-'));
  cpSync(FIXTURE_DIRECTORY, directory, { recursive: true });
  copyFileSync(join(ROOT, 'packages/cli/examples/hole.msh'), join(directory, 'plate.msh'));
  let output = '';
  const runProgram = (location: string, program: string, ...args: string[]): string => {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: directory, env, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${location}: ${args.join(' ')}: status ${status}\n${stdout}${stderr}`);
    output += stdout + stderr;
    return stdout;
  };

  for (const [i, block] of blocks.entries()) {
    const { location, text, language, file, isOutput } = block;
    if (file) writeFileSync(join(directory, file), text);
    if (language === 'ts') {
      const source = join(directory, file ?? `block-${i + 1}.ts`);
      writeFileSync(source, text);
      sourceFiles.push(source);
      runProgram(location, process.execPath, source);
    } else if (language === 'python') {
      runProgram(location, 'python3', '-c', text);
    } else if (isShellBlock(block)) {
      for (const { args, redirect } of parseCommands(block)) {
        const stdout = runProgram(location, process.execPath, CLI_PATH, ...args);
        if (redirect) writeFileSync(join(directory, redirect), stdout);
      }
    } else if (isOutput) {
      const collapseWhitespace = (line: string): string => line.replace(/[ \t]+/g, ' ').trim();
      const missingLine = text
        .split('\n')
        .find((line) => !collapseWhitespace(output).includes(collapseWhitespace(line)));
      if (missingLine)
        throw new Error(`${location}: "${missingLine}" is missing from the output:\n${output}`);
    }
  }
}

const errors: string[] = [];
try {
  symlinkSync(join(ROOT, 'node_modules'), join(temporaryDirectory, 'node_modules'), 'junction');
  writeFileSync(join(temporaryDirectory, 'package.json'), '{ "type": "module" }');
  for (const page of process.argv.length > 2 ? process.argv.slice(2) : listPages()) {
    const blocks = readCodeBlocks(page);
    for (const { location, skipReason } of blocks)
      if (skipReason) console.log(`skipped: ${location}: ${skipReason}`);
    const activeBlocks = blocks.filter(({ skipReason }) => !skipReason);
    if (!activeBlocks.some((block) => ['ts', 'python'].includes(block.language) || isShellBlock(block)))
      continue;
    const start = performance.now();
    try {
      runPage(page, activeBlocks);
      console.log(`ok: ${page} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
    } catch (error) {
      console.log(`FAILED: ${page}`);
      errors.push((error as Error).message);
    }
  }
  errors.push(getTypeErrors(sourceFiles));
} finally {
  rmSync(temporaryDirectory, { recursive: true });
}
if (errors.some(Boolean)) exitWithError(errors.join('\n'));
