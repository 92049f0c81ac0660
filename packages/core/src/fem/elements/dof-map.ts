import { InputError } from '../../base/errors.js';
import type { Mesh } from '../../mesh/mesh.js';
import { getFacetKey } from '../../mesh/surface-facets.js';
import type { Vector } from '../../mesh/vector.js';
import type { Element } from './element.js';
import { linearTetrahedron } from './linear-tetrahedron.js';
import { linearTriangle } from './linear-triangle.js';
import { linearHexahedron, linearQuadrilateral } from './multilinear.js';

export const LINEAR_ELEMENTS: readonly Element[] = [
  linearTriangle,
  linearQuadrilateral,
  linearTetrahedron,
  linearHexahedron,
];

/** An edge or a face of a cell: the trace element and its global nodes. */
export interface ElementFacet {
  readonly element: Element;
  readonly nodes: readonly number[];
}

/**
 * Assigns an element to each cell of a mesh, and numbers the nodes. The mesh's vertices keep their indices, and the
 * nodes of edges, faces and cells follow. Component i of node n is the degree of freedom `dimension * n + i`.
 */
export class DofMap {
  readonly dimension: 2 | 3;
  readonly cellCount: number;
  readonly nodeCount: number;
  /** The length of a displacement vector. */
  readonly dofCount: number;
  /** These three have the layout of the mesh's arrays, and are those arrays if `isLinear`. */
  readonly coordinates: Float64Array;
  readonly cellStart: Int32Array;
  readonly cellNodes: Int32Array;
  /** The elements in use, and each cell's index into them. */
  readonly elements: Element[] = [];
  readonly elementIndices: Uint8Array;
  /** Whether all nodes are vertices. */
  readonly isLinear: boolean;
  /** The nodes that are not vertices, by `getEntityKey`. */
  private readonly entityNodes = new Map<number | string, number>();

  /** @param elements One for each cell shape of the mesh; by default the linear elements. */
  constructor(
    readonly mesh: Mesh,
    elements: readonly Element[] = LINEAR_ELEMENTS,
  ) {
    ({ dimension: this.dimension, cellCount: this.cellCount } = mesh);
    this.elementIndices = assignElements(mesh, elements, this.elements);
    this.isLinear = this.elements.every(
      ({ nodeEntities, vertices }) => nodeEntities.length === vertices.length,
    );
    const nodes = this.isLinear ? mesh : this.numberNodes();
    ({ coordinates: this.coordinates, cellStart: this.cellStart, cellNodes: this.cellNodes } = nodes);
    this.dofCount = this.coordinates.length;
    this.nodeCount = this.dofCount / this.dimension;
  }

  getElement(cell: number): Element {
    return this.elements[this.elementIndices[cell]];
  }

  /** Whether every cell has this element. */
  usesOnly(element: Element): boolean {
    return this.elements.length === 1 && this.elements[0] === element;
  }

  getCellNodes(cell: number): Int32Array {
    return this.cellNodes.subarray(this.cellStart[cell], this.cellStart[cell + 1]);
  }

  getNodePoint(node: number): Vector {
    const { dimension, coordinates: x } = this;
    return [x[dimension * node], x[dimension * node + 1], dimension === 3 ? x[3 * node + 2] : 0];
  }

  /** The facet of the mesh with these vertices, in their orientation. */
  getFacet(vertices: readonly number[]): ElementFacet {
    for (const { facetElements } of this.elements) {
      const element = facetElements.find((candidate) => candidate.vertices.length === vertices.length);
      const nodes = element?.nodeEntities.map((entity) =>
        entity.length === 1
          ? vertices[entity[0]]
          : (this.entityNodes.get(this.getEntityKey(entity, vertices, 0)) ?? -1),
      );
      if (element && nodes && !nodes.includes(-1)) return { element, nodes };
    }
    throw new InputError(`The vertices [${vertices.join(', ')}] are not a facet of the mesh.`);
  }

  /** The nodes whose entities have all their vertices in the set. A node may be listed more than once. */
  getSpannedNodes(vertices: ReadonlySet<number>): number[] {
    const spanned: number[] = [];
    for (let cell = 0; cell < this.cellCount; cell++) {
      const nodes = this.getCellNodes(cell);
      this.getElement(cell).nodeEntities.forEach((entity, a) => {
        if (entity.every((vertex) => vertices.has(nodes[vertex]))) spanned.push(nodes[a]);
      });
    }
    return spanned;
  }

  private getEntityKey(
    entity: readonly number[],
    vertices: ArrayLike<number>,
    offset: number,
  ): number | string {
    if (entity.length > 2) return getFacetKey(entity.map((a) => vertices[offset + a]));
    const a = vertices[offset + entity[0]];
    const b = vertices[offset + entity[1]];
    return Math.min(a, b) * this.mesh.nodeCount + Math.max(a, b);
  }

  private numberNodes(): Pick<Mesh, 'coordinates' | 'cellStart' | 'cellNodes'> {
    const { mesh, dimension, entityNodes } = this;
    const coordinates = Array.from(mesh.coordinates);
    const cellStart = new Int32Array(mesh.cellCount + 1);
    const cellNodes: number[] = [];
    const getOrAddNode = (entity: readonly number[], offset: number): number => {
      const key = this.getEntityKey(entity, mesh.cellNodes, offset);
      let node = entityNodes.get(key);
      if (node !== undefined) return node;
      entityNodes.set(key, (node = coordinates.length / dimension));
      for (let i = 0; i < dimension; i++) {
        let sum = 0;
        for (const a of entity) sum += coordinates[dimension * mesh.cellNodes[offset + a] + i];
        coordinates.push(sum / entity.length);
      }
      return node;
    };
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const offset = mesh.cellStart[cell];
      for (const entity of this.getElement(cell).nodeEntities)
        cellNodes.push(
          entity.length === 1 ? mesh.cellNodes[offset + entity[0]] : getOrAddNode(entity, offset),
        );
      cellStart[cell + 1] = cellNodes.length;
    }
    return { coordinates: new Float64Array(coordinates), cellStart, cellNodes: new Int32Array(cellNodes) };
  }
}

/** The candidate for a cell's shape, which a mesh encodes as its dimension and the cell's vertex count. */
export function selectElement(
  { dimension, cellStart }: Mesh,
  cell: number,
  candidates: readonly Element[],
): Element {
  const vertexCount = cellStart[cell + 1] - cellStart[cell];
  const element = candidates.find(
    (candidate) => candidate.dimension === dimension && candidate.vertices.length === vertexCount,
  );
  if (element) return element;
  const names = candidates.map(({ name }) => name).join(', ');
  throw new InputError(
    `Cell ${cell} has ${vertexCount} vertices in ${dimension}D, and matches none of the elements [${names}].`,
  );
}

/** Appends the elements in use to `used`, and returns each cell's index into it. */
function assignElements(mesh: Mesh, candidates: readonly Element[], used: Element[]): Uint8Array {
  const { cellStart, cellCount, grid } = mesh;
  const indices = new Uint8Array(cellCount);
  const indexByShape: number[] = [];
  for (let cell = 0, end = grid ? 1 : cellCount; cell < end; cell++)
    indices[cell] = indexByShape[cellStart[cell + 1] - cellStart[cell]] ??=
      used.push(selectElement(mesh, cell, candidates)) - 1;
  return indices;
}
