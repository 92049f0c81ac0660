import { describe, expect, it } from 'vitest';
import {
  getCellCentre,
  createMesh,
  gridMesh,
  getKinkedIntensities,
  nodesOfCell,
  getNodePoint,
  Simulation,
  type Mesh,
  type Problem,
} from '../src/index.js';

const material = { E: 210, nu: 0.3, Gc: 1 };
const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const selectNodes = (mesh: Mesh, predicate) =>
  range(mesh.nodeCount).filter((node) => predicate(...getNodePoint(mesh, node)));

/** An elastic model without `energyRelease`, so the engine extracts the tips from its damage. */
const elastic = {
  name: 'elastic',
  options: {},
  start({ mesh, crackedCells }) {
    const integrity = new Float64Array(mesh.cellCount).fill(1);
    for (const cell of crackedCells) integrity[cell] = 0;
    return {
      integrity,
      fractureEnergy: () => 0,
      minimise: (equilibrium) => ({ status: equilibrium.solve(), iterations: 1 }),
      damage: () => ({ location: 'cells' as const, values: integrity.map((g) => 1 - g) }),
    };
  },
};

function solveProblem(problem: Problem) {
  const simulation = new Simulation(problem, elastic);
  return { ...simulation.step(1), tips: simulation.tips(), growth: simulation.crackGrowth() };
}

/** The unit square or a slab of it, slit along y = 0.5 for its first `length` cells. */
function createSlitMesh(
  n: number,
  length: number,
  { layers = 0, simplices = false, transform = (x) => x } = {},
) {
  const grid = layers
    ? gridMesh({ from: [0, 0, 0], to: [1, 1, layers / n], cells: [n, n, layers] })
    : gridMesh({ from: [0, 0], to: [1, 1], cells: [n, n] });
  const { dimension } = grid;
  const points = range(grid.nodeCount).map((node) => getNodePoint(grid, node));
  const faces = selectNodes(grid, (x, y) => y === 0.5 && x < (length - 0.5) / n);
  const duplicates = new Map(faces.map((node) => [node, points.push(points[node]) - 1]));
  const cells = range(grid.cellCount).flatMap((cell) => {
    const nodes = [...nodesOfCell(grid, cell)].map(
      (node) => (getCellCentre(grid, cell)[1] > 0.5 && duplicates.get(node)) || node,
    );
    return simplices
      ? [0, 2].map((half) => range(3).map((k) => nodes[(k + half + (cell % 3 ? 0 : 1)) % 4]))
      : [nodes];
  });
  const mesh = createMesh({
    dimension,
    coordinates: points.flatMap((x) => transform(x).slice(0, dimension)),
    cells,
  });
  return mesh;
}

