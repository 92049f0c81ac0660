// npm run check:browser: bundles the built packages, runs them in Chromium, and compares with Node.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import * as script from '../../test/browser/compare.ts';
import * as inNode from '../../test/browser/runs.ts';
import { launchChromium } from './chromium.ts';
import { CLI_PATH, runNode, ROOT } from '../common/workspace.ts';

declare const bundle: typeof inNode;
declare const compareBundle: typeof script;

const CASE = readFileSync(join(ROOT, 'test/saved/cracked-0.1.0/plate.yaml'), 'utf8');

/** Bundles `file` into a script that assigns its exports to the global variable `name`. */
async function bundleScript(file: string, name: string): Promise<string> {
  const built = await build({
    configFile: false,
    logLevel: 'warn',
    build: { write: false, lib: { entry: join(ROOT, file), name, formats: ['iife'] } },
    plugins: [
      {
        name: 'reject-node-imports',
        enforce: 'pre',
        resolveId: (id, importer) => void assert(!id.startsWith('node:'), `${importer} imports ${id}.`),
      },
    ],
  });
  assert(Array.isArray(built));
  return built[0].output[0].code;
}

/** The maximum difference between two history.csv texts, relative to the largest energy of each row. */
function getMaxDifference(actual: string, expected: string): number {
  const [actualRows, expectedRows] = [actual, expected].map((text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(',')),
  );
  assert.deepEqual([actualRows[0], actualRows.length], [expectedRows[0], expectedRows.length]);
  const errors = actualRows.slice(1).flatMap((row, i) => {
    const scale = Math.max(...row.slice(2, 5).map(Number));
    return row.map((cell, j) => Math.abs(Number(cell) - Number(expectedRows[i + 1][j])) / scale);
  });
  return Math.max(...errors);
}

const code = await bundleScript('test/browser/runs.ts', 'bundle');
const temporaryDirectory = mkdtempSync(join(tmpdir(), 'browser-'));
const browser = await launchChromium();
try {
  const page = await browser.newPage();
  await page.addScriptTag({ content: code });
  const curves = await page.evaluate(() => bundle.breakPlates());
  for (const [name, expected] of Object.entries(await inNode.breakPlates())) {
    const curve = curves[name];
    assert(curve[2][1] > 1.5 * curve[0][1], `${name}: the crack did not grow.`);
    const scale = [0, 1].map((column) => Math.max(...expected.map((row) => Math.abs(row[column]))));
    const errors = expected.flatMap((row, i) =>
      row.map((value, j) => Math.abs(curve[i][j] - value) / scale[j]),
    );
    assert(Math.max(...errors) < 1e-6, `${name}: Chromium gives ${curve}, and Node ${expected}.`);
    console.log(`ok: ${name} differs from Node by ${Math.max(...errors).toExponential(0)}`);
  }
  assert.equal(await page.evaluate(() => bundle.stepsBeforeAbort()), 2);
  console.log(`ok: cancelled from the event loop. The bundle has ${Math.round(code.length / 1000)} kB`);

  writeFileSync(join(temporaryDirectory, 'case.yaml'), CASE);
  runNode(temporaryDirectory, CLI_PATH, 'compare', 'case.yaml', '--out', 'out');
  await page.addScriptTag({ content: await bundleScript('test/browser/compare.ts', 'compareBundle') });
  const inChromium = await page.evaluate((text) => compareBundle.compareModels(text), CASE);
  const fromScript = await script.compareModels(CASE);
  assert.deepEqual(Object.keys(inChromium), Object.keys(fromScript));
  assert.match(inChromium['out/report.html'], /Dissipated energy/);
  for (const { folder } of JSON.parse(inChromium['out/comparison.json']).rows) {
    const path = `out/${folder}/history.csv`;
    const expected = readFileSync(join(temporaryDirectory, path), 'utf8');
    assert.equal(fromScript[path], expected);
    const error = getMaxDifference(inChromium[path], expected);
    assert(error < 1e-9, `${folder}: Chromium gives\n${inChromium[path]}and the command\n${expected}`);
    console.log(
      `ok: compare gives the command's history of ${folder} in Node, and within ${error.toExponential(0)} in Chromium`,
    );
  }
} finally {
  rmSync(temporaryDirectory, { recursive: true });
  await browser.close();
}
