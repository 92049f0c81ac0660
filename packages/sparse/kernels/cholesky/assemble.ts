import { add, addPair, clear, Front, FRONT_BYTES, getPanelRow, getTriangleBytes } from './front';
import { addTriangles, Triangles } from './triangles';
import { scatter } from './vectors';
import { getWorkspace } from './workspace';

/** The address that column 0 of a row would have, for columns of the panel. */
function getPanelRowAddress(front: Front, row: usize): usize {
  return getPanelRow(front, row >> 2) + 8 * (row & 3);
}

/** The same for columns of the update. */
function getUpdateRowAddress(front: Front, row: usize): usize {
  return front.update + getTriangleBytes((row >> 2) - front.k) + 8 * (row & 3) - 128 * front.k;
}

function getRowAddress(front: Front, row: usize, panel: bool): usize {
  return panel ? getPanelRowAddress(front, row) : getUpdateRowAddress(front, row);
}

/**
 * Adds columns `from` up to `to` of a child's update, which all go to the panel or all to the update.
 * With `isPaired`, rows 2i and 2i + 1 are neighbours in the parent too.
 */
function extendAdd(front: Front, child: Front, from: usize, to: usize, panel: bool, isPaired: bool): void {
  const parentRows = child.parentRows;
  for (let i = from & ~3; i < child.boundarySize; i += 4) {
    const r0 = getRowAddress(front, load<usize>(parentRows + 4 * i), panel);
    const r2 = getRowAddress(front, load<usize>(parentRows + 4 * i, 8), panel);
    let source = child.update + getTriangleBytes(i >> 2) + 32 * from;
    let j = from;
    if (isPaired) {
      for (const end = min(to, i + 2); j < end; j += 2, source += 64) {
        const column: usize = 32 * load<usize>(parentRows + 4 * j);
        addPair(r0 + column, v128.load(source));
        addPair(r2 + column, v128.load(source, 16));
        addPair(r0 + column + 32, v128.load(source, 32));
        addPair(r2 + column + 32, v128.load(source, 48));
      }
      for (const end = min(to, i + 4); j < end; j++, source += 32)
        addPair(r2 + 32 * load<usize>(parentRows + 4 * j), v128.load(source, 16));
      continue;
    }
    const r1 = getRowAddress(front, load<usize>(parentRows + 4 * i, 4), panel);
    const r3 = getRowAddress(front, load<usize>(parentRows + 4 * i, 12), panel);
    for (const end = min(to, i + 1); j < end; j++, source += 32) {
      const column: usize = 32 * load<usize>(parentRows + 4 * j);
      add(r0 + column, load<f64>(source));
      add(r1 + column, load<f64>(source, 8));
      add(r2 + column, load<f64>(source, 16));
      add(r3 + column, load<f64>(source, 24));
    }
    for (const end = min(to, i + 4); j < end; j++, source += 32) {
      const column: usize = 32 * load<usize>(parentRows + 4 * j);
      if (j <= i + 1) add(r1 + column, load<f64>(source, 8));
      if (j <= i + 2) add(r2 + column, load<f64>(source, 16));
      add(r3 + column, load<f64>(source, 24));
    }
  }
}

/** Cells are stored with half their diagonal. */
function doubleDiagonal(start: usize, rows: usize): void {
  for (let i: usize = 1; i <= rows; i++) {
    const end = start + getTriangleBytes(i);
    for (let entry = end - 128; entry < end; entry += 40) add(entry, load<f64>(entry));
  }
}

/** Sums the front's cells and its children's updates. */
export function assemble(front: Front): void {
  const isPaired = getWorkspace().components % 2 == 0;
  clear(front.panel, getPanelRow(front, front.k + front.b) - front.panel);
  clear(front.update, getTriangleBytes(front.b));
  for (let i: usize = 0; i < front.cellCount; i++) store<f64>(front.drifts + 8 * i, 0);
  if (getWorkspace().triangles) {
    addTriangles(
      changetype<Triangles>(getWorkspace().triangles),
      front.firstCell,
      front.cellCount,
      front.targets,
    );
  } else {
    scatter(front.entries, front.targets, front.entryCount);
    doubleDiagonal(front.panel, front.k);
    doubleDiagonal(front.update, front.b);
  }
  for (let address = changetype<usize>(front) - FRONT_BYTES; address >= front.firstDescendant;) {
    const child = changetype<Front>(address);
    let split: usize = 0;
    while (split < child.boundarySize && load<usize>(child.parentRows + 4 * split) < 4 * front.k) split++;
    extendAdd(front, child, 0, split, true, isPaired);
    if (split < child.boundarySize) extendAdd(front, child, split, child.boundarySize, false, isPaired);
    address = child.firstDescendant - FRONT_BYTES;
  }
}
