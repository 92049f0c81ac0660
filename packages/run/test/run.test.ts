import { readFields } from '@eigenfracture/io';
import { describe, expect, it, vi } from 'vitest';
import { compare, run, sweep } from '../src/index.js';
import { all, folder, PLATE } from './cases.js';

describe('run', () => {
  it('yields the steps that it writes, and prints nothing', async () => {
    const { options, table, json } = folder();
    const spies = [
      vi.spyOn(process.stdout, 'write'),
      vi.spyOn(process.stderr, 'write'),
      vi.spyOn(console, 'log'),
    ];
    const events = await all(run('case.yaml', options));
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
    vi.restoreAllMocks();
    expect(events.map(({ type }) => type).join(' ')).toMatch(/^case start (step ){6}run$/);
    const steps = events.flatMap((event) => (event.type === 'step' ? event.result : []));
    expect(table('out/history.csv')).toMatchObject(
      steps.map(({ boundary, gauges }) => ({
        'grip.fy': boundary[1].force[1],
        'mouth.opening': gauges![0].opening,
        cells: 98,
      })),
    );
    expect(events.at(-1)).toMatchObject({ status: 'done', peak: json('out/summary.json').peak });
  });

  it.each(['break', 'abort'])('is stopped by %s, ready to be resumed', async (way) => {
    const { options, storage, json } = folder();
    const long = { ...options, fields: false, set: ['steps=[{to: 0.001, count: 20000}]'] };
    const controller = new AbortController();
    const outcome = await (async () => {
      for await (const event of run('case.yaml', { ...long, signal: controller.signal })) {
        if (event.type !== 'step') continue;
        if (way === 'break') break;
        controller.abort('Enough.');
      }
    })().catch((reason) => reason);
    expect(outcome).toBe(way === 'break' ? undefined : 'Enough.');
    const { status, steps } = json('out/summary.json');
    expect([status, storage.isLocked('out')]).toEqual(['interrupted', false]);
    for await (const event of run('case.yaml', { ...long, resume: true })) {
      if (event.type === 'step' && event.step > steps.done) break;
    }
    expect(json('out/summary.json').steps.done).toBeGreaterThan(steps.done);
  });

  it('resumes a followed path to the files of an unbroken one, though t goes back', async () => {
    const { options, storage, table } = folder(PLATE.replace('{ to: 0.06, count: 6 }', '{ follow: 12 }'));
    const following = { ...options, model: 'phase-field' };
    await all(run('case.yaml', { ...following, out: 'whole' }));
    const rows = table('whole/history.csv');
    expect(rows.some(({ t }, i) => t < rows[i - 1]?.t)).toBe(true);
    expect(storage.readText('whole/fields.pvd')).toContain(`timestep="${rows.length}"`);

    // The disk fills at the sixth step.
    const write = storage.write.bind(storage);
    vi.spyOn(storage, 'write').mockImplementation((path, parts) => {
      if (path.endsWith('0006.vtu')) throw Object.assign(new Error(), { code: 'ENOSPC' });
      write(path, parts);
    });
    await expect(all(run('case.yaml', following))).rejects.toThrow('whole up to step 5');
    vi.restoreAllMocks();
    await expect(
      all(run('case.yaml', { ...following, resume: true, set: ['steps=[{follow: 20}]'] })),
    ).rejects.toThrow('on a path of about 12 steps');
    await all(run('case.yaml', { ...following, resume: true }));
    for (const name of storage.list('whole').filter((name) => /csv|pvd|vtu/.test(name)))
      expect(storage.readText(`out/${name}`) === storage.readText(`whole/${name}`), name).toBe(true);
  });

  it('keeps the crack of a step that ran away, as fields and as a picture', async () => {
    const { options, storage, table, json } = folder(PLATE.replace('ux: 0, uy: t', 'force: [0, 600 * t]'));
    await all(run('case.yaml', { ...options, report: true }));
    const { length } = table('out/history.csv');
    expect(json('out/summary.json')).toMatchObject({ status: 'runaway', steps: { done: length } });
    const broken = (step: number) =>
      readFields('out', step, 2, storage)!.damage.values.filter((d) => d === 1).length;
    expect(broken(length + 1)).toBeGreaterThanOrEqual(broken(length) + 3);
    expect(storage.readText('out/report.html')).toContain(`download="crack-${length + 1}-eigenerosion.svg"`);
  });

  it("has a peak under a pressure with no net force, at Lamé's displacement", async () => {
    const { options, json, table } =
      folder(`mesh: { outline: { circle: [0, 0, 2] }, holes: { bore: { circle: [0, 0, 1] } }, size: 0.1 }
analysis: plane-stress
material: { E: 1000, nu: 0.25, Gc: 1 }
boundary: { bore: { group: bore, pressure: t } }
steps: [{ to: 2, count: 2 }, { to: 1, count: 1 }]
models: { eigenerosion: {} }`);
    await all(run('case.yaml', options));
    const { peak } = json('out/summary.json');
    expect(peak).toMatchObject({ boundary: 'bore', axis: 'n', step: 2, pressure: expect.closeTo(2, 9) });
    expect(peak.force / (4 * Math.PI)).toBeCloseTo(1, 2);
    expect(peak.displacement / ((2 / 1000) * (5 / 3 + 0.25))).toBeCloseTo(1, 1.5);
    expect(table('out/history.csv')[1]).toMatchObject({
      'bore.fn': peak.force,
      'bore.un': peak.displacement,
    });
  });

  it('has a peak moment when a rigid entry is turned', async () => {
    const { options, json, table } = folder(
      PLATE.replace('ux: 0, uy: t', 'rigid: true, ux: 0, uy: 0, rotation: -t'),
    );
    await all(run('case.yaml', options));
    const last = table('out/history.csv')[5];
    expect(json('out/summary.json').peak).toMatchObject({
      axis: 'r',
      force: last['grip.moment'],
      displacement: expect.closeTo(-0.06, 9),
    });
    expect((last['grip.moment'] * last['grip.rotation'] * Math.PI) / 360 / last.elastic).toBeCloseTo(1, 6);
  });

  it.each([
    ['steps.0.to=0.001', 'raise "to"'],
    ['cracks.0.points=[[0, 0.5], [2, 0.5]]', 'moves without straining'],
    ['boundary.grip.uy=0', 'nothing loads the body'],
  ])('says why nothing broke with %s', async (change, cause) => {
    for (const model of ['eigenerosion', 'phase-field']) {
      const { options, json } = folder();
      await all(run('case.yaml', { ...options, model, set: [change] }));
      expect(json('out/summary.json').warnings).toContainEqual(expect.stringContaining(cause));
    }
  });
});

