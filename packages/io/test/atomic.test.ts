import { fstatSync, fsyncSync, mkdtempDisposableSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { writeAtomically } from '../src/storage/atomic.js';

vi.mock('node:fs', async (importOriginal) => ({ ...(await importOriginal<object>()), fsyncSync: vi.fn() }));

it.skipIf(process.platform === 'win32')(
  'syncs the file before the rename, and its directory after it',
  () => {
    using directory = mkdtempDisposableSync(join(tmpdir(), 'atomic-'));
    const calls: object[] = [];
    vi.mocked(fsyncSync).mockImplementation((descriptor) => {
      calls.push({
        isDirectory: fstatSync(descriptor).isDirectory(),
        isRenamed: readdirSync(directory.path).includes('a'),
      });
    });
    writeAtomically(join(directory.path, 'a'), ['content'], true);
    expect(calls).toEqual([
      { isDirectory: false, isRenamed: false },
      { isDirectory: true, isRenamed: true },
    ]);
  },
);
