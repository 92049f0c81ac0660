import { Ints, releaseScratch, allocateScratch, meshGraph } from './graph';

/**
 * Reorders a few `nodes` in place, greedily, on an elimination graph of bit sets. Their neighbours outside
 * count towards degrees but are not eliminated. `local` is scratch, one -1 per node of the graph, and is left so.
 */
export function orderByDegree(nodes: Ints, size: i32, local: Ints): void {
  const start = meshGraph.start;
  const neighbours = meshGraph.neighbours;
  const known = allocateScratch(meshGraph.size);
  let count = size;
  for (let i = 0; i < size; i++) {
    known[i] = nodes[i];
    local[nodes[i]] = i;
  }
  for (let i = 0; i < size; i++) {
    for (let e = start[nodes[i]]; e < start[nodes[i] + 1]; e++) {
      if (local[neighbours[e]] >= 0) continue;
      known[count] = neighbours[e];
      local[neighbours[e]] = count++;
    }
  }

  const words = (count + 31) >> 5;
  /** Row i holds i and its neighbours. */
  const sets = allocateScratch(size * words).fill(0, size * words);
  /** Twice the fill that eliminating a node would cause, if only its newest clique were joined already. */
  const score = allocateScratch(size);
  const remaining = allocateScratch(size);
  for (let i = 0; i < size; i++) {
    const v = nodes[i];
    sets[i * words + (i >> 5)] |= 1 << i;
    for (let e = start[v]; e < start[v + 1]; e++) {
      const j = local[neighbours[e]];
      sets[i * words + (j >> 5)] |= 1 << j;
    }
    const degree = start[v + 1] - start[v];
    score[i] = degree * (degree - 1);
    remaining[i] = i;
  }
  for (let i = 0; i < count; i++) local[known[i]] = -1;

  for (let left = size; left > 0; left--) {
    let best = 0;
    for (let k = 1, minScore = score[remaining[0]]; k < left; k++) {
      if (score[remaining[k]] < minScore) {
        minScore = score[remaining[k]];
        best = k;
      }
    }
    const pivot = remaining[best];
    remaining[best] = remaining[left - 1];
    nodes[size - left] = known[pivot];
    eliminate(pivot, sets, size, words, score);
  }
  releaseScratch(known);
}

/** Joins the pivot's neighbours to each other, and scores them again. */
function eliminate(pivot: i32, sets: Ints, size: i32, words: i32, score: Ints): void {
  const row = sets.from(pivot * words);
  row[pivot >> 5] &= ~(1 << pivot);
  let clique = -1;
  for (let w = 0; w < words; w++) clique += popcnt(row[w]);
  for (let word = 0; word * 32 < size; word++) {
    for (let bits = row[word]; bits != 0; bits &= bits - 1) {
      const i = word * 32 + ctz(bits);
      if (i >= size) break;
      const other = sets.from(i * words);
      other[pivot >> 5] &= ~(1 << pivot);
      let degree = -1;
      for (let w = 0; w < words; w++) {
        other[w] |= row[w];
        degree += popcnt(other[w]);
      }
      score[i] = degree * (degree - 1) - clique * (clique - 1);
    }
  }
}
