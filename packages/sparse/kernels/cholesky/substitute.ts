import {
  add,
  addPair,
  clear,
  Front,
  FRONT_BYTES,
  sumLanePairs,
  multiplySubtract,
  getPanelRow,
  multiplyAdd,
  TILE_BYTES,
} from './front';
import { getWorkspace } from './workspace';

export function substituteForward(front: Front, slots: usize, x: usize): void {
  const k = front.k;
  const pivots = x + front.firstSlot;
  if (!front.hasPivots) return clear(pivots, 32 * k);
  const isPaired = getWorkspace().components % 2 == 0;
  let l = front.panel;
  for (let i: usize = 0, rows = k + front.b; i < rows; i++) {
    let low = f64x2.splat(0);
    let high = low;
    let y = pivots;
    for (const end = pivots + 32 * min(i, k); y < end; y += 32, l += TILE_BYTES) {
      const y0 = v128.load64_splat(y);
      const y1 = v128.load64_splat(y, 8);
      low = f64x2.sub(low, multiplyAdd(f64x2.mul(v128.load(l), y0), v128.load(l, 32), y1));
      high = f64x2.sub(high, multiplyAdd(f64x2.mul(v128.load(l, 16), y0), v128.load(l, 48), y1));
      const y2 = v128.load64_splat(y, 16);
      const y3 = v128.load64_splat(y, 24);
      low = f64x2.sub(low, multiplyAdd(f64x2.mul(v128.load(l, 64), y2), v128.load(l, 96), y3));
      high = f64x2.sub(high, multiplyAdd(f64x2.mul(v128.load(l, 80), y2), v128.load(l, 112), y3));
    }
    if (i < k) {
      low = f64x2.add(low, v128.load(y));
      high = f64x2.add(high, v128.load(y, 16));
      const y0 = f64x2.extract_lane(low, 0) * load<f64>(l);
      const y1 = (f64x2.extract_lane(low, 1) - load<f64>(l, 8) * y0) * load<f64>(l, 40);
      high = multiplySubtract(
        multiplySubtract(high, v128.load(l, 16), f64x2.splat(y0)),
        v128.load(l, 48),
        f64x2.splat(y1),
      );
      const y2 = f64x2.extract_lane(high, 0) * load<f64>(l, 80);
      store<f64>(y, y0);
      store<f64>(y, y1, 8);
      store<f64>(y, y2, 16);
      store<f64>(y, (f64x2.extract_lane(high, 1) - load<f64>(l, 88) * y2) * load<f64>(l, 120), 24);
      l += TILE_BYTES;
    } else if (isPaired) {
      addPair(x + load<usize>(slots), low);
      addPair(x + load<usize>(slots, 8), high);
      slots += 16;
    } else {
      add(x + load<usize>(slots), f64x2.extract_lane(low, 0));
      add(x + load<usize>(slots, 4), f64x2.extract_lane(low, 1));
      add(x + load<usize>(slots, 8), f64x2.extract_lane(high, 0));
      add(x + load<usize>(slots, 12), f64x2.extract_lane(high, 1));
      slots += 16;
    }
  }
}

/** Two columns of a tile, each dotted with (low, high). */
function dotColumns(l: usize, low: v128, high: v128): v128 {
  return sumLanePairs(
    multiplyAdd(f64x2.mul(v128.load(l), low), v128.load(l, 16), high),
    multiplyAdd(f64x2.mul(v128.load(l, 32), low), v128.load(l, 48), high),
  );
}

function substituteBackward(front: Front, x: usize): void {
  if (!front.hasPivots) return;
  const k = front.k;
  const pivots = x + front.firstSlot;
  let l = getPanelRow(front, k + front.b);
  for (let i = k + front.b; i-- > 0;) {
    let y = pivots + 32 * min(i, k);
    let low: v128;
    let high: v128;
    if (i < k) {
      l -= TILE_BYTES;
      const y3 = load<f64>(y, 24) * load<f64>(l, 120);
      const y2 = (load<f64>(y, 16) - load<f64>(l, 88) * y3) * load<f64>(l, 80);
      const y1 = (load<f64>(y, 8) - load<f64>(l, 56) * y3 - load<f64>(l, 48) * y2) * load<f64>(l, 40);
      const rest = load<f64>(y) - load<f64>(l, 24) * y3 - load<f64>(l, 16) * y2;
      low = f64x2((rest - load<f64>(l, 8) * y1) * load<f64>(l), y1);
      high = f64x2(y2, y3);
      v128.store(y, low);
      v128.store(y, high, 16);
    } else {
      const slots = front.slots + 16 * (i - k);
      low = f64x2(load<f64>(x + load<usize>(slots)), load<f64>(x + load<usize>(slots, 4)));
      high = f64x2(load<f64>(x + load<usize>(slots, 8)), load<f64>(x + load<usize>(slots, 12)));
    }
    while (y > pivots) {
      y -= 32;
      l -= TILE_BYTES;
      v128.store(y, f64x2.sub(v128.load(y, 16), dotColumns(l + 64, low, high)), 16);
      v128.store(y, f64x2.sub(v128.load(y), dotColumns(l, low, high)));
    }
  }
}

/** x ← L⁻¹ x, over `count` fronts. */
export function solveForward(first: usize, count: usize, x: usize): void {
  for (let f: usize = 0; f < count; f++) {
    const front = changetype<Front>(first + FRONT_BYTES * f);
    substituteForward(front, front.localSlots, x);
  }
}

/** x ← L⁻ᵀ x, over `count` fronts. */
export function solveBackward(first: usize, count: usize, x: usize): void {
  for (let f = count; f-- > 0;) substituteBackward(changetype<Front>(first + FRONT_BYTES * f), x);
}
