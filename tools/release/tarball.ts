import { readFileSync } from 'node:fs';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import type { WorkspacePackage } from '../common/workspace.ts';

/** publint's messages for a tarball. They cover the entry points, types and executable that the manifest declares. */
export async function lintTarball({ name, tarball }: WorkspacePackage): Promise<string[]> {
  const pack = { tarball: new Uint8Array(readFileSync(tarball)).buffer };
  const { messages, pkg } = await publint({ pack, level: 'warning', strict: true });
  return messages.map((message) => `${name}: ${formatMessage(message, pkg)}`);
}
