import { add, sumLanePairs } from './front';

function sumLanes(sums: v128): f64 {
  return f64x2.extract_lane(sumLanePairs(sums, sums), 0);
}

/**
 * Stores the lower triangle of a full matrix, with half its diagonal, over a cell's entries. Adds Σ |new − old| /
 * min(Σ |old|, Σ |new|) at `drift`, or infinity if that is NaN. Returns whether any entry changed.
 */
export function replaceCell(entries: usize, matrix: usize, size: usize, drift: usize): bool {
  let change = f64x2.splat(0);
  let oldNorm = change;
  let newNorm = change;
  for (let i: usize = 0; i < size; i++, matrix += 8 * size) {
    let from = matrix;
    for (const end = matrix + 8 * (i & ~1); from < end; from += 16, entries += 16) {
      const old = v128.load(entries);
      const value = v128.load(from);
      v128.store(entries, value);
      change = f64x2.add(change, f64x2.abs(f64x2.sub(value, old)));
      oldNorm = f64x2.add(oldNorm, f64x2.abs(old));
      newNorm = f64x2.add(newNorm, f64x2.abs(value));
    }
    let old: v128;
    let value: v128;
    if (i & 1) {
      old = v128.load(entries);
      value = f64x2.mul(v128.load(from), f64x2(1, 0.5));
      v128.store(entries, value);
      entries += 16;
    } else {
      old = v128.load64_zero(entries);
      value = f64x2.mul(v128.load64_zero(from), f64x2.splat(0.5));
      store<f64>(entries, f64x2.extract_lane(value, 0));
      entries += 8;
    }
    change = f64x2.add(change, f64x2.abs(f64x2.sub(value, old)));
    oldNorm = f64x2.add(oldNorm, f64x2.abs(old));
    newNorm = f64x2.add(newNorm, f64x2.abs(value));
  }
  if (sumLanes(change) == 0) return false;
  const ratio = sumLanes(change) / min(sumLanes(oldNorm), sumLanes(newNorm));
  add(drift, ratio > 0 ? ratio : Infinity);
  return true;
}

/**
 * Sets each cell's entries to its factor times those in `base`, and adds the relative change to its drift. Returns
 * whether any changed. `records` holds each cell's index and matrix size, in front order like `entries` and `drifts`.
 */
export function scaleCells(
  records: usize,
  count: usize,
  entries: usize,
  drifts: usize,
  base: usize,
  factors: usize,
  previous: usize,
): bool {
  let changed = false;
  for (const last = drifts + 8 * count; drifts < last; drifts += 8, records += 8, previous += 8) {
    const factor = load<f64>(factors + 8 * load<u32>(records));
    const size: usize = load<u32>(records, 4);
    const bytes: usize = 4 * size * (size + 1);
    const old = load<f64>(previous);
    if (factor != old) {
      changed = true;
      store<f64>(previous, factor);
      const ratio = abs(factor - old) / (factor < old ? factor : old);
      add(drifts, ratio > 0 ? ratio : Infinity);
      const pair = f64x2.splat(factor);
      let offset: usize = 0;
      for (; offset + 8 < bytes; offset += 16)
        v128.store(entries + offset, f64x2.mul(pair, v128.load(base + offset)));
      if (offset < bytes) store<f64>(entries + offset, factor * load<f64>(base + offset));
    }
    entries += bytes;
    base += bytes;
  }
  return changed;
}
