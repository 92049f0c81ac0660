import { getAddressSpaceLimit } from '@eigenfracture/sparse';
import { INTERRUPTED } from './failure.js';
import { runProgram } from './program.js';

// Guard regions take 8 GiB of address space per WebAssembly memory, and can be disabled only at startup.
const NO_GUARD_REGIONS = '--disable-wasm-trap-handler';
if (getAddressSpaceLimit() < Infinity && !process.execArgv.includes(NO_GUARD_REGIONS)) {
  const { execPath, execArgv, argv, env } = process;
  // glibc reserves 64 MB for each thread's arena.
  process.execve?.(execPath, [execPath, NO_GUARD_REGIONS, ...execArgv, ...argv.slice(1)], {
    MALLOC_ARENA_MAX: '2',
    ...env,
  });
}

// A reader that leaves early, as `head` does, or a full log must not end a run that is still writing its files.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && stream !== process.stderr) throw error;
  });
}

process.exitCode = await runProgram(process.argv.slice(2));
// A shell leaves its loop only if its child dies of the signal.
if (process.exitCode === INTERRUPTED && process.platform !== 'win32') process.kill(process.pid, 'SIGINT');
