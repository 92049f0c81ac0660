import { assemble } from './assemble';
import { eliminateBlock, updateRows } from './dense';
import { add, clear, Front, FRONT_BYTES, getPanelRow } from './front';
import { solveBackward, substituteForward } from './substitute';
import { getThreadScratch, getWorkspace } from './workspace';

// Pivot i is the minimum of vᵀAv over the vectors v with vᵢ = 1 and zeros after it. Its round-off error grows with Σ
// Aⱼⱼ vⱼ², which far exceeds Aᵢᵢ if v displaces a large or stiff piece.

/** A pivot is null below this fraction of its diagonal entry, */
const DIAGONAL_TOLERANCE = 1e-14;
/** or below this fraction of Σ Aⱼⱼ vⱼ². */
const AMPLIFIED_TOLERANCE = 1e-15;
/** That sum is computed only where a random probe estimates it above this multiple of the pivot. */
const PROBE_THRESHOLD = 1e9;
/** Another unknown is dropped in place of a null pivot if its Aⱼⱼ vⱼ² is this many times larger. */
const PIVOT_EXCHANGE_RATIO = 100.0;
/** Near underflow, a pivot has lost its precision. */
const MIN_PIVOT = 1e-290;

function getEndSlot(front: Front): usize {
  return front.firstSlot + 32 * front.k;
}

function clearBoundary(front: Front): void {
  const scratch = getThreadScratch();
  for (let i: usize = 0; i < front.boundarySize; i++)
    store<f64>(scratch + load<usize>(front.slots + 4 * i), 0);
}

/** A fixed pseudo-random number in [−2, 2). */
function hashToUniform(slot: usize): f64 {
  let hash = <u32>(slot + 8) * 0x9e3779b1;
  hash = (hash ^ (hash >> 15)) * 0x85ebca6b;
  return <f64>(<i32>(hash ^ (hash >> 13))) * (1.0 / 1073741824.0);
}

/** This front's part of L⁻¹w, with wⱼ = √Aⱼⱼ × a random number. Entry i squared estimates Σ Aⱼⱼ vⱼ² / pivot. */
function computeProbe(front: Front): void {
  const scratch = getThreadScratch();
  const diagonal = getWorkspace().diagonal;
  for (let s = front.firstSlot, end = getEndSlot(front); s < end; s += 8)
    store<f64>(scratch + s, Math.sqrt(abs(load<f64>(diagonal + s))) * hashToUniform(s));
  clearBoundary(front);
  for (let address = changetype<usize>(front) - FRONT_BYTES; address >= front.firstDescendant;) {
    const child = changetype<Front>(address);
    for (let i: usize = 0; i < child.boundarySize; i++)
      add(scratch + load<usize>(child.slots + 4 * i), load<f64>(child.probe + 8 * i));
    address = child.firstDescendant - FRONT_BYTES;
  }
  substituteForward(front, front.slots, scratch);
  for (let i: usize = 0; i < front.boundarySize; i++)
    store<f64>(front.probe + 8 * i, load<f64>(scratch + load<usize>(front.slots + 4 * i)));
}

/** Σ Aⱼⱼ vⱼ² / pivot exactly, as v / √pivot = L⁻ᵀeᵢ. */
function computeAmplification(front: Front, slot: usize): f64 {
  const scratch = getThreadScratch();
  const diagonal = getWorkspace().diagonal;
  const first = changetype<Front>(front.firstDescendant).firstSlot;
  clear(scratch + first, getEndSlot(front) - first);
  clearBoundary(front);
  store<f64>(scratch + slot, 1);
  const count = (changetype<usize>(front) - front.firstDescendant) / FRONT_BYTES + 1;
  solveBackward(front.firstDescendant, count, scratch);
  let sum = 0.0;
  for (let s = first; s <= slot; s += 8) {
    const v = load<f64>(scratch + s);
    sum += load<f64>(diagonal + s) * v * v;
  }
  return sum;
}

/**
 * Selects the unknown to drop for the null mode of `slot`: itself, unless another in the front has a far larger
 * weight. Fixing an unknown with a short lever arm would give the piece a large displacement, and lose precision.
 */
function selectDroppedSlot(front: Front, slot: usize): usize {
  const scratch = getThreadScratch();
  const diagonal = getWorkspace().diagonal;
  const row = (slot - front.firstSlot) / 8;
  const inverse = getPanelRow(front, row >> 2) + 32 * row + 8 * (row & 3);
  clear(scratch + front.firstSlot, 32 * front.k);
  clearBoundary(front);
  store<f64>(scratch + slot, 1);
  store<f64>(inverse, 1);
  solveBackward(changetype<usize>(front), 1, scratch);
  store<f64>(inverse, 0);
  let best = slot;
  let maxWeight = PIVOT_EXCHANGE_RATIO * load<f64>(diagonal + slot);
  for (let s = front.firstSlot; s < slot; s += 8) {
    const v = load<f64>(scratch + s);
    const weight = load<f64>(diagonal + s) * v * v;
    if (weight > maxWeight) {
      best = s;
      maxWeight = weight;
    }
  }
  return best;
}

function isFree(slot: usize): bool {
  return (
    load<f64>(getWorkspace().diagonal + slot) > MIN_PIVOT && load<i32>(getWorkspace().fixed + slot / 2) == 0
  );
}

/** Assembles the front, and resets the pivot thresholds from `slot` on. */
function assembleFrom(front: Front, slot: usize): void {
  const diagonal = getWorkspace().diagonal;
  const thresholds = getWorkspace().thresholds;
  for (let s = slot, end = getEndSlot(front); s < end; s += 8) {
    const free = isFree(s);
    store<f64>(thresholds + s, free ? DIAGONAL_TOLERANCE * load<f64>(diagonal + s) + MIN_PIVOT : Infinity);
    if (free) front.hasPivots = true;
  }
  assemble(front);
}

function eliminate(front: Front): void {
  if (!front.hasPivots) return;
  eliminateBlock(front, 0, front.k + front.b, 0, front.k);
  updateRows(front, 0, front.b);
}

/** Assembles a front, whose children's updates must be current. Returns whether it has pivots to eliminate. */
export function beginFront(front: Front): bool {
  front.hasPivots = false;
  assembleFrom(front, front.firstSlot);
  return front.hasPivots;
}

/** After the elimination: drops the null pivots. */
export function finishFront(front: Front): void {
  const scratch = getThreadScratch();
  const thresholds = getWorkspace().thresholds;
  front.isDirty = 0;
  computeProbe(front);
  for (let s = front.firstSlot, end = getEndSlot(front); s < end; s += 8) {
    const dropped = load<f64>(thresholds + s) == Infinity;
    const estimate = load<f64>(scratch + s);
    if (!(dropped ? isFree(s) : estimate * estimate > PROBE_THRESHOLD)) continue;
    if (dropped || computeAmplification(front, s) * AMPLIFIED_TOLERANCE > 1) {
      const droppedSlot = selectDroppedSlot(front, s);
      store<f64>(thresholds + droppedSlot, Infinity);
      if (droppedSlot != s || !dropped) {
        assembleFrom(front, droppedSlot != s ? s : s + 8);
        eliminate(front);
      }
      if (droppedSlot != s) s -= 8; // retest this pivot
    }
    computeProbe(front);
  }
}

/** Factors the dirty fronts among `count` fronts. */
export function factorise(first: usize, count: usize): void {
  for (let f: usize = 0; f < count; f++) {
    const front = changetype<Front>(first + FRONT_BYTES * f);
    if (!front.isDirty) continue;
    beginFront(front);
    eliminate(front);
    finishFront(front);
  }
}
