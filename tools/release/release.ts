// npm run release: turns the changesets into versions and changelogs, then builds and packs. It publishes nothing.
// npm run pack: the same without changing any version.
import { mkdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { assertChangesetsExist } from './changesets.ts';
import { raisePeerRanges } from './peer-ranges.ts';
import { lintTarball } from './tarball.ts';
import {
  exitWithError,
  runNode,
  runNpm,
  listPackages,
  ROOT,
  getTarballDirectory,
} from '../common/workspace.ts';

const previousVersions = new Map(listPackages().map(({ name, version }) => [name, version]));
if (!process.argv.includes('--keep-versions')) {
  await assertChangesetsExist();
  runNode(ROOT, 'node_modules/@changesets/cli/bin.js', 'version');
  raisePeerRanges(previousVersions);
  runNpm(ROOT, 'install', '--include=dev', '--no-audit', '--no-fund');
}

// The compiler leaves the output of a deleted source file behind, and nx may have cached it.
console.error('Rebuilding…');
for (const { directory } of listPackages()) rmSync(join(directory, 'dist'), { recursive: true, force: true });
runNpm(ROOT, 'run', 'build', '--', '--skip-nx-cache');

rmSync(getTarballDirectory(), { recursive: true, force: true });
mkdirSync(getTarballDirectory());
runNpm(ROOT, 'pack', '--workspaces', '--pack-destination', getTarballDirectory());

const errors: string[] = [];
for (const workspacePackage of listPackages()) {
  errors.push(...(await lintTarball(workspacePackage)));
  const previousVersion = previousVersions.get(workspacePackage.name);
  console.log(
    relative(ROOT, workspacePackage.tarball) +
      (previousVersion === workspacePackage.version ? '' : `  (was ${previousVersion})`),
  );
}
if (errors.length > 0) exitWithError(errors.join('\n'));
