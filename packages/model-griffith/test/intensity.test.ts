import { expect, it } from 'vitest';
import { computeKinkedIntensity, findLocalSymmetryAngle } from '../src/growth/kink.js';
import {
  createCracks,
  expectRelativeError,
  createGrid,
  material,
  negatedLoadParameter,
  createBoundary,
  meshPolygon,
  toPoints,
  createTensionBoundary,
  createSimulation,
  loadParameter,
  solveForTips,
} from './fixtures.js';

// The fits in Tada, Paris and Irwin's handbook: an edge crack of a/W = 0.3, and a centre crack of 2a/W = 0.4.
const EDGE_CRACK_K = 1.655 * Math.sqrt(6 * Math.PI);
const CENTRE_CRACK_K = 1.1094 * Math.sqrt(8 * Math.PI);
const STRIP_OUTLINE = [0, -40, 20, -40, 20, 40, 0, 40];

it.each([
  ['declared on a coarse grid', createGrid(0, -40, 20, 40, 4), createCracks(-3, 0, 6, 0)],
  ['meshed as a slit', meshPolygon(STRIP_OUTLINE, { slits: { slit: toPoints(0, 0, 6, 0) } }), []],
  ['drawn as a thin notch', meshPolygon([...STRIP_OUTLINE, 0, 0.01, 6, 0, 0, -0.01]), []],
])("an edge crack has the handbook's K when it is %s", (_, mesh, cracks) => {
  const [tip, ...others] = solveForTips(1, { mesh, cracks, boundary: createTensionBoundary(mesh, 20, 40) });
  expect(others).toEqual([]);
  expect(tip.position).toEqual([6, 0, 0]);
  expectRelativeError(0.005, tip.KI, EDGE_CRACK_K);
  expect(Math.abs(tip.KII!)).toBeLessThan(0.002 * EDGE_CRACK_K);
});

it.each(['implied by its rollers', 'declared'])(
  'a quarter model has the K of the whole, with its crack %s',
  (variant) => {
    const mesh = createGrid(0, 0, 20, 80, 4);
    const isDeclared = variant === 'declared';
    const boundary = [
      createBoundary(mesh, 'ligament', [isDeclared ? 0 : 8, 0, 20, 0], { displacement: [undefined, 0] }),
      createBoundary(mesh, 'middle', 'left', { displacement: [0] }),
      createBoundary(mesh, 'grip', 'top', { force: [0, loadParameter] }),
    ];
    expectRelativeError(
      0.002,
      solveForTips(20, { mesh, boundary, cracks: isDeclared ? createCracks(0, 0, 8, 0) : [] })[0].KI,
      CENTRE_CRACK_K,
    );
  },
);

it('a pressure on the faces of a slit gives the K of a far tension', () => {
  const mesh = meshPolygon([-20, -60, 20, -60, 20, 60, -20, 60], {
    slits: { slit: toPoints(-8, 0, 8, 0) },
    size: 4,
  });
  const boundary = [
    createBoundary(mesh, 'faces', 'slit', { pressure: loadParameter }),
    ...createTensionBoundary(mesh, 20, 60).slice(2),
  ];
  for (const { KI } of solveForTips(1, { mesh, boundary })) expectRelativeError(0.002, KI, CENTRE_CRACK_K);
});

it.each([30, 60])(
  'a small crack at %d° has K_I = σ √(πa) cos²β and K_II = σ √(πa) sin β cos β',
  (degrees) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const mesh = createGrid(-50, -50, 50, 50, 2);
    const tips = solveForTips(1, {
      mesh,
      cracks: createCracks(-cos, -sin, cos, sin),
      boundary: createTensionBoundary(mesh, 50, 50),
      analysis: 'plane-stress',
    });
    expect(tips).toHaveLength(2);
    for (const { KI, KII } of tips) {
      expectRelativeError(0.003, KI, Math.sqrt(Math.PI) * cos * cos);
      expectRelativeError(0.003, KII, Math.sqrt(Math.PI) * sin * cos);
    }
  },
);

it("a penny-shaped crack has Sneddon's K = 2σ √(a / π)", () => {
  const mesh = createGrid(0, -20, 20, 20);
  const boundary = [
    createBoundary(mesh, 'base', 'bottom', { displacement: [undefined, 0] }),
    createBoundary(mesh, 'top', 'top', { traction: [0, loadParameter] }),
  ];
  const [{ KI }] = solveForTips(1, {
    mesh,
    boundary,
    analysis: 'axisymmetric',
    cracks: createCracks(0, 0.3, 1, 0.3),
  });
  expectRelativeError(0.003, KI, 2 / Math.sqrt(Math.PI));
});

