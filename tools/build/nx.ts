// Runs nx with the same settings on every platform. If the first argument is --quiet, prints its output only on failure.
import { spawnSync } from 'node:child_process';

const isQuiet = process.argv[2] === '--quiet';
if (isQuiet) console.error('Building…');
const { status, stdout, stderr } = spawnSync(
  ['nx', ...process.argv.slice(isQuiet ? 3 : 2), '--output-style=static'].join(' '),
  {
    shell: true,
    encoding: 'utf8',
    stdio: isQuiet ? 'pipe' : 'inherit',
    // Isolating nx's plug-ins costs seconds at every start.
    env: { ...process.env, NX_ISOLATE_PLUGINS: 'false', NX_DAEMON: 'false' },
  },
);
if (isQuiet && status !== 0) console.error(stdout, stderr);
process.exitCode = status ?? 1;
