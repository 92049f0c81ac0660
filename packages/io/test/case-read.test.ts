import * as fc from 'fast-check';
import { InputError } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { loadSteps } from '../src/case/steps.js';
import { CASE, edited, read, refusal } from './case-fixture.js';

describe('a case', () => {
  it('becomes a problem', () => {
    const extra = 'thickness: 0.5\nbodyForce: [0, -x * t]\ncracks: [{ points: [[0, 0.5], [1, 0.5]] }]\n';
    const { problem, modelNames } = read(CASE + extra);
    expect(problem).toMatchObject({
      analysis: 'plane-strain',
      thickness: 0.5,
      material: { E: 210, nu: 0.3, Gc: 0.0027 },
    });
    expect(problem.cracks).toEqual([
      {
        points: [
          [0, 0.5],
          [1, 0.5],
        ],
      },
    ]);
    const [base, grip] = problem.boundary;
    expect([Array.from(base.nodes), base.displacement]).toEqual([
      [0, 1, 2, 3, 4],
      [0, 0],
    ]);
    expect(Array.from(grip.nodes)).toEqual([10, 11, 12, 13, 14]);
    const [ux, uy] = grip.displacement!;
    const weight = problem.bodyForce![1];
    expect([
      ux,
      typeof uy === 'function' && uy(0, 0, 0, 7),
      typeof weight === 'function' && weight(2, 0, 0, 3),
    ]).toEqual([undefined, 7, -6]);
    expect(modelNames).toEqual(['spring']);
  });

  it('keeps the order of entries whose names are numbers', () => {
    const { problem } = read(edited('base:', '2:').replace('grip:', '1:'));
    expect(problem.boundary.map(({ name }) => name)).toEqual(['2', '1']);
  });

  it.each([
    ['a byte-order mark', `\ufeff${CASE}`],
    ['UTF-16', Buffer.from(`\ufeff${CASE}`, 'utf16le')],
    ['Windows-1252', Buffer.from(CASE.replace('–', '\x96'), 'latin1')],
    ['CRLF', CASE.replaceAll('\n', '\r\n')],
    ['no-break spaces', CASE.replaceAll(' ', '\u00a0')],
    ['2.7E-03', CASE.replace('0.0027', '2.7E-03')],
    ['2.7D-03', CASE.replace('0.0027', '2.7D-03')],
    ['a number in quotes', CASE.replace('210', '"210"')],
    ['a merge key', CASE.replace('E: 210,', '<<: { E: 210 },')],
    ['empty sections', `${CASE}regions:\ncracks:\nplugins:\n`],
    ['JSON with tabs', JSON.stringify(parse(CASE), undefined, '\t')],
    ['JSON on one line', JSON.stringify(parse(CASE))],
  ])('is the same with %s', (_, content) => {
    expect(read(content).values).toEqual(read(CASE).values);
  });

  it('can be read again from its own values', () => {
    const { values } = read(CASE);
    expect(values).toMatchObject({ thickness: 1, bodyForce: [0, 0], cracks: [] });
    expect(read(JSON.stringify(values)).values).toEqual(values);
  });

  it('is read or refused clearly, however it is damaged', async () => {
    const piece = fc.constantFrom(
      '',
      ...',:[]{}"\'-*&!|>?#\n\t 09.e',
      '*a',
      '&a ',
      '<<: ',
      '!!set ',
      '.nan',
      '~',
    );
    const damage = fc.array(fc.tuple(fc.nat(CASE.length), fc.nat(6), piece), { minLength: 1, maxLength: 3 });
    let refused = 0;
    const property = fc.property(damage, (edits) => {
      const text = edits.reduce(
        (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
        CASE,
      );
      try {
        expect(read(text).steps.every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain('case.yaml');
        refused++;
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
    expect(refused).toBeGreaterThan(150);
  });
});

describe('steps', () => {
  it('are free of rounding noise, also on the way down through zero', () => {
    expect(read(CASE).steps).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
    const ramps = [
      { to: 0.3, count: 1 },
      { to: -0.1, count: 4 },
      { to: -0.1, count: 2 },
    ];
    expect(loadSteps(ramps)).toEqual([0.3, 0.2, 0.1, 0, -0.1, -0.1, -0.1]);
  });

  it('are the decimals that a person would write, at any scale', async () => {
    const whole = fc.integer({ min: -999, max: 999 });
    const property = fc.property(
      whole,
      whole,
      fc.integer({ min: 1, max: 50 }),
      fc.integer({ min: -20, max: 12 }),
      (start, stride, count, exponent) => {
        const at = (i: number) => Number(`${start + i * stride}e${exponent}`);
        const steps = loadSteps([
          { to: at(0), count: 1 },
          { to: at(count), count },
        ]);
        expect(steps).toEqual(Array.from({ length: count + 1 }, (_, i) => at(i)));
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

describe('--set', () => {
  it('changes, adds and removes values, in order', () => {
    const { values, steps } = read(CASE, [
      'material.E=1',
      'material.E = 2.1D2',
      'mesh.grid.cells=[2,2]',
      'steps[0].count=2',
      'steps.1={to: 0, count: 1}',
      'boundary.base.ux=null',
      'boundary."a.b"={group: left, ux: -t}',
    ]);
    expect(steps).toEqual([0.5, 1, 0]);
    expect(values).toMatchObject({
      material: { E: 210 },
      mesh: { grid: { cells: [2, 2] } },
      boundary: { 'a.b': { ux: '-t' } },
    });
    expect(values.boundary).toHaveProperty('base', { group: 'bottom', uy: 0 });
  });

  it('leaves the other uses of an alias alone', () => {
    const text = edited('base: {', 'base: &held {').replace('  grip:', '  copy: *held\n  grip:');
    const { problem } = read(text, ['boundary.copy.ux=5']);
    expect(problem.boundary.slice(0, 2).map(({ displacement }) => displacement![0])).toEqual([0, 5]);
  });

  it.each([
    ['material.E', /Write path=value/],
    ['material.E=', /Write path=value/],
    ['material.nu=0,3', /write 0\.3/],
    ['materail.E=1', /Did you mean "material"/],
    ['boundary.gripp.uy=1', /Did you mean "grip"/],
    ['boundary.gripp=null', /Did you mean "grip"/],
    ['steps.5.to=1', /list of 1, counted from 0/],
    ['analysis.kind=1', /single value/],
    ['boundary.__proto__.ux=1', /cannot be a key/],
  ])('refuses %s, and blames the override', (override, expected) => {
    const message = refusal(() => read(CASE, [override]));
    expect(message).toMatch(expected);
    expect(message.startsWith(`--set ${override}: `)).toBe(true);
  });
});
