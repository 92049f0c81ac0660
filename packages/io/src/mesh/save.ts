import {
  getBoundingBox,
  nodesOfCell,
  getNodePoint,
  Topology,
  type Group,
  type Mesh,
} from '@eigenfracture/core';
import { CELL_TYPES, encodeDataArray, encodeGeometry, VTU_HEADER } from '../results/vtu.js';

/** Gmsh's number for an element, by dimension and number of nodes. */
const GMSH_TYPES: Record<number, number>[] = [{ 1: 15 }, { 2: 1 }, { 3: 2, 4: 3 }, { 4: 4, 8: 5 }];

interface Element {
  readonly dimension: number;
  readonly nodes: readonly number[];
  /** Places in the mesh's list of groups. */
  readonly groups: number[];
}

/** The text of a Gmsh 4.1 or VTU file that holds a mesh with its groups, and that `parseMesh` reads back. */
export function encodeMesh(mesh: Mesh, format: 'msh' | 'vtu'): string {
  const elements = elementsOf(mesh);
  return format === 'msh' ? gmshText(mesh, elements) : vtuText(mesh, elements);
}

/** The cells, and then the facets and points that mark groups. */
function elementsOf(mesh: Mesh): Element[] {
  const { dimension } = mesh;
  const elements = Array.from({ length: mesh.cellCount }, (_, cell): Element => ({
    dimension,
    nodes: [...nodesOfCell(mesh, cell)],
    groups: [],
  }));
  const markers = new Map<string, Element>();
  mesh.groups.forEach((group, index) => {
    for (const cell of group.cells) elements[cell].groups.push(index);
    for (const nodes of group.cells.length > 0 ? [] : markersOf(mesh, group)) {
      const key = nodes.toSorted((a, b) => a - b).join();
      const marker = { dimension: nodes.length === 1 ? 0 : dimension - 1, nodes, groups: [] };
      markers.getOrInsert(key, marker).groups.push(index);
    }
  });
  return elements.concat([...markers.values()]);
}

function markersOf(mesh: Mesh, { dimension, nodes, facets }: Group): readonly (readonly number[])[] {
  if (facets?.length) return facets;
  if (dimension !== mesh.dimension - 1) return Array.from(nodes, (node) => [node]);
  const topology = Topology.of(mesh);
  const selected = new Set(nodes);
  return Array.from(topology.boundaryFacets, (facet) => topology.getFacetNodes(facet)).filter((facet) =>
    facet.every((node) => selected.has(node)),
  );
}

/** Each group is a mask of ones, in the point data if it has only nodes. */
function vtuText(mesh: Mesh, all: readonly Element[]): string {
  const elements = all.filter(({ dimension }) => dimension > 0);
  const masks = { points: new Map<string, Uint8Array>(), cells: new Map<string, Uint8Array>() };
  let cell = 0;
  for (const { dimension, nodes, groups } of all) {
    const [byName, length, at] =
      dimension > 0 ? [masks.cells, elements.length, cell++] : [masks.points, mesh.nodeCount, nodes[0]];
    for (const index of groups) {
      const { name = String(mesh.groups[index].number) } = mesh.groups[index];
      byName.getOrInsertComputed(name, () => new Uint8Array(length))[at] = 1;
    }
  }
  const arrays = (byName: Map<string, Uint8Array>): string[] =>
    Array.from(byName, ([name, mask]) =>
      encodeDataArray(`Name="${name.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)}"`, mask),
    );
  let end = 0;
  return [
    VTU_HEADER,
    `<Piece NumberOfPoints="${mesh.nodeCount}" NumberOfCells="${elements.length}">\n<PointData>`,
    ...arrays(masks.points),
    '</PointData>\n<CellData>',
    ...arrays(masks.cells),
    '</CellData>',
    encodeGeometry(
      mesh,
      Int32Array.from(elements.flatMap(({ nodes }) => nodes)),
      Int32Array.from(elements, ({ nodes }) => (end += nodes.length)),
      Uint8Array.from(elements, ({ dimension, nodes }) => CELL_TYPES[dimension][nodes.length]),
    ),
  ].join('\n');
}

/** Elements of one shape that are in the same groups make an entity. Each point is an entity of its own. */
function gmshText(mesh: Mesh, elements: readonly Element[]): string {
  const entities = [0, 1, 2, 3].map(() => new Map<string, Element[]>());
  for (const element of elements) {
    const { dimension, nodes, groups } = element;
    const key = `${dimension === 0 ? nodes[0] : nodes.length} ${groups}`;
    entities[dimension].getOrInsert(key, []).push(element);
  }
  let free = mesh.groups.reduce((most, { number = 0 }) => Math.max(most, number), 0);
  const tags = mesh.groups.map(({ number = 0 }) => (number > 0 ? number : ++free));
  // Gmsh saves only what is in a physical group, so the other cells get one too.
  const rest = free + 1;
  const { from, to } = getBoundingBox(mesh);
  const box = [from, to].map(([x, y, z = 0]) => `${x} ${y} ${z}`).join(' ');

  const names = new Set<string>();
  const [entityLines, elementLines]: string[][] = [[], []];
  let label = 0;
  entities.forEach((byKey, dimension) =>
    [...byKey.values()].forEach((block, index) => {
      const [{ nodes, groups }] = block;
      for (const group of groups) {
        const { name } = mesh.groups[group];
        if (name !== undefined) names.add(`${dimension} ${tags[group]} "${name.replace(/["\n]/g, "'")}"`);
      }
      const physical =
        groups.length > 0 ? `${groups.length} ${groups.map((group) => tags[group]).join(' ')}` : `1 ${rest}`;
      entityLines.push(
        dimension === 0
          ? `${index + 1} ${getNodePoint(mesh, nodes[0]).join(' ')} ${physical}`
          : `${index + 1} ${box} ${physical} 0`,
      );
      elementLines.push(`${dimension} ${index + 1} ${GMSH_TYPES[dimension][nodes.length]} ${block.length}`);
      for (const element of block)
        elementLines.push(`${++label} ${element.nodes.map((node) => node + 1).join(' ')}`);
    }),
  );
  const { nodeCount } = mesh;
  const eachNode = (line: (node: number) => string | number): string =>
    Array.from({ length: nodeCount }, (_, node) => line(node)).join('\n');
  const section = (name: string, ...lines: (string | number)[]): string =>
    `$${name}\n${lines.join('\n')}\n$End${name}\n`;
  return (
    section('MeshFormat', '4.1 0 8') +
    (names.size > 0 ? section('PhysicalNames', names.size, [...names].join('\n')) : '') +
    section('Entities', entities.map(({ size }) => size).join(' '), entityLines.join('\n')) +
    section(
      'Nodes',
      `1 ${nodeCount} 1 ${nodeCount}`,
      `${mesh.dimension} 1 0 ${nodeCount}`,
      eachNode((node) => node + 1),
      eachNode((node) => getNodePoint(mesh, node).join(' ')),
    ) +
    section('Elements', `${entityLines.length} ${label} 1 ${label}`, elementLines.join('\n'))
  );
}
