import { Labels } from '../labels.js';
import { Listing, missingNode } from '../listing.js';
import type { Scanner } from './scanner.js';
import type { ElementType } from './types.js';

interface PhysicalGroup {
  name?: string;
  readonly number: number;
  readonly dimension: number;
  readonly elements: number[];
}

/** Collects the nodes, elements and physical groups that every version of the format has. */
export class Records {
  readonly listing: Listing;
  readonly groups = new Map<number, PhysicalGroup>();
  readonly nodeIndices = new Labels();

  constructor(readonly scanner: Scanner) {
    this.listing = new Listing(scanner.file);
  }

  /** The sign of a physical tag only tells the orientation. */
  group(dimension: number, tag: number): PhysicalGroup {
    const number = Math.abs(tag);
    const key = keyOf(dimension, number);
    let group = this.groups.get(key);
    if (!group) this.groups.set(key, (group = { number, dimension, elements: [] }));
    return group;
  }

  /** Reads x, y and z. */
  readNode(tag: number): void {
    const { scanner } = this;
    this.listing.addNode(this.nodeIndices, tag, [scanner.real(), scanner.real(), scanner.real()], scanner);
  }

  /** Reads the element's node tags, which are `int` in format 2 and `size` in format 4. */
  readElement(label: number, type: ElementType, tags: 'int' | 'size', physicalTags: readonly number[]): void {
    const { scanner, listing } = this;
    const { dimension } = type;
    const corners = new Array<number>(type.corners);
    for (let a = 0; a < type.nodes; a++) {
      const tag = tags === 'int' ? scanner.int() : scanner.size();
      const node = this.nodeIndices.get(tag);
      if (node === undefined) throw missingNode(tag, label, scanner);
      if (a < type.corners) corners[a] = node;
      else listing.addMiddleNode(node, listing.elements.length);
    }
    const index = listing.addElement({ file: scanner.file, line: scanner.line, label, dimension, corners });
    listing.countMembers(physicalTags.length, scanner);
    for (let k = 0; k < physicalTags.length; k++)
      if (physicalTags[k] !== 0) this.group(dimension, physicalTags[k]).elements.push(index);
  }

  checkedDimension(dimension: number): number {
    if (dimension >= 0 && dimension <= 3) return dimension;
    throw this.scanner.damaged(`${dimension} stands where a dimension from 0 to 3 belongs`);
  }
}

/** Tags are unique only within a dimension. */
export function keyOf(dimension: number, tag: number): number {
  return 4 * tag + dimension;
}
