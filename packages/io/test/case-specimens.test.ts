import { cellMeasures, getCellCorners, createBody, type Mesh } from '@eigenfracture/core';
import { expect, it } from 'vitest';
import { parseCase } from '../src/index.js';
import { CASE, read, refusal } from './case-fixture.js';

const PLATE = `mesh:
  outline: [[0, 0], [8, 0], [8, 4], [0, 4]]
  holes:
    bore: { circle: [2, 2, 1] }
    slot: { polygon: [[6, 1], [7, 1], [7, 3]] }
  size: 0.4 + x / 20
analysis: plane-stress
material: { E: 3000, nu: 0.35, Gc: 0.3 }
regions:
  strip: { box: [[3.3, -1], [4.4, 5]], E: 70000 }
boundary:
  pin: { group: bore, rigid: true, ux: -t }
  wall: { group: right, ux: 0, uy: 0 }
steps: [{ to: 1, count: 2 }]
`;

it("meshes an outline along its regions' borders, and again when one of them moves", () => {
  const meshes = new Map<string, Mesh>();
  function areaOfStrip(...overrides: string[]) {
    const { mesh, regions } = parseCase(PLATE, { warn: expect.unreachable, meshes, overrides }).problem;
    const areas = cellMeasures(mesh);
    return Array.from(regions![0].cells).reduce((sum, cell) => sum + areas[cell], 0);
  }
  expect(areaOfStrip()).toBeCloseTo(4.4, 10);
  expect(areaOfStrip('regions.strip.E=1')).toBeCloseTo(4.4, 10);
  expect(meshes.size).toBe(1);
  expect(areaOfStrip('regions.strip.box.0.0=3.4')).toBeCloseTo(4, 10);
  expect(areaOfStrip('mesh.outline.2.1=5', 'mesh.outline.3.1=5')).toBeCloseTo(5.5, 10);
});

it('ends the band of a declared crack at its tips, also when one of them moves', () => {
  const meshes = new Map<string, Mesh>();
  for (const top of [2.6, 2.83, 3.1]) {
    const overrides = ['mesh.size=0.2', `cracks=[{points: [[5.1, 0.77], [5.1, ${top}]]}]`];
    const { problem } = parseCase(PLATE, { warn: expect.unreachable, meshes, overrides });
    const cells = Array.from(createBody(problem).crackedCells);
    const heights = cells.flatMap((cell) => getCellCorners(problem.mesh, cell).map(([, y]) => y));
    expect(Math.min(...heights)).toBeCloseTo(0.77, 10);
    expect(Math.max(...heights)).toBeCloseTo(top, 10);
  }
});

it('passes on pins, gauges, the temperature and the steps of a path', () => {
  const { problem, steps, stages, values } = read(PLATE, [
    'boundary.pin.rotation=2 * t',
    'gauges.mouth=[[0, 1], [0, 3]]',
    'temperature=-50 * t',
    'steps.1={follow: 20}',
  ]);
  const at = (field: unknown) => (field as (...place: number[]) => number)(0, 0, 0, 2);
  expect([problem.boundary[0].rigid, at(problem.boundary[0].rotation![0]), at(problem.temperature)]).toEqual([
    true,
    4,
    -100,
  ]);
  expect(problem.gauges).toEqual([{ name: 'mouth', points: (values.gauges as { mouth: unknown }).mouth }]);
  expect([steps, stages[1]]).toEqual([[0.5, 1], { follow: 20 }]);
});

it('leaves a rotation free in 3D where it is null', () => {
  const { problem } = read(CASE, [
    'mesh.grid={from: [0, 0, 0], to: [1, 1, 1], cells: [1, 1, 1]}',
    'analysis=solid',
    'boundary={platen: {group: top, rigid: true, rotation: [0, null, 3]}}',
  ]);
  expect(problem.boundary[0].rotation).toEqual([0, undefined, 3]);
});

it('stores no value for a key that is left out, so that earlier results still match', () => {
  expect(Object.keys(read(CASE).values).join(' ')).toBe(
    'mesh analysis thickness material regions cracks boundary bodyForce steps plugins',
  );
});

it.each([
  [
    '[8, 0], [8, 4]',
    '[8, 4], [8, 0]',
    /^case.yaml:2: mesh.outline: The outline crosses or touches itself at \[4, 2\]/,
  ],
  ['[2, 2, 1]', '[20, 2, 1]', /^case.yaml:4: mesh.holes.bore: .* at \[20, 2\] lies outside/],
  ['[2, 2, 1]', '[2, 2]', /^case.yaml:4: mesh.holes.bore.circle: Expected a list of 3/],
  ['circle:', 'cirle:', /^case.yaml:4: .*Did you mean "circle"/],
  ['0.4 + x / 20', 'x / 20', /^case.yaml:6: mesh.size: The size is 0 at \[0, 0\]/],
  ['0.4 + x / 20', '0.4 + t', /cannot depend on t/],
  ['0.4 + x / 20', '0,4', /decimal comma/],
  ['  size: 0.4 + x / 20\n', '', /mesh.size: This key is missing/],
  ['  size:', '  grid: {}\n  size:', /mesh.grid: This key does not go with "outline"/],
  ['plane-stress', 'axisymmetric\nthickness: 2', /has no thickness/],
  ['rigid: true', 'rotation: 0', /Add "rigid: true"/],
  ['rigid: true', 'rigid: true, moment: [0, 0, 1]', /one value, about z/],
  ['count: 2', 'count: 2, follow: 9', /follow: This key does not go with "to"/],
  ['to: 1, count: 2', 'folow: 9', /Did you mean "follow"/],
  ['steps:', 'gauges: { a: [[0, 0, 0], [1, 1, 1]] }\nsteps:', /gauges.a.0: This has 3 components/],
  ['steps:', 'cracks: [{ group: flaw }]\nsteps:', /cracks.0.group: The mesh has no group "flaw"/],
  ['steps:', 'measured: { a: { file: a.csv, columns: { x: t } } }\nsteps:', /Give two columns/],
])('refuses %j → %j', (old, replacement, message) => {
  expect(PLATE).toContain(old);
  expect(refusal(() => read(PLATE.replace(old, replacement)))).toMatch(message);
});
