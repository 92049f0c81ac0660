import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCase } from '../src/index.js';
import { CASE, edited, folder, read, refusal } from './case-fixture.js';

const GRID = '{ grid: { from: [0, 0], to: [2, 1], cells: [4, 2] } }';
const CUBE = '{ grid: { from: [0, 0, 0], to: [2, 1, 1], cells: [1, 1, 1] } }';

describe('an error gives the line, the cause and the fix', () => {
  it.each([
    ['material:', 'materail:', 4, /^[^\n]*Did you mean "material"[^\n]*$/],
    ['Gc:', 'gc:', 4, /Did you mean "Gc"/],
    ['cells:', 'cels:', 2, /Did you mean "cells"/],
    ['E: 210', 'E:210', 4, /space after the colon/],
    [', Gc: 0.0027', '', 4, /material\.Gc: This key is missing/],
    ['E: 210', 'E: ', 4, /no value/],
    ['E: 210', 'E: -210', 4, /above 0, but found -210/],
    ['E: 210', 'E: .inf', 4, /found Infinity/],
    ['E: 210', 'E: 210 GPa', 4, /Leave units out/],
    ['E: 210', 'E: 210, E: 200', 4, /given twice/],
    ['nu: 0.3', 'nu: 0.5', 4, /below 0\.5, but found 0\.5.*incompressible/],
    ['nu: 0.3', 'nu: 0,3', 4, /decimal comma: write 0\.3/],
    ['nu: 0.3, Gc: 0.0027', 'nu: 0,3, Gc: 0,3', 4, /decimal comma/],
    ['E: 210', 'E: 210,000', 4, /210000 if it marks thousands/],
    ['analysis:', 'thickness: 0,5\nanalysis:', 3, /write 0\.5/],
    ['[2, 1]]', '[1,5, 1]]', 7, /3 components.*write 1\.5/],
    ['[2, 1]]', '[1,5, 1,0]]', 7, /write 1\.5/],
    ['to: [2, 1]', 'to: [2,5, 1]', 2, /write 2\.5/],
    ['uy: t', 'uy: 0,1 * t', 7, /write 0\.1/],
    ['uy: t', 'uy: "0,1 * t"', 7, /write 0\.1/],
    ['uy: t', 'uy: min(t, 1)', 7, /in quotes/],
    ['uy: t', 'uy: 2t', 7, /2 \* t/],
    ['uy: t', 'uy: true', 7, /a number or text, but found true/],
    ['uy: t', 'uy: 1 / (x - 0.5)', 7, /Infinity at \[0\.5, 1\]/],
    ['uy: t', 'uy: sqrt(0.75 - t)', 7, /NaN when t = 0\.8/],
    ['uy: t', 'uz: t', 7, /only ux and uy/],
    ['uy: t', 'traction: [0, t, 0]', 7, /3 components, but the mesh is 2D/],
    ['uy: t', 'force: 1', 7, /Expected a list/],
    ['uy: t', 'group: top', 7, /both a group and a box/],
    ['group: bottom, ', '', 6, /selects no nodes/],
    ['bottom', 'botom', 6, /Did you mean "bottom"/],
    ['[[0, 1], [2, 1]]', '[[2, 1.1], [3, 2]]', 7, /No node.*nearest is at \[2, 1\]/],
    ['plane-strain', 'plane strain', 3, /Did you mean "plane-strain"/],
    ['plane-strain', 'solid', 3, /mesh is 2D/],
    ['analysis: plane-strain\n', '', 2, /2D mesh needs this key/],
    [GRID, CUBE, 3, /mesh is 3D.*solid/],
    [`${GRID}\nanalysis: plane-strain`, `${CUBE}\nthickness: 2`, 3, /own thickness/],
    [GRID, 'absent.msh', 2, /no file absent\.msh/],
    ['to: [2, 1]', 'to: [0, 1]', 2, /must exceed/],
    ['[4, 2]', '[100000, 100000]', 2, /needs about 1420 GiB .* can address 4 GiB/],
    ['count: 10', 'count: 2.5', 9, /whole number/],
    ['count: 10 }', 'count: 999999 }\n  - { to: 2, count: 2 }', 8, /limit is 1000000/],
    ['analysis:', '// a remark\nanalysis:', 3, /# comment/],
    ['  base:', '\tbase:', 6, /tabs/],
    ['length: 0.5 }\n', 'length: 0', 11, /file is whole/],
    ['models:', 'cracks:\n  - points: [[0, 0], [1, 1, 1]]\nmodels:', 11, /cracks\.0\.points\.1: This has 3/],
  ])('%j → %j', (old, replacement, line, expected) => {
    const message = refusal(() => read(edited(old, replacement)));
    expect(message).toMatch(expected);
    expect(message).toMatch(new RegExp(`^case\\.yaml:${line}: `));
  });

  it('lists several faults at once', () => {
    const message = refusal(() => read(edited('E: 210', 'E: 0').replace('count: 10', 'count: 0')));
    expect(message.split('\n').map((line) => line.split(': ')[0])).toEqual(['case.yaml:4', 'case.yaml:9']);
  });

  it("places the engine's errors", () => {
    const { message } = read(CASE).errorAt(['boundary', 'grip'], 'Held twice.');
    expect(message).toBe(`${join(folder, 'case.yaml')}:7: boundary.grip: Held twice.`);
  });

  it('catches a value that is not finite between the nodes when it is used', () => {
    const [, uy] = read(edited('uy: t', 'uy: 1 / (x - 0.25)')).problem.boundary[1].displacement!;
    expect(refusal(() => typeof uy === 'function' && uy(0.25, 1, 0, 1))).toMatch(/^case\.yaml:7: .*Infinity/);
  });
});

describe('a file that is no case', () => {
  const laughs = [...'bcdefghi'].map((name, i) => `${name}: &${name} [${`*${'abcdefgh'[i]}, `.repeat(9)}]`);

  it.each([
    ['empty', '# nothing\n', /is empty/],
    ['prose', 'Dear reader', /not a case file/],
    ['too large', `${CASE}#${' '.repeat(1_000_000)}`, /limit for a case file/],
    ['exploding aliases', ['a: &a [1]', ...laughs].join('\n'), /Aliases repeat/],
    ['20,000 keys', Array.from({ length: 20_000 }, (_, i) => `k${i}: 1`).join('\n'), /20000 keys; the limit/],
    ['an alias of itself', 'a: &a [*a]', /contains itself/],
    ['nested without end', `a: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, /nested/],
  ])('is refused: %s', (_, content, expected) => {
    expect(refusal(() => read(content))).toMatch(expected);
  });

  it('is refused when missing or a folder', () => {
    read(CASE);
    const open = (path: string) => refusal(() => readCase(path, { warn: () => {} }));
    expect(open(join(folder, 'case.yml'))).toMatch(/no file case\.yml\. Did you mean case\.yaml/);
    expect(open(folder)).toMatch(/is a folder/);
  });
});
