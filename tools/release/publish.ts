// npm run publish-to -- URL: publishes each tarball whose version that registry lacks. There is no default registry.
import { existsSync } from 'node:fs';
import { exitWithError, runNpm, listPackages, ROOT } from '../common/workspace.ts';

const [registry] = process.argv.slice(2);
if (!/^https?:\/\/./.test(registry ?? '')) exitWithError('Usage: npm run publish-to -- URL');
// A registry that the user has set for the scope would override --registry.
const registryArgs = [`--registry=${registry}`, `--@eigenfracture:registry=${registry}`];

const missing = listPackages().find(({ tarball }) => !existsSync(tarball));
if (missing) exitWithError(`There is no ${missing.tarball}. Run "npm run release" first.`);

function isPublished(specifier: string): boolean {
  try {
    return (
      runNpm(
        ROOT,
        'view',
        specifier,
        'version',
        '--prefer-online',
        '--loglevel=error',
        ...registryArgs,
      ).trim() !== ''
    );
  } catch (error) {
    if (String(error).includes('E404')) return false;
    throw error;
  }
}

for (const { name, version, tarball } of listPackages()) {
  if (isPublished(`${name}@${version}`)) continue;
  runNpm(ROOT, 'publish', tarball, '--access=public', ...registryArgs);
  console.log(`${name}@${version}`);
}
