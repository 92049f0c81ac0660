import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';

const EXECUTABLE_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Launches the browser at $CHROMIUM, or else one on the PATH, headless and with a new profile. */
export function launchChromium(): Promise<Browser> {
  const directories = (process.env.PATH ?? '').split(delimiter);
  const candidates = EXECUTABLE_NAMES.flatMap((name) =>
    directories.map((directory) => join(directory, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (executablePath === undefined) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  // Chromium cannot start its sandbox as root.
  return chromium.launch({ executablePath, args: FLAGS, chromiumSandbox: process.getuid?.() !== 0 });
}

/**
 * Opens an offline page. `errors` collects its uncaught exceptions, its dialogs, which indicate script injection,
 * and its requests for any URL that does not match `allowedUrls`.
 */
export async function openMonitoredPage(
  browser: Browser,
  options: { width: number; timeoutMs: number; allowedUrls: RegExp },
): Promise<{ page: Page; errors: string[] }> {
  const page = await browser.newPage({ offline: true, viewport: { width: options.width, height: 900 } });
  page.setDefaultTimeout(options.timeoutMs);
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('dialog', (dialog) => {
    errors.push('User-supplied text was executed as script.');
    void dialog.dismiss();
  });
  page.on('request', (request) => {
    if (!options.allowedUrls.test(request.url())) errors.push(`Unexpected request for ${request.url()}`);
  });
  return { page, errors };
}
