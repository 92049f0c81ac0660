import { checkLimit, errorAt } from '../source.js';
import { keyOf, type Records } from './records.js';
import { elementType } from './types.js';

/** The readers of formats 4.0 and 4.1, by section. */
export function version4(records: Records, minor: 0 | 1): Record<string, () => void> {
  const { scanner } = records;
  const physicalTags = new Map<number, number[]>();
  const readCount = (): number => scanner.count(scanner.size());
  const readTags = (): number[] => Array.from({ length: readCount() }, () => scanner.int());

  /** `readParent` reads what a partitioned entity has after its tag, and tells whether its groups count. */
  function readEntities(readParent?: (dimension: number) => boolean): void {
    [readCount(), readCount(), readCount(), readCount()].forEach((count, dimension) => {
      for (let i = 0; i < count; i++) {
        const tag = scanner.int();
        const counts = readParent?.(dimension) ?? true;
        scanner.skipReals(dimension === 0 && minor === 1 ? 3 : 6);
        const tags = readTags();
        physicalTags.set(keyOf(dimension, tag), counts ? tags : []);
        if (dimension > 0) readTags(); // Its boundary.
      }
    });
  }

  function readPartitionedEntities(): void {
    const partitionCount = scanner.size();
    for (let ghostTags = 2 * readCount(); ghostTags > 0; ghostTags--) scanner.int();
    const present = new Set<number>();
    readEntities((dimension) => {
      const parentDimension = scanner.int();
      scanner.int(); // The parent.
      const partitions = readTags();
      if (partitions.length === 1) present.add(partitions[0]);
      // A seam between partitions inherits its parent's physical tags, which mean other groups in its dimension.
      return parentDimension === dimension;
    });
    if (partitionCount > 1 && present.size === 1) {
      throw errorAt(
        scanner,
        `the file holds only one of ${partitionCount} partitions. Save the whole mesh in one file, without -part_split.`,
      );
    }
  }

  /** Each block has an entity, a `kind` (parametric or not, or the element type) and a count. */
  function readBlocks(
    what: 'nodes' | 'elements',
    readBlock: (dimension: number, entity: number, kind: number, count: number) => void,
  ): void {
    const [blocks, declared] = [readCount(), scanner.size()];
    checkLimit(what, declared, scanner);
    for (let bounds = 2 * minor; bounds > 0; bounds--) scanner.size(); // The lowest and highest tag.
    let total = 0;
    for (let block = 0; block < blocks; block++) {
      const pair = [scanner.int(), scanner.int()];
      const [dimension, entity] = minor === 1 ? pair : pair.reverse();
      const [kind, count] = [scanner.int(), readCount()];
      checkLimit(what, (total += count), scanner);
      readBlock(records.checkedDimension(dimension), entity, kind, count);
    }
    if (total !== declared) throw scanner.damaged(`${declared} ${what} are declared but ${total} listed`);
  }

  function readNodes(dimension: number, _entity: number, parametric: number, count: number): void {
    const tags: number[] = [];
    while (minor === 1 && tags.length < count) tags.push(scanner.size());
    for (let i = 0; i < count; i++) {
      scanner.beginRecord();
      records.readNode(minor === 1 ? tags[i] : scanner.size());
      if (parametric) scanner.skipReals(dimension);
      scanner.endRecord();
    }
  }

  function readElements(dimension: number, entity: number, kind: number, count: number): void {
    if (count === 0) return;
    const type = elementType(kind, scanner);
    const tags = physicalTags.get(keyOf(dimension, entity)) ?? [];
    for (let i = 0; i < count; i++) {
      scanner.beginRecord();
      records.readElement(scanner.size(), type, 'size', tags);
      scanner.endRecord();
    }
  }

  return {
    Entities: () => readEntities(),
    PartitionedEntities: readPartitionedEntities,
    Nodes: () => readBlocks('nodes', readNodes),
    Elements: () => readBlocks('elements', readElements),
  };
}
