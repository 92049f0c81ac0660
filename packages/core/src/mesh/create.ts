import { InputError, type Warn } from '../base/errors.js';
import { findCellDefect, findOverlappingCells } from './defects.js';
import { createNodeBuffers, getSignedMeasure } from './measure.js';
import { getNodeSetKey, type Group, type Mesh } from './mesh.js';

/** The input for one `Group`. The group contains `nodes`, plus the nodes of its `cells` and `facets`. */
export interface GroupInput {
  readonly name?: string;
  readonly number?: number;
  /** Default: the mesh dimension if `cells` is set, one less if `facets` is set, and otherwise 0. */
  readonly dimension?: number;
  readonly nodes?: ArrayLike<number>;
  readonly cells?: ArrayLike<number>;
  /** The corner nodes of edges (2D) or faces (3D). */
  readonly facets?: readonly (readonly number[])[];
}

/** Node and cell indices are zero-based. */
export interface MeshInput {
  readonly dimension: 2 | 3;
  /** `dimension` values per node, in one flat array. */
  readonly coordinates: ArrayLike<number>;
  /** The corner nodes of each cell, in Gmsh's order with either orientation: 3 or 4 in 2D, 4 or 8 in 3D. */
  readonly cells: readonly ArrayLike<number>[];
  readonly groups?: readonly GroupInput[];
  /** Formats a cell index for error messages. Default: `cell 7`. */
  readonly cellLabel?: (cell: number) => string;
  /** Receives a warning for each group that contains nodes that no cell references. */
  readonly warn?: Warn;
}

const REVERSED_NODE_ORDER: Record<number, number[]> = {
  3: [0, 2, 1],
  4: [0, 3, 2, 1],
  8: [0, 3, 2, 1, 4, 7, 6, 5],
};
const DEFECT_DESCRIPTIONS = {
  collapsed: 'its corners coincide, or its area or volume is zero',
  tangled: 'it is self-intersecting or has a re-entrant corner',
};

/**
 * Creates a validated mesh: reorients clockwise or inverted cells and removes unreferenced nodes. The order of cells
 * and remaining nodes is preserved, and coincident nodes are not merged. Throws an `InputError` for collapsed, tangled
 * or overlapping cells.
 */
export function createMesh(input: MeshInput): Mesh {
  const { dimension, cells, cellLabel = (cell) => `cell ${cell}` } = input;
  const { nodeMap, nodeCount, cellStart } = renumberNodes(input, cellLabel);
  const coordinates = compactCoordinates(input, nodeMap, nodeCount);
  const cellNodes = new Int32Array(cellStart[cells.length]);
  const nodeBuffers = createNodeBuffers();
  for (let cell = 0; cell < cells.length; cell++) {
    const inputNodes = cells[cell];
    const n = inputNodes.length;
    const nodes = nodeBuffers[n];
    for (let a = 0; a < n; a++) nodes[a] = nodeMap[inputNodes[a]];
    if (getSignedMeasure(dimension, coordinates, nodes) < 0) {
      for (let a = 0; a < n; a++) nodes[a] = nodeMap[inputNodes[REVERSED_NODE_ORDER[n][a]]];
    }
    const defect = findCellDefect(dimension, coordinates, nodes);
    if (defect) {
      const corners = nodes.map((node) => coordinates.subarray(dimension * node, dimension * (node + 1)));
      throw new InputError(
        `The mesh has a ${defect} cell, ${cellLabel(cell)}: ${DEFECT_DESCRIPTIONS[defect]}. The corners are at ` +
          `(${corners.map((x) => x.join(', ')).join('), (')}). Check its node order, or remesh that region.`,
      );
    }
    for (let a = 0; a < n; a++) cellNodes[cellStart[cell] + a] = nodes[a];
  }

  const mesh = {
    dimension,
    nodeCount,
    cellCount: cells.length,
    coordinates,
    cellStart,
    cellNodes,
    groups: [],
  };
  const overlap = findOverlappingCells(mesh);
  if (overlap) {
    throw new InputError(
      `The mesh is tangled: ${overlap.map(cellLabel).join(' and ')} overlap. A node may have moved past ` +
        'its neighbours, or a region is meshed twice. Remesh that region.',
    );
  }
  const isListed = new Uint8Array(Math.max(nodeMap.length, cells.length));
  const groups = (input.groups ?? []).map((group) => createGroup(group, input, nodeMap, isListed));
  return { ...mesh, groups };
}

