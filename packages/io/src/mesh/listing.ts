import type { Labels } from './labels.js';
import { checkLimit, errorAt, nameOfPlace, type Place } from './source.js';

/** A point, line, face or solid as a file lists it. */
export interface Element extends Place {
  /** Its number in the file. */
  readonly label: number;
  readonly instance?: string;
  dimension: number;
  /** Indices into the listing's nodes. */
  corners: number[];
}

/** A group as a file lists it. Its elements make one group for each of their dimensions. */
export interface ListedGroup {
  readonly name?: string;
  readonly number?: number;
  /** That of `nodes` and `facets`, and of a group with nothing in it. */
  readonly dimension: number;
  readonly elements?: readonly number[];
  readonly nodes?: readonly number[];
  readonly facets?: readonly number[][];
}

/** What every format boils down to. */
export class Listing {
  /** x, y and z for each node. */
  readonly coordinates: number[] = [];
  readonly elements: Element[] = [];
  readonly groups: ListedGroup[] = [];
  private members = 0;
  /** For each node between corners, one more than the index of a cell or other element that has it. */
  private readonly middleOf: number[] = [];

  constructor(readonly file: string) {}

  /** Enters the node in `indices` under its label, and returns its index. */
  addNode(indices: Labels, label: number, x: readonly number[], place: Place): number {
    const { coordinates } = this;
    const known = indices.get(label);
    if (known !== undefined) {
      if (x.every((value, axis) => value === coordinates[3 * known + axis])) return known;
      throw errorAt(
        place,
        `node ${label} is defined twice, at different positions. Give each its own number.`,
      );
    }
    const index = coordinates.length / 3;
    checkLimit('nodes', index + 1, place);
    indices.add(label, index);
    coordinates.push(x[0], x[1], x[2]);
    return index;
  }

  addElement(element: Element): number {
    checkLimit('elements', this.elements.length + 1, element);
    return this.elements.push(element) - 1;
  }

  /** A node of a second-order element that is none of its corners. */
  addMiddleNode(node: number, element: number): void {
    while (this.middleOf.length <= node) this.middleOf.push(0);
    this.middleOf[node] = element + 1;
  }

  get higherOrder(): boolean {
    return this.middleOf.length > 0;
  }

  /** Leaves out the middle nodes for which corners of the set stand in. Any other is a loss, of which the mesh warns. */
  withoutMiddleNodes(nodes: readonly number[], isCorner: (node: number) => boolean): readonly number[] {
    if (!this.higherOrder) return nodes;
    const listed = new Set(nodes);
    return nodes.filter(
      (node) =>
        !this.middleOf[node] ||
        isCorner(node) ||
        this.elements[this.middleOf[node] - 1].corners.filter((corner) => listed.has(corner)).length < 2,
    );
  }

  /** A short file can ask for enormous groups, so their members are counted before they are stored. */
  countMembers(count: number, place: Place): void {
    checkLimit('group members', (this.members += count), place);
  }

  /** The highest among the elements. */
  dimension(): number {
    return this.elements.reduce((highest, { dimension }) => Math.max(highest, dimension), 0);
  }

  /** For each axis, whether these elements lie at one value of that coordinate, up to printed digits. */
  flatAxes(elements: readonly Element[]): boolean[] {
    const { coordinates } = this;
    const isUsed = new Uint8Array(coordinates.length / 3);
    for (let k = 0; k < elements.length; k++) {
      const { corners } = elements[k];
      for (let a = 0; a < corners.length; a++) isUsed[corners[a]] = 1;
    }
    const extents = [0, 1, 2].map((axis) => {
      let low = Infinity;
      let high = -Infinity;
      for (let node = 0; node < isUsed.length; node++) {
        if (!isUsed[node]) continue;
        const x = coordinates[3 * node + axis];
        if (x < low) low = x;
        if (x > high) high = x;
      }
      return high - low;
    });
    return extents.map((extent) => extent <= 1e-7 * Math.max(...extents));
  }
}

export function nameOfElement(element: Element): string {
  const instance = element.instance === undefined ? '' : ` of ${element.instance}`;
  return `element ${element.label}${instance} (${nameOfPlace(element)})`;
}

export function missingNode(label: number | string, element: number, place: Place): Error {
  return errorAt(
    place,
    `element ${element} uses node ${label}, which is not defined. The file is damaged or incomplete.`,
  );
}

/** meshio turns Gmsh's entities into a set of this name, whose members are no elements. */
export const BOUNDING_ENTITIES = 'gmsh:bounding_entities';

export const USE_SUPPORTED_CELLS = 'Mesh the body with triangles, quadrilaterals, tetrahedra or hexahedra.';
