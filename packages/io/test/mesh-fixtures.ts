import { InputError, getNodeCoordinates, type Mesh } from '@eigenfracture/core';
import { parseMesh } from '../src/mesh/parse.js';

export const bytesOf = (content: string | Uint8Array) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

/** Parses a file called `m`, which may include `others`. */
export function parse(content: string | Uint8Array, others: Record<string, string> = {}) {
  const warnings: string[] = [];
  const readFile = (file: string) => {
    if (!Object.hasOwn(others, file)) throw new Error('there is no such file');
    return bytesOf(others[file]);
  };
  const mesh = parseMesh(bytesOf(content), 'm', { readFile, warn: (message) => warnings.push(message) });
  return { mesh, warnings };
}

/** The message of the InputError that parsing ends in. */
export function refusal(content: string | Uint8Array, others?: Record<string, string>) {
  try {
    parse(content, others);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return 'accepted';
}

export const groupOf = (mesh: Mesh, name: string) => mesh.groups.find((group) => group.name === name)!;
export const positions = (mesh: Mesh, nodes: Iterable<number>) =>
  Array.from(nodes, (node) => getNodeCoordinates(mesh, node).map((x) => Number(x.toFixed(12)) + 0));

/** Blocks of one Gmsh element type, each an entity of its own. Elements list node tags. */
export interface Specimen {
  nodes: [tag: number, x: number, y: number, z: number][];
  blocks: { dimension: number; type: number; groups: number[]; elements: number[][] }[];
  names?: [dimension: number, tag: number, name: string][];
}

export interface Encoding {
  version: '2.2' | '4' | '4.1';
  binary?: 'little' | 'big';
  sizeBytes?: 4 | 8;
  parametric?: boolean;
}

export const ENCODINGS: Encoding[] = [
  { version: '2.2' },
  { version: '2.2', parametric: true },
  { version: '2.2', binary: 'little' },
  { version: '2.2', binary: 'big', parametric: true },
  { version: '4' },
  { version: '4', parametric: true },
  { version: '4.1' },
  { version: '4.1', parametric: true },
  { version: '4.1', binary: 'little', parametric: true },
  { version: '4.1', binary: 'big' },
  { version: '4.1', binary: 'big', sizeBytes: 4 },
];

/** Writes an MSH file as the Gmsh manual lays it out. */
export function writeGmsh({ nodes, blocks, names = [] }: Specimen, encoding: Encoding) {
  const { version, binary, sizeBytes = 8, parametric } = encoding;
  const chunks: Uint8Array[] = [];
  const text = (content: string) => chunks.push(bytesOf(content));
  /** One letter for each value, the last one repeating: i for int, s for size_t, d for double. */
  const record = (kinds: string, ...values: number[]) => {
    if (!binary) return void text(`${values.join(' ')}\n`);
    values.forEach((value, i) => {
      const kind = kinds[Math.min(i, kinds.length - 1)];
      const view = new DataView(new ArrayBuffer(kind === 'i' ? 4 : kind === 's' ? sizeBytes : 8));
      if (kind === 'd') view.setFloat64(0, value, binary === 'little');
      else if (view.byteLength === 4) view.setInt32(0, value, binary === 'little');
      else view.setBigUint64(0, BigInt(value), binary === 'little');
      chunks.push(new Uint8Array(view.buffer));
    });
  };
  const section = (name: string, write: () => void) => {
    text(`$${name}\n`);
    write();
    text(`${binary ? '\n' : ''}$End${name}\n`);
  };
  section('MeshFormat', () => {
    text(`${version} ${binary ? 1 : 0} ${sizeBytes}\n`);
    if (binary) record('i', 1);
  });
  section('PhysicalNames', () =>
    text(
      `${names.length}\n${names.map(([dimension, tag, name]) => `${dimension} ${tag} "${name}"\n`).join('')}`,
    ),
  );
  const uv = parametric ? [0.25, 0.75] : [];
  let label = 0;

  if (version === '2.2') {
    section(parametric ? 'ParametricNodes' : 'Nodes', () => {
      text(`${nodes.length}\n`);
      for (const node of nodes) record('idddiid', ...node, ...(parametric ? [2, 1, ...uv] : []));
    });
    const listed = blocks.flatMap(({ type, groups, elements }) =>
      elements.flatMap((tags) => (groups.length ? groups : [0]).map((group) => ({ type, group, tags }))),
    );
    section('Elements', () => {
      text(`${listed.length}\n`);
      for (const { type, group, tags } of listed) {
        record('i', ...(binary ? [type, 1, 2, ++label] : [++label, type, 2]), group, 1, ...tags);
      }
    });
    return Buffer.concat(chunks);
  }

  const bounds = version === '4.1' ? [1, 1] : [];
  const entity = (dimension: number, tag: number) =>
    version === '4.1' ? [dimension, tag] : [tag, dimension];
  section('Entities', () => {
    record('s', ...[0, 1, 2, 3].map((d) => blocks.filter(({ dimension }) => dimension === d).length));
    for (const block of blocks.toSorted((a, b) => a.dimension - b.dimension)) {
      const box = Array<number>(block.dimension === 0 && version === '4.1' ? 3 : 6).fill(0);
      record('id', blocks.indexOf(block) + 1, ...box);
      record('si', block.groups.length, ...block.groups);
      if (block.dimension > 0) record('s', 0);
    }
  });
  section('Nodes', () => {
    record('s', 1, nodes.length, ...bounds);
    record('iiis', ...entity(2, 1), parametric ? 1 : 0, nodes.length);
    if (version === '4.1') for (const [tag] of nodes) record('s', tag);
    for (const node of nodes) record('d', ...node.slice(version === '4.1' ? 1 : 0), ...uv);
  });
  section('Elements', () => {
    record('s', blocks.length, blocks.flatMap(({ elements }) => elements).length, ...bounds);
    blocks.forEach(({ dimension, type, elements }, index) => {
      record('iiis', ...entity(dimension, index + 1), type, elements.length);
      for (const tags of elements) record('s', ++label, ...tags);
    });
  });
  return Buffer.concat(chunks);
}

/** A 2 × 1 plate at z = 5: a quadrilateral and two triangles, one of them clockwise, and an unused node. */
// prettier-ignore
export const PLATE: Specimen = {
  nodes: [[1, 0, 0, 5], [2, 1, 0, 5], [99, 7, 7, 7], [3, 2, 0, 5], [4, 0, 1, 5], [5, 1, 1, 5], [70000, 2, 1, 5]],
  blocks: [
    { dimension: 0, type: 15, groups: [1], elements: [[70000]] },
    { dimension: 1, type: 1, groups: [1, -2], elements: [[1, 2], [2, 3]] },
    { dimension: 2, type: 3, groups: [1], elements: [[1, 2, 5, 4]] },
    { dimension: 2, type: 2, groups: [1, 8], elements: [[2, 3, 70000], [2, 5, 70000]] },
  ],
  names: [[0, 1, 'tip'], [1, 1, 'côté bas'], [2, 1, 'plate']],
};

/** A 2 × 1 strip as one part in two instances, the second moved up by 1 and then turned about the origin. */
export const ASSEMBLY = `*Heading
 A strip, twice
** Größe: 2 × 1
*Part, name=Strip
*Node
1, 0., 0.
2, 1., 0.
3, 2.0E+00, 0.
4, 0., 1.
5, 1., 1.
6, 2., 1.
*Element, type=CPE4R, elset=All
1, 1, 2, 5, 4
2, 2, 3, 6, 5
*Nset, nset=Base, generate
1, 3
*Surface, type=ELEMENT, name=End
2, S2
*End Part
*Assembly, name=Assembly
*Instance, name=A, part=Strip
*End Instance
*Instance, name=B, part=Strip
0., 1., 0.
0., 0., 0., 0., 0., 1., 90.
*Nset, nset=Own
6,
*End Instance
*Nset, nset=Grip, instance=A
4, 5
*Nset, nset=Grip, instance=B
Base
*Elset, elset=Pick
A.2, B.All
*End Assembly
*Step
*Node Output, nset=Grip
*End Step
`;
