import { expect, test } from 'vitest';
import { countBlocks } from '../src/multigrid/partition.js';
import { Grid } from '../src/multigrid/grid.js';
import { GridSolver } from '../src/multigrid/grid-solver.js';
import { sampleAtNodes, createElasticSystem, createUnitBox } from './grid-problems.js';

test.each([[[250, 140]], [[20, 20, 80]]])(
  'results are bitwise independent of the thread count on %j cells',
  (cells) => {
    const box = createUnitBox(...cells);
    expect(countBlocks(new Grid(box.cells, box.spacing))).toBe(4);
    const { components, terms, coefficients } = createElasticSystem(box, 1, ([x, y]) =>
      Number(x > 0.4 || Math.floor(y * cells[0]) !== 9),
    );
    const fixed = Uint8Array.from(sampleAtNodes(box, components, ([, y]) => Number(y === 0)));
    const solved = (threads: number) => {
      const solver = new GridSolver(box, components, terms, threads);
      solver.update(coefficients, fixed);
      const exact = sampleAtNodes(box, components, ([x, y, z = 0], c) => y * Math.sin(3 * x + z + c));
      const [b, x] = [exact.slice(), exact.map(() => 0)];
      solver.multiply(exact, b);
      // Workers take some tens of milliseconds to start.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, threads > 1 ? 400 : 0);
      solver.solve(b, x, { relative: 1e-10, absolute: 0 });
      expect(x.reduce((most, value, i) => Math.max(most, Math.abs(value - exact[i])), 0)).toBeLessThan(1e-7);
      return Buffer.from(x.buffer);
    };
    expect(solved(3).equals(solved(1))).toBe(true);
  },
);

test('a uniform strain leaves no force where blocks meet', () => {
  const box = createUnitBox(250, 140);
  const { terms, coefficients } = createElasticSystem(box, 1, () => 1);
  const solver = new GridSolver(box, 2, terms, 2);
  const u = sampleAtNodes(box, 2, ([x, y], c) => (c + 1) * x + y);
  const forces = u.slice();
  solver.update(coefficients, new Uint8Array(u.length));
  solver.multiply(u, forces);
  const inside = sampleAtNodes(box, 2, ([x, y]) => Number(x > 0 && x < 0.999 && y > 0 && y < 0.559));
  expect(forces.reduce((most, force, i) => Math.max(most, inside[i] * Math.abs(force)), 0)).toBeLessThan(
    1e-12,
  );
});