describe('a slit body with the K-field prescribed on its boundary', () => {
  /** `toTipFrame` rotates a point into the tip frame, and `toGlobal` rotates a displacement into the mesh frame. */
  function createKFieldProblem(
    mesh: Mesh,
    [K1, K2, K3],
    toTipFrame = (x) => x,
    toGlobal = (u) => u,
  ): Problem {
    const { E, nu } = material;
    const getLocalPoint = (point) => toTipFrame(point).map((x, axis) => (axis < 2 ? x - 0.5 : x));
    const getDisplacement = (point, side) => {
      const [x, y] = getLocalPoint(point);
      const theta = Math.abs(y) < 1e-9 && x < 0 ? side * Math.PI : Math.atan2(y, x);
      const [c, s, shape] = [Math.cos(theta / 2), Math.sin(theta / 2), 3 - 4 * nu - Math.cos(theta)];
      const size = ((1 + nu) / E) * Math.sqrt(Math.hypot(x, y) / (2 * Math.PI));
      const u = [
        K1 * c * shape + K2 * s * (shape + 2 + 2 * Math.cos(theta)),
        K1 * s * shape - K2 * c * (shape - 2 + 2 * Math.cos(theta)),
        4 * K3 * s,
      ];
      return toGlobal(u.map((value) => size * value));
    };
    const isOuter = (node) => {
      const [x, y] = getLocalPoint(getNodePoint(mesh, node));
      return Math.max(Math.abs(x), Math.abs(y)) > 0.499;
    };
    const isEnd = (node) =>
      mesh.dimension === 3 && [0, 1].includes(Math.round(getNodePoint(mesh, node)[2] * 24) / 12);
    const boundary = [1, -1].map((side) => {
      const cells = range(mesh.cellCount).filter(
        (cell) => side * getLocalPoint(getCellCentre(mesh, cell))[1] > 0,
      );
      const nodes = [...new Set(cells.flatMap((cell) => [...nodesOfCell(mesh, cell)]))];
      return {
        name: `side ${side}`,
        nodes: nodes.filter((node) => isOuter(node) || isEnd(node)),
        displacement: range(mesh.dimension).map(
          (axis) => (x, y, z) => getDisplacement([x, y, z], side)[axis],
        ),
      };
    });
    return { mesh, analysis: mesh.dimension === 2 ? 'plane-strain' : 'solid', material, boundary };
  }

  it.each([
    [1, 0, false],
    [1, 1, false],
    [0.3, -1, true],
  ])('recovers K_I = %d and K_II = %d, at any angle', (K1, K2, simplices) => {
    for (const angle of [0, 2.2]) {
      const rotate =
        (a) =>
        ([x, y]) => [x * Math.cos(a) - y * Math.sin(a), x * Math.sin(a) + y * Math.cos(a), 0];
      const mesh = createSlitMesh(64, 32, { simplices, transform: rotate(angle) });
      const { tips, growth } = solveProblem(
        createKFieldProblem(mesh, [K1, K2, 0], rotate(-angle), rotate(angle)),
      );
      expect([tips.length, growth]).toEqual([1, 0]);
      expect(Math.hypot(tips[0].KI! - K1, tips[0].KII! - K2) / Math.hypot(K1, K2)).toBeLessThan(0.015);
      expect((tips[0].G! * material.E) / (1 - material.nu ** 2)).toBeCloseTo(
        tips[0].KI! ** 2 + tips[0].KII! ** 2,
        9,
      );
    }
  });

  it('recovers all three modes in 3D', () => {
    const { tips } = solveProblem(
      createKFieldProblem(createSlitMesh(24, 12, { layers: 12 }), [1, 0.5, -0.7]),
    );
    const middle = tips.find(({ position }) => Math.abs(position[2] - 0.25) < 0.05)!;
    expect(Math.hypot(middle.KI! - 1, middle.KII! - 0.5, middle.KIII! + 0.7)).toBeLessThan(0.06);
  });
});

