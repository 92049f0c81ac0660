// node test/support/store-interrupted-runs.ts DIRECTORY CHECKOUT [REFERENCE_CHECKOUT]
//
// Runs each command in DIRECTORY/runs.json with the release that is built in CHECKOUT, and interrupts it while a
// crack grows. The expected results, which it adds to runs.json, are those of the uninterrupted command. If the
// models have been corrected since that release, they are those of REFERENCE_CHECKOUT resuming the stored run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, globSync, mkdtempDisposableSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { readOutcomes, type StoredCommand } from './stored-runs.ts';

/** Preloaded into the program. Once history.csv has `ROW_COUNT` rows, it signals the process group, as Ctrl-C does. */
const INTERRUPT_HOOK = `
import { existsSync, readFileSync } from 'node:fs';
const { HISTORY, ROW_COUNT, SIGNAL } = process.env;
const now = performance.now.bind(performance);
performance.now = () => {
  if (existsSync(HISTORY) && readFileSync(HISTORY, 'utf8').trim().split('\\n').length > Number(ROW_COUNT)) {
    performance.now = now;
    process.kill(0, SIGNAL);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  }
  return now();
};`;

async function runRelease(checkout: string, cwd: string, args: string[], env = {}): Promise<void> {
  const program = resolve(checkout, 'packages/cli/bin/eigenfracture.js');
  const child = spawn(process.execPath, [program, ...args, '--no-report'], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  await once(child, 'exit');
}

/** The first step that has dissipated a fifth of the final energy, but neither the first nor the last step. */
function chooseInterruptedStep(historyPath: string): number {
  const rows = readFileSync(historyPath, 'utf8').trim().split('\n').slice(1);
  const energies = rows.map((row) => Number(row.split(',')[3]));
  const threshold = 0.8 * energies[0] + 0.2 * energies[rows.length - 1];
  return Math.min(energies.findIndex((energy) => energy > threshold) + 1, rows.length - 1);
}

const [directory, checkout, referenceCheckout] = process.argv.slice(2);
const manifestPath = join(directory, 'runs.json');
const commands: Record<string, StoredCommand> = JSON.parse(readFileSync(manifestPath, 'utf8'));

for (const [name, command] of Object.entries(commands)) {
  if (command.expected) continue;
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'eigenfracture-'));
  const args = [...command.args, '--out', name];
  const output = join(scratch.path, name);
  cpSync(join(directory, args[1]), join(scratch.path, args[1]));
  await runRelease(checkout, scratch.path, args);
  let expected = readOutcomes(output);

  const interruptedRun = Object.keys(expected).find((run) => run.startsWith(command.interruptedRun ?? '.'));
  const historyPath = join(output, interruptedRun ?? '.', 'history.csv');
  const rowCount = chooseInterruptedStep(historyPath);
  rmSync(output, { recursive: true });
  await runRelease(checkout, scratch.path, args, {
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(INTERRUPT_HOOK)}`,
    HISTORY: historyPath,
    ROW_COUNT: rowCount,
    SIGNAL: command.signal ?? 'SIGINT',
  });
  // The name of a lock identifies this machine.
  for (const lock of globSync(join(output, '**/.lock-*'))) rmSync(lock);
  cpSync(output, join(directory, name), { recursive: true });

  if (referenceCheckout) {
    await runRelease(referenceCheckout, scratch.path, args[0] === 'sweep' ? args : [...args, '--resume']);
    expected = readOutcomes(output);
  }
  commands[name] = { ...command, expected };
  const lines = Object.entries(commands).map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  writeFileSync(manifestPath, `{\n${lines.join(',\n')}\n}\n`);
}
