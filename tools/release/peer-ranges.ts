import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listPackages, ROOT } from '../common/workspace.ts';

/**
 * Raises each released package's peer ranges to the released versions, against which it was built and tested.
 * Changesets does that only for regular dependencies.
 * @param previousVersions The versions before the release, by name.
 */
export function raisePeerRanges(previousVersions: ReadonlyMap<string, string>, root = ROOT): void {
  const released = listPackages(root).filter(({ name, version }) => previousVersions.get(name) !== version);
  for (const { directory } of released) {
    const file = join(directory, 'package.json');
    const manifest = JSON.parse(readFileSync(file, 'utf8')) as { peerDependencies?: Record<string, string> };
    const { peerDependencies: peers = {} } = manifest;
    for (const { name, version } of released) if (name in peers) peers[name] = `^${version}`;
    writeFileSync(file, `${JSON.stringify(manifest, undefined, 2)}\n`);
  }
}