it('cooling between fixed grips gives the K and the force of pulling by the same strain', () => {
  const mesh = createGrid(0, -10, 20, 10, 2);
  const solveCase = (gripDisplacement: number, temperatureDrop: number) => {
    const boundary = [
      createBoundary(mesh, 'grip', 'top', { displacement: [undefined, gripDisplacement] }),
      createBoundary(mesh, 'base', 'bottom', { displacement: [undefined, 0] }),
      createBoundary(mesh, 'pin', [20, -10], { displacement: [0] }),
    ];
    const thermal = { material: { ...material, expansion: 1e-4 }, temperature: -temperatureDrop };
    const simulation = createSimulation({
      mesh,
      boundary,
      analysis: 'plane-stress',
      cracks: createCracks(0, 0, 7, 1),
      ...thermal,
    });
    const { elastic, boundary: results } = simulation.step(1);
    return [elastic, results[0].force[1], simulation.tips()[0].KI!];
  };
  expect(solveCase(0, 10)).toEqual(solveCase(0.02, 0).map((value) => expect.closeTo(value, 5)));
});

it('compact tension through pins has the K of ASTM E399, under a force or a displacement', () => {
  const holes = { upper: { circle: [0, 11, 5] }, lower: { circle: [0, -11, 5] } };
  const mesh = meshPolygon([-10, -24, 40, -24, 40, 24, -10, 24], { holes });
  for (const loading of [
    { displacement: [0, loadParameter] },
    { displacement: [0], force: [0, loadParameter] },
  ]) {
    const boundary = [
      createBoundary(mesh, 'pin', 'upper', { rigid: true, ...loading }),
      createBoundary(mesh, 'anchor', 'lower', { rigid: true, displacement: [0, 0] }),
    ];
    const simulation = createSimulation({
      mesh,
      boundary,
      thickness: 10,
      cracks: createCracks(-10, 0, 20, 0),
    });
    const [pin, anchor] = simulation.step(0.1).boundary;
    expectRelativeError(0.005, simulation.tips()[0].KI, (9.659 * pin.force[1]) / (10 * Math.sqrt(40)));
    expectRelativeError(1e-6, anchor.force[1], -pin.force[1]);
    expectRelativeError(0.005, anchor.rotation![0], -pin.rotation![0]);
    expect(pin.moment![0]).toBeCloseTo(0, 5);
  }
});

it('the K of a short kink, as solved for, is that which the criterion takes', () => {
  const mesh = createGrid(-20, -20, 20, 20);
  const solveForTip = (...extraCoordinates: number[]) =>
    solveForTips(1, {
      mesh,
      cracks: createCracks(-3, -3, 3, 3, ...extraCoordinates),
      boundary: createTensionBoundary(mesh, 20, 20),
    })[1] as {
      KI: number;
      KII: number;
    };
  const before = solveForTip();
  const kinkAngle = findLocalSymmetryAngle(before);
  const after = solveForTip(
    3 + 0.02 * Math.cos(Math.PI / 4 + kinkAngle),
    3 + 0.02 * Math.sin(Math.PI / 4 + kinkAngle),
  );
  expectRelativeError(0.01, after.KI, computeKinkedIntensity(before, kinkAngle).KI);
  expect(Math.abs(after.KII / after.KI)).toBeLessThan(0.01);
});

it('an edge crack in a sheared plate has the published K_I = 34.0 and K_II = 4.55', () => {
  const mesh = createGrid(0, -8, 7, 8);
  const boundary = [
    createBoundary(mesh, 'top', 'top', { traction: [loadParameter, 0] }),
    createBoundary(mesh, 'base', 'bottom', { displacement: [0, 0] }),
  ];
  const [{ KI, KII }] = solveForTips(0.1, { mesh, boundary, cracks: createCracks(0, 0, 3.5, 0) });
  expectRelativeError(0.005, KI, 3.4);
  expectRelativeError(0.005, KII, 0.455);
});

it('a body without supports has the same K, and no rigid motion', () => {
  const mesh = createGrid(0, -10, 10, 10);
  const [held, free] = [4, 2].map((count) =>
    createSimulation({
      mesh,
      boundary: createTensionBoundary(mesh, 10, 10).slice(0, count),
      cracks: createCracks(0, 0, 4, 0),
    }),
  );
  held.step(1);
  const [top, bottom] = free.step(1).boundary;
  expectRelativeError(1e-3, free.tips()[0].KI, held.tips()[0].KI!);
  expectRelativeError(1e-3, top.displacement[1], -bottom.displacement[1]);
});

const mesh = createGrid(0, -10, 10, 10);
const plate = { mesh, boundary: createTensionBoundary(mesh, 10, 10), cracks: createCracks(0, 0, 4, 0) };
const compressionBoundary = [
  createBoundary(mesh, 'top', 'top', { displacement: [0, negatedLoadParameter] }),
  createBoundary(mesh, 'base', 'bottom', { displacement: [0, 0] }),
];
it.each([
  ['needs a crack with a tip', { cracks: [] }],
  ['not balanced', { boundary: plate.boundary.slice(0, 1) }],
  ['pass through each other', { boundary: compressionBoundary }],
  [
    'needs isotropic materials',
    { materialFields: { orthotropic: { E1: 9, E2: 1, G12: 1, nu12: 0.3, nu23: 0.3 } } },
  ],
  ['too near a border', { materialFields: { E: (x: number, y: number) => 1000 + x + 20 * y } }],
])('rejects an unsupported problem: %s', (message, overrides) => {
  expect(() => createSimulation({ ...plate, ...overrides }).step(0.01)).toThrow(message);
});
