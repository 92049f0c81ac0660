import { describe, expect, it } from 'vitest';
import { createMesh, Simulation, vec } from '../src/index.js';
import { analysisOf, frozen, material, outline, seeded, SHAPES, unitMesh } from './specimens.js';

describe('a gauge', () => {
  it.each(SHAPES)('reads a uniform strain exactly between any points of %s, and no rotation', (shape) => {
    const mesh = unitMesh(shape, 3);
    const random = seeded(3);
    const H = [
      [1, 5, -2],
      [-3, 2, 4],
      [7, 1, -1],
    ].slice(0, mesh.dimension);
    const createRandomPoint = () => H.map(() => Math.min(1, Math.max(0, 1.4 * random() - 0.2)));
    const gauges = Array.from({ length: 12 }, (_, k) => ({
      name: `${k}`,
      points: [createRandomPoint(), createRandomPoint()],
    }));
    const displacement = H.map((row) => (x, y, z) => vec.dot(row, [x, y, z]));
    const boundary = [{ name: 'all', nodes: outline(mesh), displacement }];
    const result = new Simulation(
      { mesh, analysis: analysisOf(mesh), material, boundary, gauges },
      frozen(),
    ).step(1);
    gauges.forEach(({ points: [a, b] }, k) => {
      const span = vec.minus(vec.from(b), vec.from(a));
      expect(result.gauges[k].opening).toBeCloseTo(
        vec.dot(vec.from(H.map((row) => vec.dot(row, span))), vec.unit(span)),
        6,
      );
    });
  });

  // Two unit squares that share only their right-hand node on y = 0.
  const slit = createMesh({
    dimension: 2,
    coordinates: [0, -1, 1, -1, 1, 0, 0, 0, 0, 0, 1, 1, 0, 1],
    cells: [
      [0, 1, 2, 3],
      [4, 2, 5, 6],
    ],
  });
  const createSimulation = (points, overrides = {}, warn = undefined) =>
    new Simulation(
      {
        mesh: slit,
        analysis: 'plane-stress',
        material,
        boundary: [],
        gauges: [{ name: 'mouth', points }],
        ...overrides,
      },
      frozen(),
      { warn },
    );

  it('distinguishes the faces of a slit, and accepts a point just outside the surface', () => {
    const boundary = [
      { name: 'still', nodes: [0, 1, 2, 3, 5], displacement: [0, 0] },
      { name: 'lifted', nodes: [4, 6], displacement: [0, 1] },
    ];
    expect(
      createSimulation(
        [
          [0, -1e-4],
          [0, 1e-4],
        ],
        { boundary },
      ).step(1).gauges[0].opening,
    ).toBeCloseTo(1, 9);
    expect(
      createSimulation(
        [
          [0.5, -1],
          [0.5, 1.01],
        ],
        { boundary },
      ).step(1).gauges[0].opening,
    ).toBeCloseTo(0.5, 9);
  });

  it.each([
    [
      [
        [0, 0],
        [0, 1],
      ],
      /on a slit/,
    ],
    [
      [
        [0, 1],
        [0, 1],
      ],
      /same point twice/,
    ],
    [
      [
        [0, 1],
        [2, 1],
      ],
      /\(2, 1\) outside the body/,
    ],
    [
      [
        [0, 1, 0],
        [1, 1, 0],
      ],
      /2 coordinates/,
    ],
  ])('rejects %j', (points, message) => expect(() => createSimulation(points)).toThrow(message));

  it('causes a warning in a cell that a declared crack cuts', () => {
    const warnings = [];
    const cracks = [
      {
        points: [
          [0, 0.5],
          [1, 0.5],
        ],
      },
    ];
    createSimulation(
      [
        [0, 0.4],
        [0, 0.6],
      ],
      { cracks },
      (message) => warnings.push(message),
    );
    expect(warnings.join()).toMatch(/"mouth" has the point \(0, 0.4\) in a cell that a declared crack cuts/);
  });
});
