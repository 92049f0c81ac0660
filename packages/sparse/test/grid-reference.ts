// The same operators by standard assembly: shape functions at Gauss points, and a dense matrix.
import type { GridTerm } from '../src/multigrid/grid-solver.js';
import { type Box, getGridCoordinates, dot, GAUSS, multiplyAll, type System } from './grid-problems.js';

/** For each Gauss point of a cell: its weight, and for each local unknown the vector Du of its shape function. */
function getCellPoints({ spacing }: Box, components: number, order: 1 | 2 | 3) {
  const dimension = spacing.length;
  const rule = GAUSS[order === 1 ? 2 : order];
  return Array.from({ length: rule.length ** dimension }, (_, g) => {
    const point = getGridCoordinates(g, Array(dimension).fill(rule.length)).map((k) => rule[k]);
    const shapes = Array.from({ length: components * 2 ** dimension }, (_, local) => {
      const sides = getGridCoordinates(Math.floor(local / components), Array(dimension).fill(2));
      const du = new Float64Array(components * (1 + dimension));
      for (let slot = 0; slot <= dimension; slot++) {
        du[(local % components) * (1 + dimension) + slot] = multiplyAll(
          sides.map((side, a) =>
            slot === 1 + a ? (2 * side - 1) / spacing[a] : side ? point[a].at : 1 - point[a].at,
          ),
        );
      }
      return du;
    });
    return { weight: multiplyAll(point.map(({ weight }) => weight)), shapes };
  });
}

function getCellUnknowns({ cells }: Box, components: number, cell: number) {
  const origin = getGridCoordinates(cell, cells);
  return Array.from({ length: components * 2 ** cells.length }, (_, local) => {
    const sides = getGridCoordinates(Math.floor(local / components), Array(cells.length).fill(2));
    const node = origin.reduceRight((index, i, axis) => index * (cells[axis] + 1) + i + sides[axis], 0);
    return node * components + (local % components);
  });
}

function evaluateForm({ matrix }: GridTerm, u: Float64Array, v: Float64Array) {
  let sum = 0;
  for (let i = 0; i < u.length; i++) {
    if (u[i] !== 0) for (let j = 0; j < v.length; j++) sum += u[i] * matrix[i * v.length + j] * v[j];
  }
  return sum;
}

export function assemble({ box, components, terms, coefficients }: System) {
  const size = components * multiplyAll(box.cells.map((count) => count + 1));
  const rows = Array.from({ length: size }, () => new Float64Array(size));
  const unknowns = Array.from({ length: multiplyAll(box.cells) }, (_, cell) =>
    getCellUnknowns(box, components, cell),
  );
  terms.forEach((term, t) => {
    const points = getCellPoints(box, components, term.order);
    points.forEach(({ weight, shapes }, g) => {
      const local = shapes.map((u) => shapes.map((v) => evaluateForm(term, u, v)));
      unknowns.forEach((at, cell) => {
        const c = coefficients[t][term.order === 1 ? cell : cell * points.length + g];
        const scale = c * weight * multiplyAll(box.spacing);
        at.forEach((i, a) => at.forEach((j, b) => (rows[i][j] += scale * local[a][b])));
      });
    });
  });
  return { rows, multiply: (x: Float64Array) => Float64Array.from(rows, (row) => dot(row, x)) };
}

export function computeDensity({ box, components }: System, term: GridTerm, x: Float64Array) {
  const points = getCellPoints(box, components, term.order);
  const values: number[] = [];
  for (let cell = 0; cell < multiplyAll(box.cells); cell++) {
    const unknowns = getCellUnknowns(box, components, cell);
    const local = points.map(({ shapes }) => {
      const du = shapes[0].map((_, slot) => unknowns.reduce((sum, i, a) => sum + shapes[a][slot] * x[i], 0));
      return evaluateForm(term, du, du);
    });
    if (term.order === 1) values.push(local.reduce((mean, value, g) => mean + points[g].weight * value, 0));
    else values.push(...local);
  }
  return Float64Array.from(values);
}
