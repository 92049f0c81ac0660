// Opens the reports of run, compare, sweep and converge in offline Chromium, and tests them end to end.
// Usage, in a built clone: node tools/checks/report.ts [SCREENSHOT_DIRECTORY]. CHROMIUM overrides the browser path.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Locator } from 'playwright-core';
import { launchChromium, openMonitoredPage } from './chromium.ts';
import { CLI_PATH } from '../common/workspace.ts';

const HTML_NAME = `</script><img src=x onerror=alert(1)> "é" & co`;
const CASE = `mesh: { grid: { from: [0, 0], to: [2, 1], cells: [24, 12] } }
analysis: plane-strain
material: { E: 1000, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0.54], [0.5, 0.54]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  '${HTML_NAME}': { group: top, uy: t }
gauges: { '${HTML_NAME}': [[0, 0.3], [0, 0.8]] }
units: { length: '${HTML_NAME}', force: '${HTML_NAME}' }
regions: { '${HTML_NAME}': { box: [[1, 0], [2, 0.25]], Gc: 2 } }
measured: { '${HTML_NAME}': { file: test.csv, columns: { '<b>u</b>': t, '<b>F</b>': base.fy } } }
steps: [{ to: 0.06, count: 8 }]
models:
  '${HTML_NAME}': { use: eigenerosion }
  phase-field: { length: 0.2 }
`;

const [screenshotDirectory] = process.argv.slice(2);
const temporaryDirectory = mkdtempSync(join(tmpdir(), 'reports-'));
const browser = await launchChromium();
const { page, errors } = await openMonitoredPage(browser, {
  width: 1200,
  timeoutMs: 120_000,
  allowedUrls: /^(data:|blob:|file:.*report\.html$)/,
});

let passCount = 0;
function reportPass(description: string): void {
  assert.deepEqual(errors, []);
  console.log(`ok ${++passCount}: ${description}`);
}

async function openReport(command: string, ...args: string[]): Promise<void> {
  const commandLine = [CLI_PATH, command, 'case.yaml', '--no-fields', '--out', command, ...args];
  execFileSync(process.execPath, commandLine, { cwd: temporaryDirectory, stdio: 'pipe' });
  await page.goto(pathToFileURL(join(temporaryDirectory, command, 'report.html')).href);
  assert.equal(await page.locator('img[src=x]').count(), 0);
  if (command === 'run' || command === 'compare') await page.getByText('Zoom in on the cells').click();
}

async function assertNamesEscaped(): Promise<void> {
  assert((await page.locator('body').textContent())?.includes(HTML_NAME));
}

async function saveScreenshot(name: string): Promise<void> {
  if (screenshotDirectory)
    await page.screenshot({ path: join(screenshotDirectory, `${name}.png`), fullPage: true });
}

