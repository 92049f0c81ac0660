import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { ticksFor } from '../src/chart/axis.js';
import { drawChart } from '../src/chart/draw.js';
import { formatNumber, formatScientific } from '../src/numbers.js';
import { csv } from '../src/page/csv.js';
import { textOf } from './samples.js';

it('formats numbers', () => {
  const values = [0, -0, 0.64931, -0.0047, 2.5e-7, 1e6, -123456789, NaN, null];
  expect(values.map((value) => formatNumber(value)).join(' ')).toBe(
    '0 0 0.6493 −0.0047 2.5×10⁻⁷ 10⁶ −1.235×10⁸ – –',
  );
  expect(formatScientific(1e-12, 3)).toBe('1.00×10⁻¹²');
});

it('writes CSV in which text is never a formula and numbers stay numbers', () => {
  const rows = [
    ['=1+1', -2],
    ['a,"b"\nc', NaN],
    ['x;@y', 1e-9],
    [' -x', undefined],
  ];
  expect(csv({ columns: ['name', 'value'], rows })).toBe(
    `\uFEFFname,value\r\n'=1+1,-2\r\n"a,""b""\nc",\r\n"x;@y",1e-9\r\n' -x,\r\n`,
  );
});

it('gives any data an axis that holds it, with a few distinct labels', async () => {
  const data = fc.array(fc.integer({ min: -1e4, max: 1e4 }), { minLength: 1, maxLength: 3 });
  const scales = fc.constantFrom('linear', 'from-zero', 'log');
  const property = fc.property(data, fc.integer({ min: -20, max: 20 }), scales, (digits, power, scale) => {
    const values = digits.map((digit) => (scale === 'log' ? Math.abs(digit) || 1 : digit) * 10 ** power);
    const { domain, labels } = ticksFor({ title: '', scale }, values);
    expect(values.every((value) => value >= domain[0] && value <= domain[1])).toBe(true);
    expect(new Set(labels).size).toBe(labels.length);
    expect(labels.length).toBeGreaterThanOrEqual(2);
    expect(labels.length).toBeLessThanOrEqual(9);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});

it('tells where it drew a point, and leaves out those that a log axis cannot show', async () => {
  const { svg, place } = await drawChart({
    title: 'Title',
    x: { title: 'Across', scale: 'from-zero' },
    y: { title: 'Up', scale: 'log' },
    series: [
      {
        colour: '#123456',
        shape: 'square',
        points: [
          [1, 0.01],
          [2, 0],
          [3, 5],
          [NaN, 1],
        ],
      },
    ],
  });
  const at = (tag: string) => /translate\(([^,]+),([^)]+)\)/.exec(tag)!.slice(1).map(Number);
  const [left, top] = at(svg);
  const symbols = svg.match(/<path[^>]*#123456[^>]*>/g)!.map(at);
  expect(symbols).toHaveLength(2);
  expect(place([3, 5])[0]).toBeCloseTo(left + symbols[1][0]);
  expect(place([3, 5])[1]).toBeCloseTo(top + symbols[1][1]);
  expect(textOf(svg)).toContain('|0.01|0.1|1|Up|');
});
