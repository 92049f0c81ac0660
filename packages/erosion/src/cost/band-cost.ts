import {
  getCellCentre,
  getCellCorners,
  getCellShape,
  vec,
  type Body,
  type Vector,
} from '@eigenfracture/core';
import { findNotches } from '../crack/notches.js';
import { convexUnion, isClear, perimeterOf } from './convex.js';
import { runningCost, type CrackCost } from './cost.js';
import { bordersOf, neighbourhoodOf } from './neighbourhood.js';

/** The paper's cost: the neighbourhood of the eroded cells themselves, with Gc taken at each of its points. */
export function bandCost(body: Body, epsilon: number): CrackCost {
  const { mesh, crackedCells } = body;
  const toughness = (cell: number): number => body.material(cell).Gc;
  const borders = bordersOf(body, toughness);
  const neighbourhood = neighbourhoodOf(body, epsilon, toughness, borders);
  const shapesOf = (cell: number): Vector[][] => {
    const corners = getCellCorners(mesh, cell);
    if (mesh.dimension === 2) return [corners];
    return getCellShape(mesh, cell).facets.map((face) => face.map((a) => corners[a]));
  };
  const scaleAt = (cell: number): number => body.depthAt(getCellCentre(mesh, cell)) / (2 * epsilon);

  const paid = neighbourhood.integral;
  const shapes = Array.from(crackedCells).flatMap(shapesOf);
  const whole = mesh.dimension === 2 ? convexUnion(shapes) : undefined;
  neighbourhood.keep(whole ? [whole] : shapes);
  let declared = neighbourhood.integral - paid;
  const margin = whole && findNotches(body, epsilon).length > 0 ? 2 * epsilon : epsilon;
  if (whole && borders.every(({ corners }) => isClear(whole, corners, margin))) {
    // Steiner's formula is exact for a convex set.
    const area = vec.measure(whole) + perimeterOf(whole) * epsilon + Math.PI * epsilon ** 2;
    declared = toughness(crackedCells[0]) * area;
  }
  const add = (cell: number): number => {
    const before = neighbourhood.integral;
    neighbourhood.add(shapesOf(cell));
    return scaleAt(cell) * (neighbourhood.integral - before);
  };
  const meanScale = crackedCells.reduce((sum, cell) => sum + scaleAt(cell), 0) / (crackedCells.length || 1);
  return runningCost(meanScale * declared, add, () => neighbourhood.undo());
}
