// Builds the playground package's dist/site. A file: URL may load neither modules nor workers, so the site has one
// classic script, which embeds the worker's source as a string.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';
import { readLicenceNotices } from './licences.ts';

const modulePaths: string[] = [];

async function bundleScript(input: string, define = {}): Promise<string> {
  const { output } = await build({
    input,
    platform: 'browser',
    moduleTypes: { '.yaml': 'text' },
    transform: { define },
    write: false,
    onLog: (level, log, handle) => handle(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log),
    output: { format: 'iife', minify: true, codeSplitting: false },
  });
  modulePaths.push(...output[0].moduleIds);
  return output[0].code;
}

/** The notices of the libraries that are already bundled in `file`, an entry point of a workspace package. */
function readBundledNotices(file: string): string[] {
  const path = file.replace(/index\.js$/, 'licences.txt').replace(/browser\.js$/, 'browser-licences.txt');
  return path !== file && existsSync(path) ? readFileSync(path, 'utf8').split(/\n\n(?=== )/) : [];
}

const worker = await bundleScript('src/worker/main.ts');
const page = await bundleScript('src/page/main.ts', { WORKER_SOURCE: JSON.stringify(worker) });
rmSync('dist/site', { recursive: true, force: true });
mkdirSync('dist/site', { recursive: true });
writeFileSync('dist/site/playground.js', page);
for (const name of ['index.html', 'playground.css']) copyFileSync(`src/${name}`, `dist/site/${name}`);
const notices = [
  `== Eigenfracture ==\n\n${readFileSync('LICENSE', 'utf8')}`,
  ...new Set([...readLicenceNotices(modulePaths), ...modulePaths.flatMap(readBundledNotices)].sort()),
];
writeFileSync('dist/site/licences.txt', notices.join('\n\n'));
