import { checkLength } from '../validation.js';
import type { Level } from './level.js';

const isPositiveInteger = (value: number): boolean => Number.isInteger(value) && value >= 1;

export function checkGrid(cells: readonly number[], spacing: readonly number[], components: number): void {
  if (![2, 3].includes(cells.length) || !cells.every(isPositiveInteger)) {
    throw new RangeError(`cells is [${cells.join(', ')}]; expected two or three positive integers.`);
  }
  if (spacing.length !== cells.length || !spacing.every((h) => h > 0 && h < Infinity)) {
    throw new RangeError(`spacing is [${spacing.join(', ')}]; expected a positive length per axis.`);
  }
  if (!isPositiveInteger(components))
    throw new RangeError(`components is ${components}; expected a positive integer.`);
}

export function checkTerm(matrix: readonly number[], order: number, width: number): void {
  if (![1, 2, 3].includes(order)) throw new RangeError(`A term's order is ${order}; expected 1, 2 or 3.`);
  checkLength('matrix', matrix, width * width);
  matrix.forEach((entry, index) => {
    const [i, j] = [Math.floor(index / width), index % width];
    const scale = Math.sqrt(matrix[i * width + i]) * Math.sqrt(matrix[j * width + j]);
    if (Math.abs(entry - matrix[j * width + i]) <= 1e-10 * scale && Math.abs(entry) <= (1 + 1e-10) * scale)
      return;
    throw new RangeError(
      `A term's matrix has ${entry} in row ${i}, column ${j}. It must be symmetric and positive semi-definite.`,
    );
  });
}

/** Checks the cell means, to which any NaN or infinity among the point values propagates. */
export function checkMeans({ heap, grid, fields }: Level): void {
  fields.forEach((field, term) => {
    if (heap.kernels.countPositive(field, grid.nodeCount) >= 0) return;
    const means = heap.viewFloats(field, grid.nodeCount);
    const cell = means.findIndex((mean) => !(mean >= 0 && mean < Infinity));
    const coordinates = grid.cells.map((_, axis) => grid.getCoordinate(cell, axis)).join(', ');
    throw new RangeError(
      `The coefficient of term ${term} is ${means[cell]} in the cell (${coordinates}). It must be finite and not negative.`,
    );
  });
}
