import type { Connectivity } from '../linear-solver.js';
import { countLowerEntries } from '../cholesky/tiles.js';
import { countModes } from './modes.js';

/** Blocks of the prolongation per node, and blocks of all coarse levels per node, in 2D and in 3D. Measured. */
const PROLONGATION_BLOCKS = [2.8, 4];
const COARSE_BLOCKS = [1.3, 1.2];

/** The bytes in each of the solver's two WebAssembly memories, and outside them. */
export function estimateMemoryParts(
  { dimension, nodeCount, cellStart }: Connectivity,
  components: number,
): { cells: number; levels: number; tables: number } {
  let entries = 0;
  let blocks = nodeCount;
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    const nodes = cellStart[cell + 1] - cellStart[cell];
    entries += countLowerEntries(components * nodes) + 1;
    // Node pairs per cell, in the interior of a large mesh.
    blocks += dimension === 2 ? (nodes > 3 ? 4 : 1.5) : nodes > 4 ? 13 : 1.25;
  }
  const modes = countModes(dimension, components);
  const dimensionIndex = dimension === 2 ? 0 : 1;
  const getBlockBytes = (height: number, width: number): number => 8 * height * width + 4;
  const perNode =
    8 * components * (8 + components + modes) +
    PROLONGATION_BLOCKS[dimensionIndex] * getBlockBytes(components, modes) +
    COARSE_BLOCKS[dimensionIndex] * getBlockBytes(modes, modes);
  return {
    cells: 8 * entries,
    levels: blocks * getBlockBytes(components, components) + nodeCount * perNode,
    tables: 32 * blocks + nodeCount * (8 * components * modes + 100),
  };
}
