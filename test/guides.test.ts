// The library programs and plug-ins of the released guides. guides.slow.test.ts runs their commands.
import { expect, it } from 'vitest';
import { workspace } from '../packages/cli/test/program.js';
import { readCodeBlocks } from '../tools/docs/pages.js';
import { listGuidePages, runGuidePages } from './support/guides.js';

it('runs and type-checks the library programs', async () => {
  const pages = listGuidePages('library');
  expect(await runGuidePages(pages)).toEqual(pages);
});

it.each(listGuidePages('plugins'))('runs the case of %s with its plug-ins', async (page) => {
  const files = Object.fromEntries(
    readCodeBlocks(page).flatMap(({ file, text }) => (file ? [[file, text]] : [])),
  );
  const [caseFile] = Object.keys(files).filter((file) => file.endsWith('.yaml'));
  const { run } = workspace(files);
  const { status, stdout, stderr } = await run(
    ...['compare', caseFile, '--json', '--no-fields', '--no-report', '--no-reference'],
  );
  expect(status, stderr).toBe(0);
  for (const { dissipated } of JSON.parse(stdout).rows) expect(dissipated).toBeGreaterThan(0);
});
