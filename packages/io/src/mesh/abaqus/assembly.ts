import { InputError, type Mesh, type Warn } from '@eigenfracture/core';
import { buildMesh } from '../build.js';
import type { Include } from '../files.js';
import { Listing } from '../listing.js';
import { errorAt, nameOfPlace } from '../source.js';
import { parseLabel, readDeck, required, type Block, type Deck, type Source } from './deck.js';
import { checkEnding, checkHoles } from './ending.js';
import { readScope } from './entries.js';
import { listGroups } from './groups.js';
import { GENERATING, IGNORED } from './keywords.js';
import { mergeLayers } from './layers.js';
import { IN_PLACE, instancePlacement } from './placement.js';
import { nameKey, Scope, type Model } from './scope.js';
import { splitDeck } from './structure.js';
import { reduceToCorners, removeRepeatedNode } from './types.js';

/** Reads the mesh, sets and surfaces of an Abaqus input file. */
export function readAbaqus(source: Source, include: Include, warn: Warn): Mesh {
  const deck = readDeck(source, include, warn);
  const model = listDeck(deck, source.file, warn);
  const mesh = buildMesh(model.listing, warn);
  checkHoles(deck, mesh, warn);
  // meshio calls every quadrilateral CAX4P.
  const isRing = deck.writer !== 'meshio' && model.elements.some(({ type }) => type.axisymmetric);
  return isRing ? { ...mesh, axisymmetric: true } : mesh;
}

function listDeck(deck: Deck, file: string, warn: Warn): Model {
  const { instances, outside } = splitDeck(deck.blocks);
  checkKeywords([outside, ...instances.map(({ blocks }) => blocks)], warn);
  const listing = new Listing(file);
  const userTypes = readUserTypes(deck.blocks);
  const model: Model = { listing, elements: [], userTypes, instances: new Map(), warn };
  for (const { name, opening, blocks } of instances) {
    const scope = new Scope(model, blocks, name);
    model.instances.set(nameKey(name), scope);
    readScope(scope, opening ? instancePlacement(opening) : IN_PLACE);
  }
  const top = new Scope(model, outside);
  readScope(top, IN_PLACE);

  const { elements } = model;
  const used = new Uint8Array(listing.coordinates.length / 3);
  const isFlat = listing.flatAxes(elements)[2];
  elements.forEach((element, index) => {
    for (const node of element.corners) used[node] = 1;
    for (const node of reduceToCorners(element, isFlat, listing.coordinates))
      listing.addMiddleNode(node, index);
  });
  const dimension = listing.dimension();
  if (dimension < 2) {
    throw new InputError(
      `${file} has no *ELEMENT with an area or a volume. It was written before meshing, or is cut off.`,
    );
  }
  checkEnding(deck, { unused: used.filter((use) => use === 0).length, all: used.length }, warn);
  // Converters choose element types for their shapes alone.
  if (deck.writer !== 'meshio' && deck.writer !== 'gmsh') warnOfOtherElements(model, dimension);

  const mayBeLayered = model.userTypes.size > 0 || instances.length > 1;
  const originals = mayBeLayered ? mergeLayers(model, dimension) : undefined;
  const keptNodes = (nodes: Iterable<number>): number[] =>
    Array.from(nodes, (node) => originals?.get(node) ?? node);
  for (const group of listGroups(model, [top, ...model.instances.values()], keptNodes)) {
    listing.groups.push(group);
  }
  elements.forEach(removeRepeatedNode);
  return model;
}

function readUserTypes(deck: readonly Block[]): Map<string, number> {
  const nodeCounts = new Map<string, number>();
  for (const block of deck.filter(({ keyword }) => keyword === 'userelement'))
    nodeCounts.set(required(block, 'type').toUpperCase(), parseLabel(required(block, 'nodes'), block));
  return nodeCounts;
}

function checkKeywords(scopes: readonly (readonly Block[])[], warn: Warn): void {
  const seen = new Set<string>();
  for (const block of scopes.flat()) {
    if (GENERATING.has(block.keyword)) {
      throw errorAt(
        block,
        `${block.title} makes or moves part of the mesh, which is not supported. List every node and element: ` +
          'Abaqus/CAE does so when it imports the file and writes it again.',
      );
    }
    if (IGNORED.has(block.keyword) && !seen.has(block.keyword)) {
      seen.add(block.keyword);
      warn(
        `${nameOfPlace(block)}: ${block.title} is ignored, as only the mesh and its sets are read. ` +
          'Cells are joined only where they share nodes.',
      );
    }
  }
}

function warnOfOtherElements({ listing, elements, warn }: Model, dimension: number): void {
  const [lower, shells] = [new Set<string>(), new Set<string>()];
  for (const element of elements) {
    if (element.dimension < dimension) lower.add(element.type.name);
    else if (element.type.family === 'shell') shells.add(element.type.name);
  }
  const about = (types: Set<string>): string => `${listing.file}: elements of type ${[...types].join(', ')}`;
  if (lower.size > 0)
    warn(`${about(lower)} only mark groups. They add no stiffness to the ${dimension}D body.`);
  if (shells.size > 0) warn(`${about(shells)} are read as plane, deformable cells, with no bending.`);
}
