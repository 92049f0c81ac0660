// Opens the playground from a file: URL in offline Chromium, and tests it end to end.
// Usage, in a built clone: node tools/checks/playground.ts [SCREENSHOT_DIRECTORY]. CHROMIUM overrides the browser path.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import { launchChromium, openMonitoredPage } from './chromium.ts';
import { CLI_PATH, runNode, ROOT } from '../common/workspace.ts';

const HTML_NAME = '<img src=x onerror=alert(1)>';

const [screenshotDirectory] = process.argv.slice(2);
const temporaryDirectory = mkdtempSync(join(tmpdir(), 'playground-'));
const browser = await launchChromium();
const { page, errors } = await openMonitoredPage(browser, {
  width: 1280,
  timeoutMs: 60_000,
  allowedUrls: /^(data:|blob:|file:.*\/(index\.html|playground\.(js|css))(#|$))/,
});

let passCount = 0;
async function reportPass(description: string): Promise<void> {
  assert.deepEqual(errors, []);
  console.log(`ok ${++passCount}: ${description}`);
  if (screenshotDirectory)
    await page.screenshot({ path: join(screenshotDirectory, `playground-${passCount}.png`), fullPage: true });
}

const editor = page.getByRole('textbox', { name: 'The case' });
const pressButton = (name: string): Promise<void> =>
  page.getByRole('button', { name, exact: true }).press('Enter');
const waitForText = (selector: string, hasText: string | RegExp): Promise<void> =>
  page.locator(selector, { hasText }).first().waitFor();

async function downloadFile(button: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent('download'), pressButton(button)]);
  return readFileSync(await download.path());
}

async function replaceCase(text: string): Promise<void> {
  await editor.press('Control+A');
  await page.keyboard.insertText(text);
}

/** Two engines round sin, cos and the like differently, so numbers agree to 10⁻⁹ of the largest in their column. */
function assertSameTable(actual: string, expected: string, name: string): void {
  const [actualRows, expectedRows] = [actual, expected].map((text) =>
    text
      .trim()
      .split('\n')
      .map((row) => row.split(',')),
  );
  assert.deepEqual([actualRows.length, actualRows[0]], [expectedRows.length, expectedRows[0]], name);
  expectedRows.slice(1).forEach((row, i) =>
    row.forEach((value, column) => {
      const actualValue = actualRows[i + 1][column];
      if (actualValue === value) return;
      const scale = Math.max(...expectedRows.slice(1).map((cells) => Math.abs(Number(cells[column]))));
      assert(
        Math.abs(Number(actualValue) - Number(value)) <= 1e-9 * scale,
        `${name}, ${expectedRows[0][column]}: ${actualValue}, ${value}`,
      );
    }),
  );
}

/** Waits for the page's runs, then runs the CLI on the downloaded case. Both must write the same files. */
async function checkAgainstCommand(models: string): Promise<void> {
  await waitForText('#status', 'The runs have ended');
  const files = unzipSync(await downloadFile('Download results'));
  writeFileSync(join(temporaryDirectory, 'case.yaml'), files['case.yaml']);
  rmSync(join(temporaryDirectory, 'results'), { recursive: true, force: true });
  const reference = models.includes('griffith') ? [] : ['--no-reference'];
  runNode(temporaryDirectory, CLI_PATH, 'compare', 'case.yaml', '--models', models, ...reference);
  const writtenFiles = readdirSync(join(temporaryDirectory, 'results'), {
    recursive: true,
    encoding: 'utf8',
  }).filter((name) => /\.\w+$/.test(name));
  assert.deepEqual(
    Object.keys(files).sort(),
    ['case.yaml', ...writtenFiles.map((name) => `results/${name}`)].sort(),
  );
  for (const name of writtenFiles.filter((name) => name.endsWith('.csv')))
    assertSameTable(
      strFromU8(files[`results/${name}`]),
      readFileSync(join(temporaryDirectory, 'results', name), 'utf8'),
      name,
    );
}

async function selectOnlyModel(model: string): Promise<void> {
  await page.getByRole('checkbox', { name: model }).waitFor();
  // A single evaluation, because each parse of the case replaces the list.
  await page.evaluate(`document.querySelectorAll('#models label').forEach(({ control, textContent }) =>
    control.checked !== (textContent === ${JSON.stringify(model)}) && control.click())`);
}

