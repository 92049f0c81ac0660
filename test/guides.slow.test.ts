// The commands and Python programs of the released guides, with their expected output.
import { expect, it } from 'vitest';
import { listGuidePages, runGuidePages } from './support/guides.js';

const PAGE_TIMEOUT_MS = 900_000;

it.each(listGuidePages('commands', 'plugins'))('runs %s', { timeout: PAGE_TIMEOUT_MS }, async (page) => {
  expect(await runGuidePages([page])).toEqual([page]);
});
