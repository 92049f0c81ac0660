import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'rolldown';
import { expect, it } from 'vitest';
import { formatLockName, getCurrentLockOwner } from '../src/storage/lock-owner.js';
import { DirectoryLock, isDirectoryLocked } from '../src/storage/lock.js';
import { folder, refusal } from './case-fixture.js';

const createDirectory = () => mkdtempSync(join(folder, 'lock-'));
const bundle = join(folder, 'lock.mjs');
await build({
  input: fileURLToPath(new URL('../src/storage/lock.ts', import.meta.url)),
  platform: 'node',
  output: { file: bundle },
});
const BUNDLE_URL = pathToFileURL(bundle).href;
const getNodeArguments = (code: string, path: string) => [
  '--input-type=module',
  '--eval',
  `import fs from 'node:fs'; import { DirectoryLock } from '${BUNDLE_URL}'; const path = ${JSON.stringify(path)};
   const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms); ${code}`,
];

it('is held by one process at a time, however they race', async () => {
  const path = createDirectory();
  const contend = `fs.writeFileSync(path + '/ready' + process.pid, '');
    while (fs.readdirSync(path).filter((name) => name.startsWith('ready')).length < 3) sleep(1);
    for (let held = 0; held < 8; ) {
      let lock;
      try { lock = DirectoryLock.acquire(path); } catch { continue; }
      fs.mkdirSync(path + '/only-one'); sleep(3); fs.rmdirSync(path + '/only-one');
      lock.release(); held++;
    }`;
  await Promise.all(
    [1, 2, 3].map(() => promisify(execFile)(process.execPath, getNodeArguments(contend, path))),
  );
  expect(readdirSync(path).filter((name) => !name.startsWith('ready'))).toEqual([]);
});

it('excludes other processes and hosts while its owner blocks the main thread, and is stale after SIGKILL', async () => {
  const path = createDirectory();
  const hold = `DirectoryLock.acquire(path); fs.writeSync(1, 'held'); sleep(100000);`;
  const owner = spawn(process.execPath, getNodeArguments(hold, path));
  try {
    await once(owner.stdout, 'data');
    expect(refusal(() => DirectoryLock.acquire(path))).toMatch(`Process ${owner.pid} on `);

    // A second name for the same file shows it as another host sees it.
    const remoteDirectory = createDirectory();
    const name = formatLockName({ host: 'node7', machine: '0'.repeat(12), processId: 5, startTime: 1 });
    linkSync(join(path, readdirSync(path)[0]), join(remoteDirectory, name));
    expect(isDirectoryLocked(remoteDirectory)).toBe(true);
    expect(refusal(() => DirectoryLock.acquire(remoteDirectory))).toMatch(
      'Process 5 on node7 is still writing',
    );
  } finally {
    owner.kill('SIGKILL');
  }
  await once(owner, 'exit');
  expect([readdirSync(path).length, isDirectoryLocked(path)]).toEqual([1, false]);
  DirectoryLock.acquire(path).release();
  expect(readdirSync(path)).toEqual([]);
});

it.each([
  ['whose process id now belongs to another process', { processId: process.ppid, startTime: 1 }],
  ['of another host whose heartbeat has timed out', { machine: '0'.repeat(12) }],
])('takes over a lock %s', (_, owner) => {
  const path = createDirectory();
  const stale = join(path, formatLockName({ ...getCurrentLockOwner(), ...owner }));
  writeFileSync(stale, '');
  if ('machine' in owner || process.platform !== 'linux') utimesSync(stale, 0, Date.now() / 1000 - 61);
  DirectoryLock.acquire(path).release();
  expect(readdirSync(path)).toEqual([]);
});

it('stops an owner that has lost it', () => {
  const path = createDirectory();
  const lock = DirectoryLock.acquire(path);
  lock.check();
  rmSync(join(path, readdirSync(path)[0]));
  expect(() => lock.check()).toThrow(/another run took it over/);
  lock.release();
});