try {
  runNode(temporaryDirectory, CLI_PATH, 'playground', '--out', 'site');
  await page.goto(pathToFileURL(join(temporaryDirectory, 'site', 'index.html')).href);
  await waitForText('#size', 'cells');
  const initialCase = String(await downloadFile('Download case'));
  await page.evaluate(`window.longest = 0; new PerformanceObserver((list) => list.getEntries().forEach(
    ({ duration }) => (longest = Math.max(longest, duration)))).observe({ type: 'longtask' })`);
  const start = performance.now();
  await pressButton('Run');
  // The force has started to decrease, so the crack is growing.
  await page.waitForFunction(`[...document.querySelectorAll('#curves polyline')].some(
    ({ points }) => [...points].some(({ y }, i) => i > 0 && y > points[i - 1].y))`);
  const seconds = (performance.now() - start) / 1000;
  await page.getByAltText('The damage of eigenerosion').waitFor();
  await checkAgainstCommand((await page.locator('#models label').allTextContents()).join());
  await waitForText('.verdict', /Against the sharp crack: peak [+−]\d\.\d %/);
  const longestTaskMs = await page.evaluate('longest');
  await reportPass(
    `the first example gives the command's files. Its crack grew after ${seconds.toFixed(1)} s, and the page was never busy for more than ${longestTaskMs || 50} ms`,
  );

  await replaceCase(initialCase.replace('count: 24', 'count: 99998'));
  await selectOnlyModel('eigenerosion');
  await pressButton('Run');
  await waitForText('.state', /Step \d+ of 100000/);
  await pressButton('Stop');
  await waitForText('#status', 'Stopped');
  assert.match(
    strFromU8(
      unzipSync(await downloadFile('Download results'))['results/case-compare/eigenerosion/history.csv'],
    ),
    /^1,/m,
  );
  await reportPass('a run stops at once, and keeps its rows');

  await replaceCase(initialCase.replace('nu: 0.35', 'nu: 0.6'));
  await waitForText('#problems .error', /Line 7: .*nu/);
  await page.locator('.cm-lintRange-error').first().waitFor();
  await replaceCase(`${initialCase}  other: { use: phase-field, spl`);
  await editor.press('Control+Space');
  await page.getByRole('option', { name: 'split' }).waitFor();
  await reportPass('the editor shows errors in place, and completes');

  await replaceCase(initialCase);
  await page.locator('#problems li').first().waitFor({ state: 'detached' });
  await page.locator('#draw-hole:enabled').waitFor();
  await pressButton('Draw a hole');
  await page.locator('#sheet').scrollIntoViewIfNeeded();
  const box = await page.locator('#sheet').boundingBox();
  assert(box);
  const x = box.x + box.width / 2;
  const y = box.y + box.height / 2;
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + box.width * 0.05, y);
  await page.mouse.up();
  await pressButton('Draw a crack');
  const repeatKey = (key: string, count: number): string[] => new Array<string>(count).fill(key);
  for (const key of [...repeatKey('ArrowRight', 14), 'Enter', ...repeatKey('ArrowRight', 10), 'Enter'])
    await page.keyboard.press(key);
  const editedCase = String(await downloadFile('Download case'));
  assert.match(editedCase, /hole1: \{ circle: \[20, -?0(\.\d)?, 2\.9\] \}/);
  assert.match(editedCase, /- points: \[\[27, (\S+)\], \[31\.9, \1\]\]/);
  assert.deepEqual(
    initialCase.split('\n').filter((line) => !editedCase.includes(line)),
    [],
  );
  await reportPass('a hole is drawn with the mouse, and a crack with the keys');

  await replaceCase(
    initialCase
      .replace(/size: .*/, 'size: 1.5')
      .replace('count: 24', 'count: 3')
      .replace('grip:', `"${HTML_NAME}":`)
      .replace('eigenerosion: {}', `"${HTML_NAME}": { use: eigenerosion }`),
  );
  await page.getByText('Write a mollifier').press('Enter');
  await page.getByLabel('Mollifier φ(r)').fill('alert(1)');
  await waitForText('#mollifier-fault', 'is no function');
  await page.getByLabel('Mollifier φ(r)').fill('(1 - r)^2');
  await page.locator('#mollifier-fault:empty').waitFor({ state: 'attached' });
  await pressButton('Put them in the case');
  await selectOnlyModel('neural');
  await page.getByRole('checkbox', { name: HTML_NAME }).check();
  await pressButton('Run');
  await checkAgainstCommand(`${HTML_NAME},neural`);
  assert.match(
    readFileSync(join(temporaryDirectory, 'results/case-compare/neural/summary.json'), 'utf8'),
    /"shape": "\(1 - r\)\^2"/,
  );
  await waitForText('#lanes h3', HTML_NAME);
  await waitForText('#curves text', HTML_NAME);
  await reportPass('a formula runs as it does in the command, and names are escaped');

  await replaceCase(`plugins: ["data:text/javascript,alert(1)"]\n${initialCase}`);
  await pressButton('Copy link');
  await waitForText('#status', 'link');
  await page.setViewportSize({ width: 360, height: 740 });
  await page.reload();
  await waitForText('#problems .warning', 'loads no plug-in');
  assert(await page.locator('#results').isHidden());
  assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 360);
  await reportPass('a link carries its case and runs nothing, and the page fits a narrow screen');

  await page.locator('#picker').setInputFiles(join(ROOT, 'test/saved/cracked-0.1.0/triangles.msh'));
  await waitForText('.cm-content', 'triangles.msh');
  // The last case's warning and models remain until the new one has been parsed.
  await page.locator('#problems .warning', { hasText: 'loads no plug-in' }).waitFor({ state: 'detached' });
  await selectOnlyModel('eigenerosion');
  await pressButton('Run');
  await waitForText('.state', 'Done. Peak');
  await reportPass('a mesh file gets a case that runs');
  console.log(`${passCount} passed, 0 failed`);
} finally {
  await browser.close();
  rmSync(temporaryDirectory, { recursive: true, force: true });
}
