import { Front, FRONT_BYTES, getPanelRow, getTriangleBytes } from './front';

// The tables that join cells to fronts, and fronts to their parents. Slots are byte offsets into a vector, and
// `scratch` has a 32-bit word for each slot.

/** Lists the first slot of each corner, cell by cell in the order of `members`, and each cell's offset. */
export function listCorners(
  members: usize,
  count: usize,
  cellStart: usize,
  cellNodes: usize,
  slots: usize,
  components: usize,
  starts: usize,
  corners: usize,
): void {
  let next: usize = 0;
  for (let i: usize = 0; i < count; i++) {
    const cell = cellStart + 4 * load<usize>(members + 4 * i);
    for (let k = load<usize>(cell); k < load<usize>(cell, 4); k++, next++)
      store<usize>(
        corners + 4 * next,
        8 * load<usize>(slots + 4 * components * load<usize>(cellNodes + 4 * k)),
      );
    store<usize>(starts + 4 * i, next, 4);
  }
}

/** Appends the corners' slots from `limit` on to the `count` entries of `originals`, and returns the new count. */
export function findCopies(
  corners: usize,
  end: usize,
  components: usize,
  limit: usize,
  originals: usize,
  count: usize,
  scratch: usize,
): usize {
  for (const initialCount = count; corners < end; corners += 4) {
    const slot = load<usize>(corners);
    if (slot < limit || load<usize>(scratch + slot / 2) > initialCount) continue;
    for (let c: usize = 0; c < components; c++) store<usize>(originals + 4 * count++, slot / 8 + c);
    store<usize>(scratch + slot / 2, count);
  }
  return count;
}

/** Replaces the slots from `limit` on in `list` by their copies, the first of which is `copy`. */
export function redirectToCopies(
  list: usize,
  end: usize,
  limit: usize,
  originals: usize,
  count: usize,
  copy: usize,
  scratch: usize,
): void {
  for (let i: usize = 0; i < count; i++)
    store<usize>(scratch + 4 * load<usize>(originals + 4 * i), copy + 8 * i);
  for (; list < end; list += 4)
    if (load<usize>(list) >= limit) store<usize>(list, load<usize>(scratch + load<usize>(list) / 2));
}

/** Shellsort. */
function sortSlots(list: usize, count: usize): void {
  for (let gap = count; gap > 1;) {
    gap = max<usize>(1, (3 * gap) / 8) | 1;
    for (let i = gap; i < count; i++) {
      const value = load<usize>(list + 4 * i);
      let j = i;
      for (; j >= gap && load<usize>(list + 4 * (j - gap)) > value; j -= gap)
        store<usize>(list + 4 * j, load<usize>(list + 4 * (j - gap)));
      store<usize>(list + 4 * j, value);
    }
  }
}

/** Appends the later slots among every `stride`th entry of `list` to a front's `count` slots, without duplicates. */
function appendBoundarySlots(
  front: Front,
  count: usize,
  list: usize,
  end: usize,
  stride: usize,
  scratch: usize,
): usize {
  for (; list < end; list += 4 * stride) {
    const slot = load<usize>(list);
    if (slot < front.firstSlot + 32 * front.k || load<usize>(scratch + slot / 2) == changetype<usize>(front))
      continue;
    store<usize>(scratch + slot / 2, changetype<usize>(front));
    store<usize>(front.slots + 4 * count++, slot);
  }
  return count;
}

/** The later slots among those of the front's cells and of its children's boundaries, ascending. */
function findBoundary(front: Front, components: usize, starts: usize, corners: usize, scratch: usize): void {
  const first = corners + 4 * load<usize>(starts + 4 * front.firstCell);
  const end = corners + 4 * load<usize>(starts + 4 * (front.firstCell + front.cellCount));
  let count = appendBoundarySlots(front, 0, first, end, 1, scratch);
  for (let address = changetype<usize>(front) - FRONT_BYTES; address >= front.firstDescendant;) {
    const child = changetype<Front>(address);
    count = appendBoundarySlots(
      front,
      count,
      child.slots,
      child.slots + 4 * child.boundarySize,
      components,
      scratch,
    );
    address = child.firstDescendant - FRONT_BYTES;
  }
  const slots = front.slots;
  sortSlots(slots, count);
  const size = components * count;
  front.boundarySize = size;
  for (let i = size; i-- > 0;)
    store<usize>(slots + 4 * i, load<usize>(slots + 4 * (i / components)) + 8 * (i % components));
  // Padding repeats the last row, or the last two, as the kernels add rows in pairs. It only ever adds zeros.
  const repeated = 2 - (components % 2);
  for (let i = size; i < 4 * front.b; i++)
    store<usize>(slots + 4 * i, load<usize>(slots + 4 * (i - repeated)));
  memory.copy(front.localSlots, slots, 16 * front.b);
}

/** The address of the entry between two of a front's rows. */
function getEntryAddress(front: Front, one: usize, other: usize): usize {
  const row = max(one, other);
  const column = min(one, other);
  const start =
    column < 4 * front.k
      ? getPanelRow(front, row >> 2)
      : front.update + getTriangleBytes((row >> 2) - front.k) - 128 * front.k;
  return start + 32 * column + 8 * (row & 3);
}

/** `rows` has the front's row of each slot. A cell has a target for each pair among `width` slots of each corner. */
function findTargets(front: Front, width: usize, starts: usize, corners: usize, rows: usize): void {
  let target = front.targets;
  for (let cell = front.firstCell; cell < front.firstCell + front.cellCount; cell++) {
    const first = corners + 4 * load<usize>(starts + 4 * cell);
    const end = corners + 4 * load<usize>(starts + 4 * cell, 4);
    for (let a = first; a < end; a += 4) {
      for (let i: usize = 0; i < width; i++) {
        const row = load<usize>(rows + load<usize>(a) / 2) + i;
        for (let b = first; b <= a; b += 4) {
          const column = load<usize>(rows + load<usize>(b) / 2);
          for (let j: usize = 0; j < (b < a ? width : i + 1); j++, target += 4)
            store<usize>(target, getEntryAddress(front, row, column + j));
        }
      }
    }
  }
}

/** Sets the fronts' boundaries, parent rows and targets. Their other fields must be set, and `scratch` zeroed. */
export function linkFronts(
  table: usize,
  count: usize,
  components: usize,
  width: usize,
  starts: usize,
  corners: usize,
  scratch: usize,
): void {
  const end = table + FRONT_BYTES * count;
  for (let address = table; address < end; address += FRONT_BYTES)
    findBoundary(changetype<Front>(address), components, starts, corners, scratch);
  for (let frontAddress = table; frontAddress < end; frontAddress += FRONT_BYTES) {
    const front = changetype<Front>(frontAddress);
    for (let i: usize = 0; i < 4 * front.k; i++) store<usize>(scratch + front.firstSlot / 2 + 4 * i, i);
    for (let i: usize = 0; i < front.boundarySize; i++)
      store<usize>(scratch + load<usize>(front.slots + 4 * i) / 2, 4 * front.k + i);
    for (let address = frontAddress - FRONT_BYTES; address >= front.firstDescendant;) {
      const child = changetype<Front>(address);
      for (let i: usize = 0; i < 16 * child.b; i += 4)
        store<usize>(child.parentRows + i, load<usize>(scratch + load<usize>(child.slots + i) / 2));
      address = child.firstDescendant - FRONT_BYTES;
    }
    findTargets(front, width, starts, corners, scratch);
  }
}
