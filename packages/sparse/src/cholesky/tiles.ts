// A front is cut into 4 × 4 tiles, and its pivots and its boundary are each padded to whole tiles.
// Below, k and b count the tile rows of the pivots and of the boundary.

export const TILE = 4;
export const TILE_BYTES = 128;

export const countTileRows = (unknowns: number): number => (unknowns + TILE - 1) >> 2;

export const countLowerEntries = (size: number): number => (size * (size + 1)) / 2;

/** The tiles in a front's columns of L. */
export const countPanelTiles = (k: number, b: number): number => countLowerEntries(k) + k * b;

/** Σ (column length)², the usual count for Cholesky. */
export function countFactorFlops(k: number, b: number): number {
  const sumSquares = (n: number): number => (n * (n + 1) * (2 * n + 1)) / 6;
  return sumSquares(TILE * (k + b)) - sumSquares(TILE * b);
}

// Work is time in units of one flop of the dense kernel: flops, plus overheads per tile, tile row and front.

export const estimateFactorWork = (k: number, b: number): number =>
  countFactorFlops(k, b) + 150 * countLowerEntries(k + b) + 1500 * k + 300 * b + 2000;

/** One forward and one backward substitution. */
export const estimateSolveWork = (k: number, b: number): number =>
  90 * countPanelTiles(k, b) + 170 * (k + b) + 300;
