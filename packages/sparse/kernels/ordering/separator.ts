import { Graph, Ints, releaseScratch, allocateScratch } from './graph';

/** Sides 0 and 1 share no edge. This label marks the nodes between them. */
const SEPARATOR = 2;
/** A move's cost, the number of nodes that it adds to the separator, is clamped to this. */
const MAX_MOVE_COST = 15;
const MAX_PASSES = 10;

// A cut is the number of nodes on side 0, on side 1 and in the separator, and from here on the side of each node.
export const SIDES = 3;

/** Favours small separators and even halves. Infinite if a side is empty. */
function computeCutCost(first: i32, second: i32, separator: i32): f64 {
  return first > 0 && second > 0 ? <f64>separator / (<f64>first * <f64>second) : Infinity;
}

export function getCutCost(cut: Ints): f64 {
  return computeCutCost(cut[0], cut[1], cut[SEPARATOR]);
}

/** Writes the best cut along a level set of `key`, whose values are integers from 0 up to the graph's size. */
export function findLevelCut(graph: Graph, key: Ints, cut: Ints): void {
  // A node is in the separator of level t if key ≤ t < the highest key around it.
  const size = graph.size;
  const start = graph.start;
  const neighbours = graph.neighbours;
  const counts = allocateScratch(2 * size).fill(0, 2 * size);
  const highest = allocateScratch(size);
  for (let v = 0; v < size; v++) {
    let high = key[v];
    for (let e = start[v], last = start[v + 1]; e < last; e++) high = max(high, key[neighbours[e]]);
    highest[v] = high;
    counts[2 * key[v]] += 1;
    counts[2 * high + 1] += 1;
  }
  const level = findBestLevel(size, counts);
  const side = cut.fill(0, SIDES).from(SIDES);
  for (let v = 0; v < size; v++) {
    side[v] = key[v] > level ? 1 : highest[v] > level ? SEPARATOR : 0;
    cut[side[v]] += 1;
  }
  releaseScratch(counts);
}

function findBestLevel(size: i32, counts: Ints): i32 {
  let cost: f64 = Infinity;
  let level = 0;
  for (let t = 0, reached = 0, passed = 0; reached < size; t++) {
    reached += counts[2 * t];
    passed += counts[2 * t + 1];
    const trial = computeCutCost(passed, size - reached, reached - passed);
    if (trial < cost) {
      cost = trial;
      level = t;
    }
  }
  return level;
}

// The separator's nodes are in a bucket queue, keyed by move cost. An entry is a node and the next entry of its
// bucket. A node enters each bucket at most once in a pass.
const bucketHeads = changetype<Ints>(memory.data(4 * (MAX_MOVE_COST + 1)));
let entries = changetype<Ints>(0);
let entryEnd = 0;

function pushToBucket(v: i32, moveCost: i32): void {
  entries[entryEnd] = v;
  entries[entryEnd + 1] = bucketHeads[moveCost];
  bucketHeads[moveCost] = entryEnd;
  entryEnd += 2;
}

/** Returns -1 if the queue is empty. */
function popMinCost(): i32 {
  for (let moveCost = 0; moveCost <= MAX_MOVE_COST; moveCost++) {
    const entry = bucketHeads[moveCost];
    if (entry < 0) continue;
    bucketHeads[moveCost] = entries[entry + 1];
    return entries[entry];
  }
  return -1;
}

function enqueueNode(graph: Graph, v: i32, side: Ints, from: i32, moveCosts: Ints): void {
  let count = 0;
  for (let e = graph.start[v], last = graph.start[v + 1]; e < last; e++)
    count += i32(side[graph.neighbours[e]] == from);
  moveCosts[v] = count;
  pushToBucket(v, min(count, MAX_MOVE_COST));
}

function moveNode(cut: Ints, v: i32, to: i32): void {
  cut[cut[SIDES + v]] -= 1;
  cut[SIDES + v] = to;
  cut[to] += 1;
}

/**
 * One Fiduccia–Mattheyses pass: moves separator nodes to side `to`, which moves their neighbours on the other side
 * into the separator. Takes the minimum-cost move even if the cut worsens, then rolls back to the best state.
 * @param changes The log since the best state: v for a move out of the separator, ~v for a move into it.
 */
function runRefinementPass(graph: Graph, cut: Ints, to: i32, moveCosts: Ints, changes: Ints): bool {
  const start = graph.start;
  const neighbours = graph.neighbours;
  const side = cut.from(SIDES);
  const from = 1 - to;
  bucketHeads.fill(-1, MAX_MOVE_COST + 1);
  entryEnd = 0;
  for (let v = 0; v < graph.size; v++) if (side[v] == SEPARATOR) enqueueNode(graph, v, side, from, moveCosts);

  const maxStagnantMoves = 3 * cut[SEPARATOR];
  const before = getCutCost(cut);
  let best = before;
  let changed = 0;
  for (let stagnantMoves = 0; stagnantMoves < maxStagnantMoves;) {
    const v = popMinCost();
    if (v < 0) break;
    if (side[v] != SEPARATOR) continue;
    moveNode(cut, v, to);
    changes[changed++] = v;
    for (let e = start[v]; e < start[v + 1]; e++) {
      const w = neighbours[e];
      if (side[w] != from) continue;
      for (let f = start[w], last = start[w + 1]; f < last; f++) {
        const u = neighbours[f];
        if (side[u] != SEPARATOR) continue;
        moveCosts[u] -= 1;
        if (moveCosts[u] < MAX_MOVE_COST) pushToBucket(u, moveCosts[u]);
      }
      moveNode(cut, w, SEPARATOR);
      changes[changed++] = ~w;
      enqueueNode(graph, w, side, from, moveCosts);
    }
    stagnantMoves++;
    if (getCutCost(cut) < best) {
      best = getCutCost(cut);
      changed = stagnantMoves = 0;
    }
  }
  while (changed-- > 0) {
    const change = changes[changed];
    if (change < 0) moveNode(cut, ~change, from);
    else moveNode(cut, change, SEPARATOR);
  }
  return best < before;
}

/** Alternates passes in both directions until neither improves the cut. */
export function refineCut(graph: Graph, cut: Ints): void {
  const moveCosts = allocateScratch(graph.size);
  const changes = allocateScratch(2 * graph.size);
  entries = allocateScratch(2 * (MAX_MOVE_COST + 1) * graph.size);
  const smaller = cut[0] < cut[1] ? 0 : 1;
  for (let pass = 0; pass < MAX_PASSES; pass++)
    if (!runRefinementPass(graph, cut, (smaller + pass) % 2, moveCosts, changes) && pass > 0) break;
  releaseScratch(moveCosts);
}
