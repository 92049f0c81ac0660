import { add, addPair, sumLanePairs, multiplyAdd } from './front';

// One column of node blocks of y += (S + Sᵀ) x. `rows` lists the blocks' slots, the column's own first.

function multiplyScalarColumn(rows: usize, end: usize, s: usize, x: usize, y: usize): void {
  const diagonalSlot = load<usize>(rows);
  const xj = load<f64>(x + diagonalSlot);
  let sum = 0.0;
  for (; rows < end; rows += 4, s += 8) {
    const i = load<usize>(rows);
    const value = load<f64>(s);
    sum += value * load<f64>(x + i);
    add(y + i, value * xj);
  }
  add(y + diagonalSlot, sum);
}

function multiplyPairColumn(rows: usize, end: usize, s: usize, x: usize, y: usize): void {
  const diagonalSlot = load<usize>(rows);
  const x0 = v128.load64_splat(x + diagonalSlot);
  const x1 = v128.load64_splat(x + diagonalSlot, 8);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  for (; rows < end; rows += 4, s += 32) {
    const i = load<usize>(rows);
    const s0 = v128.load(s);
    const s1 = v128.load(s, 16);
    const xi = v128.load(x + i);
    sum0 = multiplyAdd(sum0, s0, xi);
    sum1 = multiplyAdd(sum1, s1, xi);
    addPair(y + i, multiplyAdd(f64x2.mul(s0, x0), s1, x1));
  }
  addPair(y + diagonalSlot, sumLanePairs(sum0, sum1));
}

function multiplyBlockColumn(components: usize, rows: usize, end: usize, s: usize, x: usize, y: usize): void {
  const width: usize = 8 * components;
  for (let c: usize = 0; c < components; c++) {
    const diagonalSlot = load<usize>(rows) + 8 * c;
    const xj = load<f64>(x + diagonalSlot);
    let sum = 0.0;
    for (let row = rows, column = s + width * c; row < end; row += 4, column += width * components) {
      const i = load<usize>(row);
      for (let r: usize = 0; r < width; r += 8) {
        const value = load<f64>(column + r);
        sum += value * load<f64>(x + i + r);
        add(y + i + r, value * xj);
      }
    }
    add(y + diagonalSlot, sum);
  }
}

export function multiply(
  components: usize,
  columns: usize,
  nodeCount: usize,
  rows: usize,
  blocks: usize,
  x: usize,
  y: usize,
): void {
  for (const last = columns + 4 * nodeCount; columns < last; columns += 4) {
    const first = load<usize>(columns);
    const begin = rows + 4 * first;
    const end = rows + 4 * load<usize>(columns, 4);
    const s = blocks + 8 * components * components * first;
    if (components == 1) multiplyScalarColumn(begin, end, s, x, y);
    else if (components == 2) multiplyPairColumn(begin, end, s, x, y);
    else multiplyBlockColumn(components, begin, end, s, x, y);
  }
}
