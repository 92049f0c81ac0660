import { vec } from '@eigenfracture/core';
import { missingNode } from '../listing.js';
import { errorAt, quoted } from '../source.js';
import { fields, parseLabel, plainNumbers, reals, required, type Block, type Row } from './deck.js';
import { cosineAndSine, IN_PLACE, systemPlacement, type Placement } from './placement.js';
import type { Scope } from './scope.js';
import { elementType } from './types.js';

/** Reads a scope's nodes, then its elements, then its sets, for a deck may use a number before defining it. */
export function readScope(scope: Scope, placement: Placement): void {
  const defined = new Map<Block, number[]>();
  let system = IN_PLACE;
  const transform: Placement = (x) => placement(system(x));
  for (const block of scope.blocks) {
    if (block.keyword === 'system') system = systemPlacement(block);
    if (block.keyword === 'node') defined.set(block, readNodes(scope, block, transform));
  }
  for (const block of scope.blocks) {
    if (block.keyword === 'element') defined.set(block, readElements(scope, block));
  }
  for (const block of scope.blocks) {
    const { keyword, parameters } = block;
    const kind = keyword === 'node' || keyword === 'nset' ? 'node' : 'element';
    const members = defined.get(block);
    const name = parameters.get(kind === 'node' ? 'nset' : 'elset');
    if (members && name) scope.addToSet(kind, name, members, block);
    if (keyword === 'nset' || keyword === 'elset') scope.readSet(kind, block);
  }
}

/** Matches a node's line if one of its coordinates may be the integer part of a number such as 2,5. */
const DECIMAL_COMMA_PATTERN = /^([^,]*,){1,3}\s*[-+]?\d+,\d+(?![\d.])/;

function readNodes(scope: Scope, block: Block, placement: Placement): number[] {
  const system = block.parameters.get('system')?.toUpperCase() ?? 'R';
  if (system !== 'R' && system !== 'C') {
    throw errorAt(
      block,
      `SYSTEM=${quoted(system)} is not supported. Give rectangular or cylindrical coordinates.`,
    );
  }
  return block.rows.map((row) => {
    const values = plainNumbers(row.text) ?? reals(fields(row.text), row);
    const label = parseLabel(values.shift() ?? '', row);
    // Up to three more numbers are the normal of a shell. In a cylindrical system, the second is an angle.
    const normal = values.slice(3);
    const isUnit = Math.abs(Math.hypot(...(system === 'C' ? normal.toSpliced(1, 1) : normal)) - 1) <= 0.01;
    if (normal.length > 3 || (normal.length > 0 && !isUnit && DECIMAL_COMMA_PATTERN.test(row.text))) {
      throw errorAt(row, `node ${label} has ${values.length} coordinates. Write decimal points, not commas.`);
    }
    const [a = 0, b = 0, z = 0] = values;
    const local = system === 'C' ? [...cosineAndSine(b).map((factor) => a * factor), z] : [a, b, z];
    return scope.model.listing.addNode(scope.labels.node, label, placement(vec.from(local)), row);
  });
}

function entriesOf({ text }: Row): (string | number)[] {
  return plainNumbers(text) ?? fields(text);
}

/** Abaqus reads this many entries from a line. */
const FULL_LINE = 16;

function readElements(scope: Scope, block: Block): number[] {
  const { model, labels, instance } = scope;
  const { rows } = block;
  const type = elementType(required(block, 'type'), model.userTypes, block);
  const indices: number[] = [];
  for (let next = 0; next < rows.length;) {
    const row = rows[next++];
    let entries = entriesOf(row);
    while (entries.length <= type.nodes && next < rows.length) {
      if (!rows[next - 1].text.endsWith(',') && entries.length % FULL_LINE !== 0) break;
      entries = entries.concat(entriesOf(rows[next++]));
    }
    const label = parseLabel(entries[0] ?? '', row);
    const listsMore = type.mayListMore && entries.length === type.nodes + 2;
    if (type.family !== 'discrete' && entries.length !== type.nodes + 1 && !listsMore) {
      throw errorAt(
        row,
        `element ${label} has ${entries.length - 1} nodes, but type ${type.name} has ${type.nodes}. ` +
          'The type is wrong, or the file is damaged or cut off.',
      );
    }
    if (labels.element.get(label) !== undefined) {
      throw errorAt(row, `element ${label} is defined twice. Give each element its own number.`);
    }
    const corners = new Array<number>(type.nodes);
    for (let a = 0; a < type.nodes; a++) {
      const entry = entries[a + 1];
      const node = typeof entry === 'number' ? labels.node.get(entry) : qualifiedNode(scope, entry, row);
      if (node === undefined) throw missingNode(entry, label, row);
      corners[a] = node;
    }
    const element = { file: row.file, line: row.line, label, dimension: 0, corners, instance, type };
    const index = model.listing.addElement(element);
    model.elements.push(element);
    labels.element.add(label, index);
    indices.push(index);
  }
  return indices;
}

/** An element of the assembly may use the nodes of instances, as in `Plate-1.7`. */
function qualifiedNode(scope: Scope, entry: string, row: Row): number | undefined {
  const [owner, label] = scope.qualified(entry);
  return owner.labels.node.get(parseLabel(label, row));
}
