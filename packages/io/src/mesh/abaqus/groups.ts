import type { ListedGroup } from '../listing.js';
import { errorAt, nameOfPlace, quoted } from '../source.js';
import { fields, required, type Block } from './deck.js';
import { nameKey, type Model, type Scope } from './scope.js';
import { facesOf } from './types.js';

type NamedGroup = ListedGroup & { readonly name: string };

/**
 * The sets and surfaces of all scopes. Those of an instance are called `instance.name`, and also plain `name`
 * where no other scope uses it. `keptNodes` gives the nodes of the mesh for those that a set lists.
 */
export function listGroups(
  model: Model,
  scopes: readonly Scope[],
  keptNodes: (nodes: Iterable<number>) => number[],
): ListedGroup[] {
  const dimension = model.listing.dimension();
  let isFree: ((face: number[]) => boolean) | undefined;

  function readSurface(scope: Scope, block: Block): NamedGroup[] {
    const name = required(block, 'name');
    const type = block.parameters.get('type')?.toLowerCase() ?? 'element';
    const combine = block.parameters.get('combine');
    if (combine !== undefined && /^(union)?$/i.test(combine)) return partsOfUnion(scope, block);
    if ((type !== 'element' && type !== 'node') || combine !== undefined || block.parameters.has('crop')) {
      model.warn(
        `${nameOfPlace(block)}: surface ${quoted(name)} is left out, as it lists neither element faces nor nodes.`,
      );
      return [];
    }
    const members: number[] = [];
    const facets: number[][] = [];
    for (const row of block.rows) {
      const [entry = '', side = ''] = fields(row.text);
      const listed = scope.resolve(type, entry, row);
      if (listed.length === 0)
        throw errorAt(row, `surface ${quoted(name)} lists ${quoted(entry)}, which is empty or not defined.`);
      for (const index of listed) {
        if (type === 'node' || model.elements[index].dimension < dimension || /^S(POS|NEG)$/i.test(side)) {
          members.push(index);
          continue;
        }
        const faces = facesOf(model.elements[index]);
        const face = faces[Number(/^[SE](\d)$/i.exec(side)?.[1]) - 1];
        if (side && !face) {
          const { label } = model.elements[index];
          throw errorAt(row, `element ${label} has the faces S1 to S${faces.length}, not ${quoted(side)}.`);
        }
        facets.push(...(side ? [face] : faces.filter((isFree ??= freeFaceTest(model, dimension)))));
      }
    }
    if (type === 'node') return [{ name, dimension: 0, nodes: keptNodes(members) }];
    // A quadrilateral with a repeated node has an edge of no length.
    return [
      { name, dimension: dimension - 1, elements: members, facets: facets.filter(([a, b]) => a !== b) },
    ];
  }

  function partsOfUnion(scope: Scope, block: Block): NamedGroup[] {
    const name = required(block, 'name');
    return block.rows.flatMap((row) =>
      fields(row.text).flatMap((entry) => {
        const [owner, part] = scope.qualified(entry);
        const parts = surfaces.get(owner)?.filter((surface) => nameKey(surface.name) === nameKey(part));
        if (!parts?.length)
          throw errorAt(row, `${quoted(entry)} is not the name of an earlier surface. Check its spelling.`);
        for (const { facets = [], nodes = [], elements = [] } of parts)
          model.listing.countMembers(facets.length + nodes.length + elements.length, row);
        return parts.map((surface) => ({ ...surface, name }));
      }),
    );
  }

  // The instances come first, as the assembly's surfaces may be made of theirs.
  const surfaces = new Map<Scope, NamedGroup[]>();
  for (const scope of scopes.toReversed()) {
    const found: NamedGroup[] = [];
    surfaces.set(scope, found);
    for (const block of scope.blocks.filter(({ keyword }) => keyword === 'surface'))
      for (const part of readSurface(scope, block)) addPart(found, part);
  }

  const byScope = scopes.map((scope): NamedGroup[] => [
    ...scope.sets.node
      .values()
      .map(({ name, members }) => ({ name, dimension: 0, nodes: keptNodes(members) })),
    ...(surfaces.get(scope) ?? []),
    ...scope.sets.element.values().map(({ name, members }) => ({ name, dimension, elements: [...members] })),
  ]);
  const users = new Map<string, number>();
  for (const groups of byScope) {
    for (const key of new Set(groups.map(({ name }) => nameKey(name))))
      users.set(key, (users.get(key) ?? 0) + 1);
  }
  return scopes.flatMap(({ instance }, i) =>
    byScope[i].flatMap((group) => [
      ...(instance === undefined || users.get(nameKey(group.name)) === 1 ? [group] : []),
      ...(instance === undefined ? [] : [{ ...group, name: `${instance}.${group.name}` }]),
    ]),
  );
}

/** A surface that is named again grows, as a set does. */
function addPart(surfaces: NamedGroup[], part: NamedGroup): void {
  const index = surfaces.findIndex(
    ({ name, dimension }) => nameKey(name) === nameKey(part.name) && dimension === part.dimension,
  );
  if (index < 0) return void surfaces.push(part);
  const { nodes, elements, facets } = surfaces[index];
  surfaces[index] = {
    ...surfaces[index],
    nodes: nodes?.concat(part.nodes ?? []),
    elements: elements?.concat(part.elements ?? []),
    facets: facets?.concat(part.facets ?? []),
  };
}

/** A face is free unless it lies between two cells. Layers on the same nodes are one cell. */
function freeFaceTest({ elements }: Model, dimension: number): (face: number[]) => boolean {
  const keyOf = (nodes: number[]): string => [...new Set(nodes)].sort((a, b) => a - b).join();
  const cells = new Map(
    elements.filter((element) => element.dimension === dimension).map((cell) => [keyOf(cell.corners), cell]),
  );
  const free = new Set<string>();
  for (const cell of cells.values()) {
    for (const key of facesOf(cell).map(keyOf)) if (!free.delete(key)) free.add(key);
  }
  return (face) => free.has(keyOf(face));
}