describe('G equals the decrease in potential energy per unit of slit extension', () => {
  const n = 48;
  const createTensionProblem = (mesh: Mesh, opening = 0.01): Problem => ({
    mesh,
    analysis: 'plane-strain',
    material,
    boundary: [
      { name: 'base', nodes: selectNodes(mesh, (_, y) => y === 0), displacement: [0, 0] },
      { name: 'grip', nodes: selectNodes(mesh, (_, y) => y === 1), displacement: [undefined, opening] },
    ],
  });
  const withStiffRegion = (interfaceX) => (mesh) => ({
    ...createTensionProblem(mesh),
    materialFields: { E: (x) => (x > interfaceX ? 4 : 1) * material.E },
  });
  const createGravityProblem = (mesh) => ({
    ...createTensionProblem(mesh),
    boundary: [{ name: 'top', nodes: selectNodes(mesh, (_, y) => y === 1), displacement: [0, 0] }],
    bodyForce: [0.5, -3],
  });
  const createPressureProblem = (mesh, length) => {
    const { boundary } = createTensionProblem(mesh, 0);
    const faces = {
      name: 'faces',
      nodes: selectNodes(mesh, (x, y) => y === 0.5 && x < (length + 0.5) / n),
      pressure: 2,
    };
    return { ...createTensionProblem(mesh), boundary: [...boundary, faces] };
  };
  const orthotropic = { E1: 600, E2: 100, G12: 60, nu12: 0.3, angle: 30 };
  it.each([
    ['five cells before a free surface', n - 5, (mesh) => createTensionProblem(mesh), 0.05],
    ['five cells before a stiffer material', 19, withStiffRegion(0.5), 0.03],
    [
      'along a material interface',
      24,
      (mesh) => ({ ...createTensionProblem(mesh), materialFields: { E: (_, y) => (y > 0.5 ? 800 : 200) } }),
      0.02,
    ],
    [
      'in an orthotropic material',
      24,
      (mesh) => ({ ...createTensionProblem(mesh), material: { ...material, orthotropic } }),
      0.02,
    ],
    ['under a body force', 12, createGravityProblem, 0.02],
    ['under a pressure on its faces', 12, createPressureProblem, 0.02],
    [
      'under a non-uniform temperature change',
      12,
      (mesh) => ({
        ...createTensionProblem(mesh, 0),
        material: { ...material, expansion: 0.01 },
        temperature: (x) => -Math.exp(-3 * x),
      }),
      0.02,
    ],
    ['in axisymmetry', 12, (mesh) => ({ ...createTensionProblem(mesh), analysis: 'axisymmetric' }), 0.02],
  ])('%s', (name, length, createProblem, tolerance) => {
    const [shorter, current, longer] = [-1, 0, 1].map((extension) =>
      solveProblem(createProblem(createSlitMesh(n, length + extension), length + extension) as Problem),
    );
    const depth = name === 'in axisymmetry' ? (2 * Math.PI * length) / n : 1;
    const expectedG = ((shorter.potential - longer.potential) * n) / 2 / depth;
    expect(Math.abs(current.tips[0].G! / expectedG - 1)).toBeLessThan(tolerance);
    expect(current.tips[0].KI === undefined).toBe(/orthotropic|interface/.test(name));
  });

  it('at first order in a graded material', () => {
    const [coarse, fine] = [32, 64].map((cells) => {
      const [shorter, current, longer] = [-1, 0, 1].map((extension) =>
        solveProblem({
          ...createTensionProblem(createSlitMesh(cells, cells / 2 + extension)),
          materialFields: { E: (x) => 100 * Math.exp(3 * x) },
        }),
      );
      return Math.abs((2 * current.tips[0].G!) / (shorter.potential - longer.potential) / cells - 1);
    });
    expect(fine).toBeLessThan(Math.min(0.6 * coarse, 0.025));
  });

  it('for the full body, in a half model with a symmetry plane', () => {
    const full = createTensionProblem(createSlitMesh(n, 20));
    const base = { ...full.boundary[0], displacement: [undefined, -0.01] };
    const [tip] = solveProblem({ ...full, boundary: [base, full.boundary[1]] }).tips;
    const mesh = gridMesh({ from: [0, 0.5], to: [1, 1], cells: [n, n / 2] });
    const rollers = {
      name: 'ligament',
      nodes: selectNodes(mesh, (x, y) => y === 0.5 && x > 19.5 / n),
      displacement: [undefined, 0],
    };
    const { tips } = solveProblem({
      ...full,
      mesh,
      boundary: [rollers, createTensionProblem(mesh).boundary[1]],
    });
    expect(tips).toHaveLength(1);
    expect(tips[0].position).toEqual(tip.position);
    expect(tips[0].KI! / tip.KI!).toBeCloseTo(1, 6);
  });
});

describe('an infinitesimal kink', () => {
  const degrees = range(9001).map((k) => -k / 100);
  const getKinkedK = (K, angle) => getKinkedIntensities(K, (angle * Math.PI) / 180);

  // Amestoy and Leblond (1992) give both angles.
  it('under pure mode II has K_II = 0 at 77.3°, and maximum G at 75.7°', () => {
    const intensities = degrees.map((angle) => getKinkedK([0, 1, 0], angle));
    expect(degrees[intensities.findIndex(([, KII]) => KII < 0)]).toBeCloseTo(-77.3, 0.8);
    const magnitudes = intensities.map((K) => Math.hypot(...K));
    expect(degrees[magnitudes.indexOf(Math.max(...magnitudes))]).toBeCloseTo(-75.7, 0.8);
  });

  it('matches the hoop stress of the straight crack at a small angle', () => {
    const [angle, half] = [5, (5 * Math.PI) / 360];
    const hoop = Math.cos(half) * (Math.cos(half) ** 2 - 1.5 * 0.4 * Math.sin(2 * half));
    expect(getKinkedK([1, 0.4, 0], angle)[0]).toBeCloseTo(hoop, 3);
  });
});
