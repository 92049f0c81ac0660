import { Front, FRONT_BYTES } from './front';
import { getWorkspace } from './workspace';

// Selects the fronts to refactor. Drifts are non-negative, so their bit patterns have the same order.

/** Stores each unknown's fixed flag by slot. A changed flag invalidates its front, but no earlier one. */
export function setFixedFlags(table: usize, count: usize, flags: usize, slots: usize, length: usize): void {
  const fixed = getWorkspace().fixed;
  for (let i: usize = 0; i < length; i++) {
    const slot = load<usize>(slots + 4 * i);
    if (load<u32>(fixed + 4 * slot) == <u32>load<u8>(flags + i)) continue;
    store<u32>(fixed + 4 * slot, load<u8>(flags + i));
    let low: usize = 0;
    for (let high = count; high - low > 1;) {
      const middle = (low + high) / 2;
      if (changetype<Front>(table + FRONT_BYTES * middle).firstSlot > 8 * slot) high = middle;
      else low = middle;
    }
    changetype<Front>(table + FRONT_BYTES * low).drift = Infinity;
  }
}

/** Raises each front's drift to the maximum of its cells' and children's, and to its parent's if it is not cached. */
export function propagateDrifts(table: usize, count: usize): void {
  for (let f: usize = 0; f < count; f++) {
    const front = changetype<Front>(table + FRONT_BYTES * f);
    let maxDrift = reinterpret<u64>(front.drift);
    for (let address = front.drifts, end = address + 8 * front.cellCount; address < end; address += 8)
      maxDrift = max(maxDrift, load<u64>(address));
    front.drift = reinterpret<f64>(maxDrift);
    const parent = changetype<Front>(front.parent);
    if (front.parent && front.drift > parent.drift) parent.drift = front.drift;
  }
  for (let f = count; f-- > 0;) {
    const front = changetype<Front>(table + FRONT_BYTES * f);
    if (front.parent && !front.isCached) front.drift = changetype<Front>(front.parent).drift;
  }
}

/**
 * Band t holds the fronts for which tolerance t is the smallest that avoids refactoring. The last tolerance must be
 * infinite. Adds each band's work to the first number of its pair, and raises the second to its drift.
 */
export function sumWorkByTolerance(table: usize, count: usize, tolerances: usize, bands: usize): void {
  for (let f: usize = 0; f < count; f++) {
    const front = changetype<Front>(table + FRONT_BYTES * f);
    let t: usize = 0;
    while (front.drift > load<f64>(tolerances + 8 * t)) t++;
    const band = bands + 16 * t;
    // An old front is likely to remain valid for longer, which amortises its cost.
    store<f64>(band, load<f64>(band) + front.work / Math.sqrt(<f64>++front.age));
    if (front.drift > load<f64>(band, 8)) store<f64>(band, front.drift, 8);
  }
}

/** Marks the fronts whose drift exceeds `tolerance` as dirty. Writes their work, and the maximum remaining drift. */
export function markDirty(table: usize, count: usize, tolerance: f64, resetsAges: bool, out: usize): void {
  let work = 0.0;
  let drift = 0.0;
  for (let f: usize = 0; f < count; f++) {
    const front = changetype<Front>(table + FRONT_BYTES * f);
    if (front.drift <= tolerance) {
      if (front.drift > drift) drift = front.drift;
    } else {
      front.isDirty = 1;
      front.drift = 0;
      work += front.work;
    }
    if (front.isDirty || resetsAges) front.age = 0;
  }
  store<f64>(out, work);
  store<f64>(out, drift, 8);
}
