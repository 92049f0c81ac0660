import { defineModel, inspectMesh } from '@eigenfracture/core';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { describe, expect, it } from 'vitest';
import { builtInSpecimens } from '../src/benchmark/specimens.js';
import { problemOf } from '../src/benchmark/trial.js';
import { benchmark, compare, converge, redrawReport } from '../src/index.js';
import { all, folder } from './cases.js';

/** An edge crack with a/W = 0.5, for which Tada's formula gives a force of 10.1. */
const strip = (sign = '') => `mesh: { grid: { from: [0, -2], to: [2, 2], cells: [16, 31] } }
analysis: plane-stress
material: { E: 640, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0], [1, 0]] }]
boundary:
  top: { group: top, traction: [0, ${sign}t] }
  bottom: { group: bottom, traction: [0, -(${sign}t)] }
steps: [{ to: ${sign}3, count: 1 }, { to: ${sign}7, count: 20 }]
models:
  eigenerosion: {}
  phase-field: { length: 0.3 }
`;

/** Eigenerosion as a plug-in that can neither follow a path nor declare its law. */
const plain = defineModel({
  name: 'plain',
  summary: '',
  options: eigenerosion.options,
  start: (body, options) => ({ ...eigenerosion(options).start(body), advanceCrack: undefined }),
});

describe('the reference of compare', () => {
  const models = ['eigenerosion'];

  it("gives each model's errors, says that coarse steps blur them, and can be left out", async () => {
    const { options, storage, json } = folder(strip().replace('count: 20', 'count: 8'));
    await all(compare('case.yaml', { ...options, models, fields: false }));
    const { rows, reference } = json('out/comparison.json');
    expect(reference).toMatchObject({ model: 'griffith', status: 'runaway', peak: { t: 5 } });
    expect(reference.caveats).toEqual([expect.stringContaining('open by 10.0 %')]);
    expect(rows[0].errors.peak).toBeCloseTo(rows[0].peak.force / 10 - 1, 9);
    expect(storage.readText(await redrawReport('out', { storage }))).toContain(
      'Errors against the sharp crack',
    );

    await all(compare('case.yaml', { ...options, models, fields: false, reference: false }));
    expect(json('out/comparison.json').reference).toBeUndefined();
  });

  it('compares first peaks if the sharp crack ends in a hole, and paths by its own line', async () => {
    const { options, json } = folder(`mesh:
  outline: [[0, -6], [12, -6], [12, 6], [0, 6]]
  holes: { bore: { circle: [6, 0, 1.5] } }
  size: 0.3
analysis: plane-strain
material: { E: 3000, nu: 0.35, Gc: 0.3 }
cracks: [{ points: [[0, 0], [3, 0]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  grip: { group: top, ux: 0, uy: t }
steps: [{ to: 0.06, count: 30 }, { to: 0.3, count: 1 }]
`);
    await all(compare('case.yaml', { ...options, models, fields: false }));
    const { rows, reference } = json('out/comparison.json');
    expect(reference.warnings).toEqual([expect.stringContaining('cannot start again')]);
    expect(reference.peak.force).toBeGreaterThan(2 * rows[0].peak.force);
    const { peak, dissipated, path } = rows[0].errors;
    expect([Math.abs(peak) < 0.06, dissipated, path < 0.45]).toEqual([true, undefined, true]);
  });

  it('says why there is none, and does not fail for that', async () => {
    const { options, json } = folder(strip().replace(/cracks.*/, ''));
    await all(compare('case.yaml', { ...options, models, fields: false }));
    expect(json('out/comparison.json')).toMatchObject({
      status: 'done',
      noReference: expect.stringContaining('needs a crack'),
    });
  });
});