/** Validates the connectivity. `nodeMap` maps each input node to its new index, or to −1 if no cell references it. */
function renumberNodes(
  { dimension, coordinates, cells }: MeshInput,
  cellLabel: (cell: number) => string,
): { nodeMap: Int32Array; nodeCount: number; cellStart: Int32Array } {
  if (dimension !== 2 && dimension !== 3) {
    throw new InputError(`A mesh's dimension must be 2 or 3, not ${dimension}.`);
  }
  if (cells.length === 0) throw new InputError('A mesh needs at least one cell.');
  if (coordinates.length % dimension !== 0 || typeof coordinates[0] !== 'number') {
    throw new InputError(`Mesh coordinates must be a flat list with ${dimension} numbers per node.`);
  }
  const nodeMap = new Int32Array(coordinates.length / dimension).fill(-1);
  const cellStart = new Int32Array(cells.length + 1);
  for (let cell = 0; cell < cells.length; cell++) {
    const nodes = cells[cell];
    if (nodes.length !== dimension + 1 && nodes.length !== 1 << dimension) {
      throw new InputError(
        `A cell in ${dimension}D has ${dimension + 1} or ${1 << dimension} corners, but ${cellLabel(cell)} has ${nodes.length}.`,
      );
    }
    for (let a = 0; a < nodes.length; a++) {
      if (!isIndex(nodes[a], nodeMap.length)) {
        throw createIndexError('node', nodes[a], nodeMap.length, cellLabel(cell));
      }
      nodeMap[nodes[a]] = 0;
    }
    cellStart[cell + 1] = cellStart[cell] + nodes.length;
  }
  let nodeCount = 0;
  for (let node = 0; node < nodeMap.length; node++) {
    if (nodeMap[node] === 0) nodeMap[node] = nodeCount++;
  }
  return { nodeMap, nodeCount, cellStart };
}

function compactCoordinates(input: MeshInput, nodeMap: Int32Array, nodeCount: number): Float64Array {
  const { dimension } = input;
  const coordinates = new Float64Array(dimension * nodeCount);
  for (let node = 0; node < nodeMap.length; node++) {
    for (let i = 0; nodeMap[node] >= 0 && i < dimension; i++) {
      const x = input.coordinates[dimension * node + i];
      if (!Number.isFinite(x))
        throw new InputError(`Node ${node} has the coordinate ${x}; it must be finite.`);
      coordinates[dimension * nodeMap[node] + i] = x;
    }
  }
  return coordinates;
}

/** @param isListed A scratch array, all zero on entry and on return. */
function createGroup(group: GroupInput, input: MeshInput, nodeMap: Int32Array, isListed: Uint8Array): Group {
  const { name, number, facets } = group;
  const label = `group ${name === undefined ? (number ?? 'without a name') : `"${name}"`}`;
  let indices: number[] = [];
  const collectIndices = (kind: string, count: number, list: ArrayLike<number> = []): void => {
    for (let i = 0; i < list.length; i++) {
      const index = list[i];
      if (!isIndex(index, count)) throw createIndexError(kind, index, count, label);
      if (isListed[index] === 0) indices.push(index);
      isListed[index] = 1;
    }
  };
  const flushIndices = (): Int32Array => {
    const sorted = new Int32Array(indices).sort();
    for (let i = 0; i < sorted.length; i++) isListed[sorted[i]] = 0;
    indices = [];
    return sorted;
  };

  collectIndices('cell', input.cells.length, group.cells);
  const cells = flushIndices();
  collectIndices('node', nodeMap.length, group.nodes);
  for (const facet of facets ?? []) collectIndices('node', nodeMap.length, facet);
  for (let i = 0; i < cells.length; i++) collectIndices('node', nodeMap.length, input.cells[cells[i]]);
  const inputNodes = flushIndices();
  const nodes = inputNodes.map((node) => nodeMap[node]).filter((node) => node >= 0);
  if (nodes.length < inputNodes.length) {
    input.warn?.(
      `The ${label} loses ${inputNodes.length - nodes.length} of its ${inputNodes.length} nodes, which belong to no cell. ` +
        'To apply a support or a load to them, include them in the meshed body.',
    );
  }
  return {
    ...(name !== undefined && { name }),
    ...(number !== undefined && { number }),
    dimension: group.dimension ?? (group.cells ? input.dimension : facets ? input.dimension - 1 : 0),
    nodes,
    cells,
    ...(facets && { facets: getUniqueFacets(facets, nodeMap) }),
  };
}

/** Removes duplicate facets, which would be loaded twice, and facets with an unreferenced node. */
function getUniqueFacets(facets: readonly (readonly number[])[], nodeMap: Int32Array): number[][] {
  const uniqueFacets = new Map<string, number[]>();
  for (const facet of facets) {
    const nodes = facet.map((node) => nodeMap[node]);
    if (!nodes.includes(-1)) uniqueFacets.getOrInsert(getNodeSetKey(nodes), nodes);
  }
  return [...uniqueFacets.values()];
}

function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

function createIndexError(kind: string, index: number, count: number, owner: string): InputError {
  return new InputError(
    `There is no ${kind} ${index} for ${owner}: expected an index from 0 to ${count - 1}.`,
  );
}
