// npm run generate: rewrites every committed file that is derived from the source. With --check, only lists the stale ones.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format } from 'prettier';
import { createProgram } from '../../packages/cli/dist/program.js';
import { formatCaseReference } from '../docs/case-reference.ts';
import { formatCommandReference } from '../docs/command-reference.ts';
import { formatApiReference, isLibrary } from '../docs/api-reference.ts';
import { CLI_PATH, exitWithError, runNode, listPackages, ROOT } from '../common/workspace.ts';

function formatPage(markdown: string): Promise<string> {
  return format(`<!-- Written by \`npm run generate\`. Edit the source. -->\n\n${markdown}`, {
    parser: 'markdown',
  });
}

const schema = runNode(ROOT, CLI_PATH, 'schema');
const files = new Map([
  ['packages/cli/case.schema.json', schema],
  ['docs/case-reference.md', await formatPage(formatCaseReference(JSON.parse(schema)))],
  ['docs/command-reference.md', await formatPage(formatCommandReference(createProgram()))],
]);
for (const workspacePackage of listPackages()) {
  files.set(`packages/${workspacePackage.id}/LICENSE`, readFileSync(join(ROOT, 'LICENSE'), 'utf8'));
  if (isLibrary(workspacePackage))
    files.set(`docs/api/${workspacePackage.id}.api.md`, formatApiReference(workspacePackage));
}

const staleFiles = [...files].filter(
  ([file, text]) => !existsSync(join(ROOT, file)) || readFileSync(join(ROOT, file), 'utf8') !== text,
);
if (staleFiles.length === 0) console.log(`All ${files.size} generated files are current.`);
else if (process.argv.includes('--check')) {
  exitWithError(
    `Out of date: ${staleFiles.map(([file]) => file).join(', ')}. Run "npm run generate", and review the change.`,
  );
}
for (const [file, text] of staleFiles) {
  mkdirSync(dirname(join(ROOT, file)), { recursive: true });
  writeFileSync(join(ROOT, file), text);
  console.log(`Wrote ${file}`);
}