describe('converge', () => {
  it('halves the cells that a case adapts to', async () => {
    const { options, json } = folder(`${strip().replace('[16, 31]', '[4, 7]')}adapt: { size: 0.1 }`);
    await all(converge('case.yaml', { ...options, levels: 2, fields: false }));
    const { rows } = json('out/convergence.json');
    expect(rows).toMatchObject([{ h: 0.1 }, { h: 0.05 }]);
    for (const { peak } of rows) expect(Math.abs(peak / 10.1 - 1)).toBeLessThan(0.02);
    expect(json('out/level-2/summary.json').model.settings.cellSize).toBe(0.05);
  });

  it("breaks the flanks of a half model's crack for the phase field, which then needs less load", async () => {
    const half = (more: string) => `mesh: { grid: { from: [0, 0], to: [2, 2], cells: [24, 24] } }
analysis: plane-stress
material: { E: 640, nu: 0.25, Gc: 1 }
boundary:
  top: { group: top, traction: [0, t] }
  ligament: { box: [[1, 0], [2, 0]], uy: 0 }
steps: [{ to: 1, count: 1 }]
models: { phase-field: { length: 0.17${more} } }
`;
    const peaks = [];
    for (const more of ['', ', notches: sound']) {
      const { options, json } = folder(half(more));
      await all(converge('case.yaml', { ...options, levels: 1, fields: false }));
      const study = json('out/convergence.json');
      expect([study.options, study.rows[0].warnings]).toEqual([more ? {} : { notches: 'broken' }, []]);
      peaks.push(study.rows[0].peak);
    }
    expect(peaks[0]).toBeLessThan(0.92 * peaks[1]);
  });

  it("ties ε to √h, finds an interval that holds the handbook's load, and can be resumed and drawn again", async () => {
    const { options, storage, json } = folder(strip());
    await all(converge('case.yaml', { ...options, fields: false }));
    const { rows, peak, whole } = json('out/convergence.json');
    expect(rows.map(({ cells }: { cells: number }) => cells)).toEqual([496, 1984, 7936]);
    expect([rows[0].h / rows[2].h, rows[0].epsilon / rows[2].epsilon, whole]).toEqual([
      expect.closeTo(4, 3),
      expect.closeTo(2, 3),
      false,
    ]);
    expect([peak.low < 10.1, peak.high > 10.1, peak.high / peak.low < 1.1]).toEqual([true, true, true]);

    const again = await all(converge('case.yaml', { ...options, fields: false, resume: true }));
    expect(again.filter(({ type }) => type === 'step')).toEqual([]);
    expect(json('out/convergence.json').peak).toEqual(peak);
    expect(storage.readText(await redrawReport('out', { storage }))).toContain('limit found');
  });

  it("scales the phase field's length, follows a load that falls with t, and says why there is no limit", async () => {
    const { options, json } = folder(strip('-'));
    await all(converge('case.yaml', { ...options, model: 'phase-field', levels: 2, fields: false }));
    const { rows, peak, note } = json('out/convergence.json');
    expect(rows).toMatchObject(
      [0.15, 0.106066].map((epsilon) => ({ epsilon: expect.closeTo(epsilon, 6), peak: expect.any(Number) })),
    );
    expect([peak, note, json('out/level-1/summary.json').peak.t < 0]).toEqual([
      null,
      'A limit needs three levels.',
      true,
    ]);
  });

  it("takes the case's steps with a model that follows no path, and holds a length that comes from a strength", async () => {
    const { options, json } = folder(strip().replace('Gc: 1', 'Gc: 1, strength: 40'));
    await all(
      converge('case.yaml', { ...options, model: 'plain', definitions: [plain], levels: 2, fields: false }),
    );
    const { rows, ...study } = json('out/convergence.json');
    expect(study).toMatchObject({ status: 'done', whole: true, exponent: 0 });
    expect(rows[1]).toMatchObject({
      status: 'runaway',
      epsilon: rows[0].epsilon,
      resolution: expect.closeTo(0.4, 6),
    });
  });
});

describe('benchmark', () => {
  it('has sound specimens', () => {
    const specimens = builtInSpecimens();
    expect(specimens.length).toBeGreaterThanOrEqual(12);
    for (const specimen of specimens)
      expect(inspectMesh(problemOf(specimen).mesh), specimen.name).toEqual([]);
  });

  it('scores any model, by ramps if it follows no path, and keeps a failure as a row', async () => {
    const { options, storage, json } = folder();
    const broken = defineModel({
      ...plain,
      name: 'broken',
      start: () => {
        throw new Error('Oops.');
      },
    });
    const models = [broken, plain, eigenerosion].map((definition) => ({ name: definition.name, definition }));
    await all(benchmark({ ...options, models, specimens: ['edge-crack'] }));
    const { rows, ranking } = json('out/benchmark.json');
    expect(rows[0]).toMatchObject({ value: null, error: null, failure: expect.stringContaining('Oops.') });
    for (const { error, value } of rows.slice(1))
      expect([Math.abs(error) < 0.02, value / (1 + error)]).toEqual([true, expect.closeTo(4.457, 3)]);
    expect(ranking[2].model).toBe('broken');
    expect(storage.readText(await redrawReport('out', { storage }))).toContain('Error against cost');
    await expect(all(benchmark({ ...options, specimens: ['bned'] }))).rejects.toThrow(/"bend"/);
  });
});
