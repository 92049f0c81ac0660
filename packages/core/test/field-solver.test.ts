import { describe, expect, it } from 'vitest';
import { createBody, getNodeCoordinates, type Mesh, type PointEnergy } from '../src/index.js';
import { analysisOf, material, SHAPES, side, unitMesh } from './specimens.js';

/** Minimises with v = 0 at x = 0 and v ≤ ceiling, and returns the largest error against `exact`. */
function computeError(
  mesh: Mesh,
  reaction: number,
  source: number,
  upperBound: number,
  exact: (x: number) => number,
) {
  const body = createBody({ mesh, analysis: analysisOf(mesh), material, boundary: [] });
  const quadrature = body.quadrature(2);
  const filled = (length: number, value: number) => new Float64Array(length).fill(value);
  const bounds = { lower: filled(mesh.nodeCount, -Infinity), upper: filled(mesh.nodeCount, upperBound) };
  for (const node of side(mesh, 0, 0)) bounds.lower[node] = bounds.upper[node] = 0;
  const v = filled(mesh.nodeCount, 1);
  const solver = body.fieldSolver(quadrature, filled(mesh.cellCount, 1), filled(mesh.cellCount, source));
  expect(solver.minimise(v, filled(quadrature.size, reaction), bounds)).toBe(true);
  expect(Math.max(...v)).toBeLessThanOrEqual(upperBound);
  return Math.max(...v.map((value, node) => Math.abs(value - exact(getNodeCoordinates(mesh, node)[0]))));
}

describe.each(SHAPES)('a nodal field on %s', (shape) => {
  it('converges as h² to the solution of v − v″/9 = 1', () => {
    const [coarse, fine] = [6, 12].map((n) =>
      computeError(unitMesh(shape, n, 0), 9, 9, Infinity, (x) => 1 - Math.cosh(3 * (1 - x)) / Math.cosh(3)),
    );
    expect(coarse / fine).toBeGreaterThan(3.2);
    expect(fine).toBeLessThan(0.01);
  });

  it('finds the free boundary of an obstacle problem', () => {
    expect(
      computeError(unitMesh(shape, 12, 0), 0, 8, 1, (x) => 1 - Math.max(0, 1 - 2 * x) ** 2),
    ).toBeLessThan(0.01);
  });

  it('accepts r per cell or per point, in any order of calls and with a new k', () => {
    const mesh = unitMesh(shape, 5);
    const [actual, expected] = [0, 1].map(() => createSolver(mesh, 1, 9));
    [true, true, false, true, true].forEach((isByCell, round) => {
      const ofCells = Float64Array.from(actual.source, (_, cell) => 5 + ((cell * (round + 1)) % 7));
      const atPoints = actual
        .reaction(0)
        .map((_, i) => ofCells[actual.start.findIndex((first) => first > i) - 1]);
      if (round === 4) for (const { diffusion } of [actual, expected]) diffusion.fill(0.1, 3);
      expect(actual.solver.minimise(actual.v, isByCell ? ofCells : atPoints, actual.bounds)).toBe(true);
      expect(expected.solver.minimise(expected.v, atPoints, expected.bounds)).toBe(true);
      actual.v.forEach((value, node) => expect(value).toBeCloseTo(expected.v[node], 8));
    });
  });

  it('is integrated exactly when linear', () => {
    const mesh = unitMesh(shape, 3);
    const body = createBody({ mesh, analysis: analysisOf(mesh), material, boundary: [] });
    const v = Float64Array.from(
      { length: mesh.nodeCount },
      (_, node) => 3 * getNodeCoordinates(mesh, node)[1],
    );
    const { linear, square, gradient } = body
      .quadrature(3)
      .integrate(v, new Float64Array(mesh.cellCount).fill(2));
    [linear / 3, square / 6, gradient / 18].forEach((ratio) => expect(ratio).toBeCloseTo(1, 12));
  });
});

