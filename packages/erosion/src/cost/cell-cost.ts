import { getCellSize, type Body } from '@eigenfracture/core';
import { declaredSections, griffithPrice, runningCost, type CrackCost, type Section } from './cost.js';

/** Plain element erosion: Eⁱ = Σ Gc |cell| / h, which is Gc per length or area only for a flat layer of squares or cubes. */
export function cellCost(body: Body): CrackCost {
  const { mesh, measures, crackedCells } = body;
  const price = (cell: number, section?: Section): number =>
    (griffithPrice(body, cell, section) * measures[cell]) / getCellSize(mesh, cell, measures[cell]);
  const sections = new Map(declaredSections(body).map(({ cell, section }) => [cell, section]));
  const declared = crackedCells.reduce((sum, cell) => sum + price(cell, sections.get(cell)), 0);
  return runningCost(declared, price, () => undefined);
}
