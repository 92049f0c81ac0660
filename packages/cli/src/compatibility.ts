import { readFileSync } from 'node:fs';
import { findPackageJSON } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import { versionOf } from './versions.js';

const CORE = '@eigenfracture/core';

interface Manifest {
  readonly directory: string;
  readonly name?: string;
  readonly version?: string;
  readonly peerDependencies?: Record<string, string>;
  readonly dependencies?: Record<string, string>;
}

/** An error message if the package of the plug-in at the URL `location` requires another version of the core. */
export function getIncompatibility(location: string): string | undefined {
  const manifest = readManifest(location);
  const range = manifest?.peerDependencies?.[CORE] ?? manifest?.dependencies?.[CORE];
  // A path or a git URL is not a version range.
  if (!manifest || !range || !validRange(range)) return undefined;
  const coreVersion = versionOf(CORE);
  if (satisfies(coreVersion, range, { includePrerelease: true })) return undefined;
  const plugin = [manifest.name ?? 'This plug-in', manifest.version].filter(Boolean).join(' ');
  return (
    `${plugin} is built for ${CORE} ${range}, but this program has ${CORE} ${coreVersion}. ` +
    'Install a release of the plug-in, or of Eigenfracture, that fits the other.'
  );
}

/** The nearest package.json that sets more than the module type. Undefined if it is missing or invalid. */
export function readManifest(location: string): Manifest | undefined {
  try {
    const path = findPackageJSON(location) ?? '';
    const manifest = JSON.parse(readFileSync(path, 'utf8').trimStart()) as Manifest;
    if (manifest.name ?? manifest.peerDependencies ?? manifest.dependencies)
      return { ...manifest, directory: dirname(path) };
    const parent = new URL('..', pathToFileURL(path)).href;
    return parent === location ? undefined : readManifest(parent);
  } catch {
    return undefined;
  }
}