/** A solver on a mesh, with free nodes. */
function createSolver(mesh: Mesh, k: number, s: number, anisotropy?: (cell: number) => number[]) {
  const body = createBody({ mesh, analysis: analysisOf(mesh), material, boundary: [] });
  const quadrature = body.quadrature(2);
  const [diffusion, source] = [k, s].map((value) => new Float64Array(mesh.cellCount).fill(value));
  const [v, lower, upper] = [0, -Infinity, Infinity].map((x) => new Float64Array(mesh.nodeCount).fill(x));
  const solver = body.fieldSolver(quadrature, diffusion, source, anisotropy);
  const hold = (nodes: Iterable<number>, exact: (point: number[]) => number) => {
    for (const node of nodes) lower[node] = upper[node] = exact(getNodeCoordinates(mesh, node));
  };
  const computeError = (exact: (point: number[]) => number) =>
    Math.max(...v.map((value, node) => Math.abs(value - exact(getNodeCoordinates(mesh, node)))));
  const reaction = (r: number) => new Float64Array(quadrature.size).fill(r);
  return {
    solver,
    start: quadrature.start,
    diffusion,
    source,
    v,
    bounds: { lower, upper },
    hold,
    computeError,
    reaction,
  };
}

const pointwise =
  (f: (v: number) => number[]): PointEnergy =>
  (v, value, derivatives) =>
    v.forEach((x, i) => {
      value[i] = f(x)[0];
      if (derivatives) [, derivatives.slope[i], derivatives.curvature[i]] = f(x);
    });

describe.each(SHAPES)('any energy on %s', (shape) => {
  const ends = (mesh: Mesh, axes: number[]) =>
    axes.flatMap((axis) => [0, 1].flatMap((at) => [...side(mesh, axis, at)]));

  it('converges as h² to the kink of a double well, which is not convex', () => {
    const exact = ([x]: number[]) => Math.tanh(3 * x);
    const well = pointwise((v) => [4.5 * (1 - v * v) ** 2, -18 * v * (1 - v * v), 54 * v * v - 18]);
    const [coarse, fine] = [4, 8].map((n) => {
      const mesh = unitMesh(shape, n, 0);
      const { solver, v, bounds, hold, computeError } = createSolver(mesh, 1, 0);
      hold(ends(mesh, [0]), exact);
      expect(solver.minimise(v, well, bounds)).toBe(true);
      return computeError(exact);
    });
    expect(coarse / fine).toBeGreaterThan(3);
    expect(fine).toBeLessThan(0.015);
  });

  it('diffuses by a tensor', () => {
    const mesh = unitMesh(shape, 4, 0);
    const A = mesh.dimension === 2 ? [3, 1, 1, 2] : [3, 1, 0, 1, 2, 0, 0, 0, 1];
    // −∇·(k A∇v) = s for v = xy, with k = 2 and s = −4.
    const { solver, v, bounds, hold, computeError, reaction } = createSolver(mesh, 2, -4, () => A);
    hold(ends(mesh, [0, 1]), ([x, y]) => x * y);
    expect(solver.minimise(v, reaction(0), bounds)).toBe(true);
    expect(computeError(([x, y]) => x * y)).toBeLessThan(0.02);
    const linear = v.map(
      (_, node) => getNodeCoordinates(mesh, node)[0] - 2 * getNodeCoordinates(mesh, node)[1],
    );
    // ∫ v + ∇v·A∇v + 4v, with ∫ v = −1/2.
    expect(
      solver.energy(
        linear,
        pointwise((x) => [x]),
      ),
    ).toBeCloseTo(7 - 2.5, 10);
  });

  it('applies a change of its source or diffusion', () => {
    const mesh = unitMesh(shape, 3, 0);
    const { solver, v, bounds, hold, source, diffusion, reaction } = createSolver(mesh, 1, 1);
    hold(side(mesh, 0, 0), () => 0);
    const [first, ...later] = [() => {}, () => source.fill(3), () => diffusion.fill(2)].map((change) => {
      change();
      solver.minimise(v, reaction(0), bounds);
      return Math.max(...v);
    });
    expect(later.map((value) => value / first)).toEqual([expect.closeTo(3, 6), expect.closeTo(1.5, 6)]);
  });
});

it('rejects a tensor that is not positive definite', () => {
  expect(() => createSolver(unitMesh(SHAPES[0], 2), 1, 0, () => [1, 2, 2, 1])).toThrow(/positive definite/);
});
