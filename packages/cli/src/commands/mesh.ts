import { existsSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { getBoundingBox, InputError, inspectMesh, type Mesh } from '@eigenfracture/core';
import {
  describeMesh,
  diskStorage,
  encodeMesh,
  readCase,
  readMesh,
  type MeshDescription,
} from '@eigenfracture/io';
import { formatNumber } from '../terminal/format.js';
import { print, printNote, printWarning } from '../terminal/messages.js';
import { formatFacts, formatTable } from '../terminal/table.js';

interface MeshOptions {
  readonly json?: boolean;
  readonly set?: readonly string[];
  readonly out?: string;
  readonly force?: boolean;
}

/** The `mesh` command. */
export async function printMesh(file: string, { json, set, out, force }: MeshOptions): Promise<void> {
  const isCase = /\.(ya?ml|json)$/i.test(file);
  if (set && !isCase) throw new InputError(`--set changes a case, but ${file} is taken for a mesh.`);
  if (out && existsSync(out) && !force) throw new InputError(`${out} exists. Add --force to replace it.`);
  const mesh = isCase ? await meshOfCase(file, set) : readMesh(file, printWarning);
  const description = describeMesh(mesh);
  const findings = inspectMesh(mesh);
  print(
    json
      ? JSON.stringify({ formatVersion: 1, ...description, findings }, undefined, 2)
      : formatMesh(description, getBoundingBox(mesh)),
  );
  for (const { message } of findings) printWarning(message);
  if (!out) return;
  diskStorage.makeDirectory(dirname(out));
  diskStorage.write(out, [encodeMesh(mesh, extname(out).toLowerCase() === '.vtu' ? 'vtu' : 'msh')]);
  printNote(`Saved ${out}`);
}

/** A wrong name of a group is a reason to look at the mesh, so faults that are found after meshing only warn. */
async function meshOfCase(file: string, overrides?: readonly string[]): Promise<Mesh> {
  const meshes = new Map<string, Mesh>();
  try {
    return readCase(file, { overrides, meshes, warn: printWarning }).problem.mesh;
  } catch (error) {
    const [mesh] = meshes.values();
    if (!mesh || !(error instanceof InputError)) throw error;
    printWarning(error.message);
    return mesh;
  }
}

function formatMesh(description: MeshDescription, { from, to }: { from: number[]; to: number[] }): string {
  const corners = [from, to].map((corner) => `[${corner.map((x) => formatNumber(x, 9)).join(', ')}]`);
  const facts = formatFacts([
    ['dimension', description.dimension],
    ['nodes', description.nodes],
    ['cells', description.cells],
    [description.dimension === 2 ? 'area' : 'volume', formatNumber(description.measure, 9)],
    ['extent', corners.join(' to ')],
  ]);
  const rows = description.groups.map((group) => [
    group.name,
    group.number,
    group.dimension,
    group.nodes,
    group.cells,
  ]);
  const table = formatTable(['group', 'number', 'dimension', 'nodes', 'cells'], rows);
  return `${facts}\n\n${rows.length > 0 ? table : 'The mesh has no groups. Select nodes by box.'}`;
}