it('compares models, each as it runs alone', async () => {
  const { options, storage } = folder();
  const events = await all(compare('case.yaml', options));
  await all(run('case.yaml', { ...options, model: 'phase-field', out: 'alone' }));
  expect(events.at(-1)).toMatchObject({
    type: 'comparison',
    rows: [{ status: 'done' }, { model: 'phase-field' }],
  });
  expect(storage.readText('out/phase-field/history.csv')).toBe(storage.readText('alone/history.csv'));
});

it('sweeps in this thread, goes on after a failure, and names the runs that warn', async () => {
  const { options } = folder();
  const vary = ['material.Gc=1,100', 'cracks.0.points=[[0, 0.5], [0.57, 0.5]],[[5, 5], [6, 6]]'];
  const events = await all(sweep('case.yaml', { ...options, vary }));
  expect(events.at(-1)).toMatchObject({
    rows: [
      { status: 'done' },
      { status: 'failed', failure: expect.stringContaining('outside the body') },
      { status: 'done' },
      { status: 'failed' },
    ],
    failure: { kind: 'computation' },
  });
  expect(events).toContainEqual({
    type: 'warning',
    message: expect.stringMatching(/^In 1 run \(material\.Gc=100 .*\): Nothing broke/),
  });
  expect((await all(sweep('case.yaml', { ...options, vary }))).some(({ type }) => type === 'step')).toBe(
    false,
  );
});
