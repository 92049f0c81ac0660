import { existsSync } from 'node:fs';
import type { Study } from '@eigenfracture/study';
import { describe, expect, it } from 'vitest';
import { workspace } from './program.js';

async function panel(...args: string[]) {
  const space = workspace();
  const result = await space.run('panel', '--out', 'out', ...args);
  const study: Study = result.status === 2 ? undefined : JSON.parse(space.text('out', 'study.json'));
  return {
    ...space,
    ...result,
    study,
    rows: (model: string) => study.rows.filter((row) => row.model === model),
  };
}
const set = (values: Record<string, number>) =>
  Object.entries(values).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
const relativeError = (value: number, expected: number) => Math.abs(value / expected - 1);

// Expected values come from an independent implementation with SciPy's direct solver.
describe("the paper's panel", () => {
  it('gives the energies, ε_h and rates of both models, with a report', async () => {
    const { status, stdout, study, rows, text, path } = await panel('--meshes', '100,50,200');
    expect(status).toBe(0);
    const elastic = [-1.5749235047075238e-3, -1.5702100986260254e-3, -1.5681371409147287e-3];
    const fracture = [5.9147348786243995e-5, 4.546580169363797e-5, 3.7560292678415133e-5];
    const extrapolated = [-7.121231256501269e-7, 1.2435625148422326e-5, 1.8474705596401416e-5];
    const best = [0.003987150097550055, 0.0027653555287507165, 0.0019064654676640015];
    for (const i of [0, 1, 2]) {
      expect(relativeError(rows('eigenerosion')[i].potential, elastic[i] + fracture[i])).toBeLessThan(1e-9);
      expect(relativeError(rows('eigenerosion+richardson')[i].fracture, extrapolated[i])).toBeLessThan(1e-9);
      expect(relativeError(rows('phase-field')[i].epsilon, best[i])).toBeLessThan(0.03);
    }
    expect(rows('eigenerosion')[0].potentialError).toBeCloseTo(26.73e-6, 8);
    expect(rows('eigenerosion')[0].storedError).toBeCloseTo(43.7e-6, 8);
    study.rates.forEach(({ potential }, i) =>
      expect(Math.abs(potential! - [0.5, 1, 0.5][i])).toBeLessThan(0.15),
    );

    const verdict = (words: string) => study.claims.find(({ claim }) => claim.includes(words))?.holds;
    expect(['printed', 'phase-field potential has', 'more accurate'].map(verdict)).toEqual([
      false,
      false,
      false,
    ]);
    expect(['eigenerosion potential has', 'converges as h.'].map(verdict)).toEqual([true, true]);
    expect(text('out', 'study.csv').trim().split('\n')).toHaveLength(10);
    expect(stdout).toContain('report.html');
    const { files } = JSON.parse(text('out', 'study.json'));
    expect(
      files.filter((name: string) => name.endsWith('.svg') && existsSync(path('out', name))).length,
    ).toBeGreaterThan(4);
  });

  it.each([
    [0.001, [-1.171189806224222e-3, -1.3771158811763384e-3]],
    [0.005, [-1.5096357076087533e-3, -1.5464244758244402e-3]],
  ])('gives the phase-field potential at ε = %f', async (epsilon, expected) => {
    const { rows } = await panel(
      '--meshes',
      '50,100',
      '--models',
      'phase-field',
      '--epsilon',
      `${epsilon}`,
      '--no-report',
    );
    expected.forEach((potential, i) =>
      expect(relativeError(rows('phase-field')[i].potential, potential)).toBeLessThan(1e-8),
    );
  });

  it('reports a runaway, with no number', async () => {
    const { status, stderr, study } = await panel(
      '--meshes',
      '50',
      '--models',
      'phase-field',
      '--epsilon',
      '0.03',
    );
    expect([status, study.rows]).toEqual([1, []]);
    expect(study.failures).toMatchObject([{ n: 50, status: 'runaway' }]);
    expect(stderr).toContain('runaway');
  });
});

describe('another panel', () => {
  it('scales as σ² D²/E', async () => {
    const args = ['--meshes', '41', '--no-report'];
    const paper = await panel(...args);
    const scaled = await panel(
      ...args,
      ...set({ E: 2e11, sigma: 3e7, size: 0.005, crackLength: 0.000403125 }),
    );
    const factor = (3e6 ** 2 * 1e-6) / 2e5;
    expect(scaled.study.rows).toHaveLength(3);
    scaled.study.rows.forEach((row, i) =>
      expect(relativeError(row.potential, factor * paper.study.rows[i].potential)).toBeLessThan(1e-7),
    );
  });

  // From tools/benchmarks/peers/panel.py, with these constants.
  it.each([
    [20, 1, 0.1, -1.12685320851e-4],
    [20, 4, 0.37, -1.2017393572e-4],
    [20, 5, 0.47, -1.24041397676e-4],
    [20, 17, 1.67, -1.72819789344e-4],
    [21, 1, 0.09523809523809523, -1.12621573411e-4],
    [21, 4, 0.352, -1.19435189885e-4],
    [21, 5, 0.448, -1.22961663643e-4],
    [21, 17, 1.59, -1.72866775486e-4],
  ])('on %i cells a side erodes %i for a crack of %f', async (n, cells, crackLength, elasticPotential) => {
    const { study, rows } = await panel(
      '--meshes',
      `${n}`,
      '--models',
      'eigenerosion',
      '--no-report',
      ...set({ nu: 0.4, size: 2, crackLength }),
    );
    const [{ h, potential, fracture }] = rows('eigenerosion');
    expect(relativeError(potential - fracture, elasticPotential)).toBeLessThan(1e-9);
    const unclipped = study.parameters.Gc * h * (1 + cells + Math.sqrt(Math.PI * cells));
    if (cells < n / 2) expect(relativeError(fracture, unclipped)).toBeLessThan(1e-12);
    else expect(fracture).toBeLessThan(0.99 * unclipped);
  });

  it.each([
    [['--set', 'crackLength=0.05'], 'shorter than a cell'],
    [['--set', 'crackLength=6'], 'shorter than the panel'],
    [['--set', 'crackLength=4.95'], 'beyond each tip'],
    [['--set', 'nu=0.5'], 'below 0.5'],
    [['--set', 'nu=0,3'], 'with a point'],
    [['--set', 'sigm=1'], 'Did you mean "sigma"'],
    [['--models', 'phasefield'], 'Did you mean "phase-field"'],
    [['--epsilon', '0'], 'positive'],
    [['--meshes', '50.5'], 'whole number'],
  ])('refuses %j', async (args, cause) => {
    const { status, stderr, path } = await panel(...args);
    expect(status).toBe(2);
    expect(stderr).toContain(cause);
    expect(existsSync(path('out'))).toBe(false);
  });
});
