// npm runs this after every install in a clone, and before it packs the clone for `npm install git+…`.
// Only the latter needs a build. In that case npm's local prefix is the directory of the consuming project.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const localPrefix = process.env.npm_config_local_prefix;
if (localPrefix === undefined || realpathSync(localPrefix) !== realpathSync('.')) {
  const buildArgs = ['tools/build/nx.ts', 'run-many', '-t', 'build'];
  process.exitCode = spawnSync(process.execPath, buildArgs, { stdio: 'inherit' }).status ?? 1;
}
