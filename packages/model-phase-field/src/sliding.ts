import { computeCellState, nodesOfCell, type Body, type Deformation } from '@eigenfracture/core';
import type { Family } from './family.js';

/** Cells in ℓ from which a sliding crack's path has about settled. */
const ENOUGH = 6;
/** A crack slides where its opening is less than this share of its faces' relative motion. */
const OPENING = 0.5;
/** Sliding over fewer ℓ than this is part of a kink. */
const LEAST_LENGTH = 2;

/**
 * Warns of a crack that has grown by sliding in the triangles of an adaptive run. Going on and turning then cost nearly
 * the same, so that the pattern of the cells decides between them.
 */
export function checkSliding(body: Body, family: Family, v: Float64Array, solution: Deformation): void {
  const { mesh, measures, adaptation } = body;
  const { length, split, brokenFrom } = family;
  if (!adaptation || mesh.dimension === 3 || !split.slides || adaptation.size <= (1.01 * length) / ENOUGH)
    return;
  const { cellNodes } = mesh;
  const declared = new Set(Array.from(body.crackedCells).flatMap((cell) => [...nodesOfCell(mesh, cell)]));
  const isGrown = (node: number): boolean => v[node] < 1 - brokenFrom && !declared.has(node);
  let area = 0;
  for (let cell = 0, i = 0; cell < mesh.cellCount; cell++, i += 3) {
    if (!isGrown(cellNodes[i]) || !isGrown(cellNodes[i + 1]) || !isGrown(cellNodes[i + 2])) continue;
    // tr ε is the opening, and the difference of the principal strains is the relative motion.
    const { gradient: H } = computeCellState(body, solution, cell);
    if (Math.abs(H[0] + H[4]) < OPENING * Math.hypot(H[0] - H[4], H[1] + H[3])) area += measures[cell];
  }
  if (area <= LEAST_LENGTH * length * adaptation.size) return;
  body.warn(
    'A crack has grown by sliding, which this split lets it do. Where it turns depends on the cells, and the force ' +
      `after that may be off by 30 %. To check it, run again with "adapt: { size: ${Number((length / ENOUGH).toPrecision(3))} }" ` +
      `and "length: ${Number(length.toPrecision(7))}".`,
  );
}