async function downloadFile(figure: Locator, link: string): Promise<string> {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    figure.getByRole('link', { name: link }).click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

async function downloadSvg(figure: Locator): Promise<string> {
  const svg = await downloadFile(figure, 'SVG');
  await page.evaluate(
    `Object.assign(new Image(), { src: 'data:image/svg+xml,' + ${JSON.stringify(encodeURIComponent(svg))} }).decode()`,
  );
  return svg;
}

const zoom = page.locator('.zoom');

/** Rows of x, y and damage in the zoomed viewport, after the next frame has rendered. */
async function readVisibleRows(): Promise<number[][]> {
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
  const [, ...rows] = (await downloadFile(zoom, 'CSV')).trim().split('\r\n');
  return rows.map((row) => row.split(',').map(Number));
}

const filterBrokenRows = (rows: number[][]): number[][] => rows.filter(([, , damage]) => damage === 1);
const getMeanCoordinate = (rows: number[][], axis: number): number =>
  rows.reduce((sum, row) => sum + row[axis], 0) / rows.length;

try {
  writeFileSync(join(temporaryDirectory, 'case.yaml'), CASE);
  writeFileSync(join(temporaryDirectory, 'test.csv'), '<b>u</b>,<b>F</b>\n0,0\n0.03,-20\n0.04,-5\n');
  await openReport('run');
  const chart = page.locator('figure', { hasText: 'Load and displacement' }).first();
  const getMarkerX = (): Promise<string | null> =>
    chart.locator('[data-from]:not([hidden]) circle').getAttribute('cx');
  const [lastMarkerX, last] = [await getMarkerX(), await readVisibleRows()];
  await page.getByRole('slider').press('Home');
  const first = await readVisibleRows();
  assert(Number(await getMarkerX()) < Number(lastMarkerX));
  assert.match((await page.locator('div[data-from]:not([hidden])').textContent()) ?? '', /t = 0\.0075,/);
  assert.equal(first.length, 24 * 12);
  assert(
    filterBrokenRows(first).length >= 6 &&
      filterBrokenRows(first).every(([x, y]) => x < 0.6 && Math.abs(y - 0.54) < 0.01),
  );
  assert(filterBrokenRows(last).some(([x]) => x > 1.9));
  reportPass('the slider moves the curves and the cracks together');

  await zoom.scrollIntoViewIfNeeded();
  const box = await zoom.locator('.pane image').boundingBox();
  assert(box);
  const [x, y] = [box.x + box.width / 4, box.y + box.height / 4];
  for (let i = 0; i < 3; i++) await page.mouse.dblclick(x, y);
  const zoomedRows = await readVisibleRows();
  assert(
    zoomedRows.length < 30 &&
      Math.hypot(getMeanCoordinate(zoomedRows, 0) - 0.54, getMeanCoordinate(zoomedRows, 1) - 0.74) < 0.1,
  );
  assert.equal((await zoom.locator('.cells').getAttribute('d'))?.match(/Z/g)?.length, zoomedRows.length);
  await page.mouse.move(x, y + 200);
  await page.mouse.down();
  await page.mouse.move(x, y - 50);
  await page.mouse.up();
  assert(getMeanCoordinate(await readVisibleRows(), 1) < getMeanCoordinate(zoomedRows, 1) - 0.03);
  assert.match(await downloadSvg(zoom), /, step 1</);
  await saveScreenshot('run');
  await zoom.getByRole('button', { name: 'Whole body' }).click();
  assert.deepEqual(await readVisibleRows(), first);
  reportPass('the mesh zooms about the pointer, pans, and saves its view');

  assert.match(await downloadSvg(chart), /Displacement along y.*Force along y/s);
  const force = readFileSync(join(temporaryDirectory, 'run', 'history.csv'), 'utf8')
    .split('\n')[1]
    .split(',')[12]; // fy of the second boundary entry
  assert((await downloadFile(chart, 'CSV')).includes(`,${force}\r\n`));
  assert((await page.locator('.subtitle').textContent())?.includes(HTML_NAME));
  reportPass(
    "a chart saves as SVG with labelled axes, and as CSV with the history's numbers; names are escaped",
  );

  await openReport('compare');
  await zoom.getByRole('combobox').selectOption('phase-field');
  assert.equal((await readVisibleRows()).length, 25 * 13);
  await assertNamesEscaped();
  await saveScreenshot('compare');
  reportPass('a comparison zooms on each model');

  await openReport(
    'sweep',
    '--vary',
    'mesh.grid.cells=[8,4],[16,8],[32,16]',
    '--set',
    'cracks=null',
    '--set',
    'steps=[{to: 0.01, count: 1}]',
  );
  assert.match(await downloadSvg(page.locator('figure').last()), /Mean cell size h.*rate [12]\.\d\d/s);
  await saveScreenshot('sweep');
  await page.getByRole('link', { name: 'Open' }).first().click();
  await page.getByRole('heading', { name: 'Specimen' }).waitFor();
  reportPass("a sweep plots its rate, and links to its runs' reports");

  await openReport('converge', '--levels', '3');
  await assertNamesEscaped();
  await saveScreenshot('converge');
  await openReport('sweep', '--force', '--vary', `model=${HTML_NAME},phase-field`);
  await assertNamesEscaped();
  reportPass('names are escaped in a study of convergence, and in a sweep');
  console.log(`${passCount} passed, 0 failed`);
} finally {
  await browser.close();
  rmSync(temporaryDirectory, { recursive: true, force: true });
}
