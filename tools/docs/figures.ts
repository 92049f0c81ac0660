// node tools/docs/figures.ts [PAGE…]: renders the README's figure, and each tutorial's sketch and result from its first run.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI_PATH, runNode, ROOT } from '../common/workspace.ts';
import { parseCommands, isShellBlock } from './shell-commands.ts';
import { readCodeBlocks, listPages } from './pages.ts';

const [MAX_WIDTH, MAX_HEIGHT] = [900, 400];

type Figures = [name: string, svg: string][];

/** Runs a command, and returns the SVG files embedded in its report. */
function renderFigures(directory: string, args: readonly string[]): Figures {
  runNode(directory, CLI_PATH, ...args, '--no-fields', '--out', 'out');
  const report = readFileSync(join(directory, 'out/report.html'), 'utf8');
  const links = report.matchAll(/<a download="([^"]+)\.svg" href="data:[^,]+,([^"]+)"/g);
  return [...links].map(([, name, data]) => [name, Buffer.from(data, 'base64').toString()]);
}

function selectFigures(figures: Figures, pattern: RegExp): string[] {
  return figures.filter(([name]) => pattern.test(name)).map(([, svg]) => svg);
}

/** The load curve, and each model's last crack but the reference's, if they fit beside it. */
function selectResultFigures(figures: Figures): string[] {
  const cracks = figures.filter(([name]) => /^crack-\d/.test(name) && !name.endsWith('griffith'));
  const last = new Map(cracks.map(([name, svg]) => [name.replace(/^crack-\d+/, ''), svg]));
  return [selectFigures(figures, /^load-/)[0], ...(last.size <= 2 ? last.values() : [])];
}

/** The SVG documents of each output file. A tutorial's blocks are executed up to its first run. */
function renderPageFigures(page: string, directory: string): Record<string, string[]> {
  if (page === 'README.md') {
    runNode(directory, CLI_PATH, 'init', 'shear');
    return {
      'docs/first-crack.svg': selectResultFigures(renderFigures(directory, ['compare', 'shear.yaml'])),
    };
  }
  for (const block of readCodeBlocks(page).filter(({ skipReason }) => !skipReason)) {
    if (block.file) writeFileSync(join(directory, block.file), block.text);
    for (const { args } of isShellBlock(block) ? parseCommands(block) : []) {
      if (args[0] === 'init') runNode(directory, CLI_PATH, ...args);
      if (args[0] !== 'run' && args[0] !== 'compare') continue;
      const figures = renderFigures(directory, args);
      const stem = page.replace(/\.md$/, '');
      return {
        [`${stem}-specimen.svg`]: selectFigures(figures, /^specimen/),
        [`${stem}-result.svg`]: selectResultFigures(figures),
      };
    }
  }
  throw new Error(`${page} runs no case.`);
}

/** Joins SVG documents from left to right, scaled to a common height. */
function concatenateHorizontally(documents: readonly string[]): string {
  const sizes = documents.map((svg) => {
    const [tag, width, height] = /^<svg[^>]* width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? [];
    if (tag === undefined) throw new Error('A figure has no size.');
    return { width: Number(width), height: Number(height) };
  });
  const aspect = sizes.reduce((sum, { width, height }) => sum + width / height, 0);
  const height = Math.round(Math.min(MAX_HEIGHT, MAX_WIDTH / aspect));
  let x = 0;
  const parts = documents.map((svg, i) => {
    const scale = height / sizes[i].height;
    const group = `<g transform="translate(${x}) scale(${scale.toFixed(4)})">${svg}</g>`;
    x += Math.ceil(scale * sizes[i].width);
    return group;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${x}" height="${height}" viewBox="0 0 ${x} ${height}"><rect width="${x}" height="${height}" fill="white"/>${parts.join('')}</svg>\n`;
}

const illustratedPages = listPages().filter(
  (page) => page === 'README.md' || page.startsWith('docs/tutorials/'),
);
for (const page of process.argv.length > 2 ? process.argv.slice(2) : illustratedPages) {
  const directory = mkdtempSync(join(tmpdir(), 'eigenfracture-figures-'));
  try {
    for (const [file, documents] of Object.entries(renderPageFigures(page, directory))) {
      writeFileSync(join(ROOT, file), concatenateHorizontally(documents));
      console.log(`Wrote ${file}`);
    }
  } finally {
    rmSync(directory, { recursive: true });
  }
}
