import type { Connectivity } from './linear-solver.js';

export function checkLength(name: string, { length }: ArrayLike<unknown>, expected: number): void {
  if (length !== expected) throw new RangeError(`${name}.length is ${length}; expected ${expected}.`);
}

export function checkIndex(name: string, index: number, count: number): void {
  if (!(Number.isInteger(index) && index >= 0 && index < count))
    throw new RangeError(`The ${name} index is ${index}; expected 0 to ${count - 1}.`);
}

/** The argument of `LinearSolver.setCell`, for a cell with `size` unknowns. */
export function checkCellMatrix(cell: number, { length }: Float64Array, size: number): void {
  if (length < size * size)
    throw new RangeError(`matrix.length is ${length} for cell ${cell}; expected at least ${size} × ${size}.`);
}

/** The preconditions of `LinearSolver.setTriangles`. */
export function checkTriangles({ dimension, cellStart, cellNodes }: Connectivity, components: number): void {
  if (components > 2 || dimension !== 2) {
    throw new RangeError(
      `Triangles require dimension 2 and 1 or 2 components; got dimension ${dimension} and ${components} components.`,
    );
  }
  for (let cell = 0, i = 0; cell + 1 < cellStart.length; cell++, i += 3) {
    const a = cellNodes[i];
    const b = cellNodes[i + 1];
    const c = cellNodes[i + 2];
    if (cellStart[cell + 1] !== i + 3 || a === b || a === c || b === c)
      throw new RangeError(`Cell ${cell} is not a triangle.`);
  }
}

export function checkScalarMasses(components: number): void {
  if (components !== 1) throw new RangeError(`Triangle masses require 1 component; got ${components}.`);
}
