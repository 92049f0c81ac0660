// The eroding models on standard specimens, against the handbook's K. Lengths are in mm and forces in N.
import { getNodePoint, Simulation, type Boundary, type Mesh, type Problem } from '@eigenfracture/core';
import { meshOutline, type Outline, type Point } from '@eigenfracture/mesher';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { eigenfracture } from '@eigenfracture/model-eigenfracture';
import { neural } from '@eigenfracture/model-neural';
import { computeOnsetForce } from './simulate.ts';
import { createCheckedCell, formatPercent, startTable, checkRelativeError } from '../table.ts';

const PMMA = { E: 3000, nu: 0.35, Gc: 0.3 };
const TOUGHNESS = Math.sqrt((PMMA.E * PMMA.Gc) / (1 - PMMA.nu ** 2));
const FREE = undefined;

type PointPredicate = (x: number, y: number) => boolean;

/** The crack lies along y = 0, and grows towards +x. The second boundary entry carries the load. */
interface HandbookSpecimen {
  readonly body: Omit<Outline, 'size'>;
  readonly crack: readonly [from: number, to: number];
  /** The cell size along the crack path. */
  readonly h: number;
  /** K under a unit force. */
  readonly K: number;
  boundary(selectNodes: (predicate: PointPredicate) => number[]): Boundary[];
}

const getLoad = (_x: number, _y: number, _z: number, t: number): number => t;
const createPointPredicate =
  (px: number, py: number): PointPredicate =>
  (x, y) =>
    Math.hypot(x - px, y - py) < 1e-9;
const createRectangle = (
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  ...extraPoints: Point[]
): Outline['outline'] => ({
  polygon: [[x0, y0], [x1, y0], [x1, y1], [x0, y1], ...extraPoints],
});

/** ASTM E399, for the width W = 50. */
function computeCompactK(a: number): number {
  const x = a / 50;
  return (
    ((2 + x) * (0.886 + 4.64 * x - 13.32 * x ** 2 + 14.72 * x ** 3 - 5.6 * x ** 4)) /
    (1 - x) ** 1.5 /
    Math.sqrt(50)
  );
}

const COMPACT: HandbookSpecimen = {
  body: {
    outline: createRectangle(-12.5, -30, 50, 30),
    holes: { upper: { circle: [0, 13.75, 6.25] }, lower: { circle: [0, -13.75, 6.25] } },
  },
  crack: [-12.5, 25],
  h: 0.25,
  K: computeCompactK(25),
  boundary: (selectNodes) =>
    [-13.75, 13.75].map((height) => ({
      name: `pin at ${height}`,
      nodes: selectNodes((x, y) => Math.hypot(x, y - height) < 6.26),
      rigid: true,
      displacement: [0, height > 0 ? getLoad : 0],
    })),
};

/** ASTM E399 for a span of four widths, at a/W = ½. */
const BEND_K =
  ((80 / 20 ** 1.5) * 3 * Math.SQRT1_2 * (1.99 - 0.25 * (2.15 - 3.93 / 2 + 2.7 / 4))) / (4 * 0.5 ** 1.5);

/** A strip 20 wide under a traction. `factor` is K over σ√(πa), from Tada, Paris and Irwin (2000). */
const createStrip = (crack: HandbookSpecimen['crack'], a: number, factor: number): HandbookSpecimen => ({
  body: { outline: createRectangle(0, -40, 20, 40) },
  crack,
  h: 0.1,
  K: (factor * Math.sqrt(Math.PI * a)) / 20,
  boundary: (selectNodes) => [
    { name: 'bottom', nodes: selectNodes((_, y) => y === -40), traction: [0, (...x) => -getLoad(...x)] },
    { name: 'top', nodes: selectNodes((_, y) => y === 40), traction: [0, getLoad] },
  ],
});

const computeEdgeFactor = (x: number, angle = (Math.PI * x) / 2): number =>
  (Math.sqrt(Math.tan(angle) / angle) * (0.752 + 2.02 * x + 0.37 * (1 - Math.sin(angle)) ** 3)) /
  Math.cos(angle);
const computeCentreFactor = (x: number): number =>
  (1 - 0.025 * x ** 2 + 0.06 * x ** 4) / Math.sqrt(Math.cos((Math.PI * x) / 2));

const HANDBOOK_SPECIMENS: Record<string, HandbookSpecimen> = {
  'Three-point bend': {
    body: {
      outline: {
        polygon: [
          [0, -42],
          [20, -42],
          [20, 0],
          [20, 42],
          [0, 42],
          [0, 40],
          [0, -40],
        ],
      },
    },
    crack: [0, 10],
    h: 0.1,
    K: BEND_K,
    boundary: (selectNodes) => [
      {
        name: 'rollers',
        nodes: [...selectNodes(createPointPredicate(0, -40)), ...selectNodes(createPointPredicate(0, 40))],
        displacement: [0, FREE],
      },
      {
        name: 'punch',
        nodes: selectNodes(createPointPredicate(20, 0)),
        displacement: [(...x) => -getLoad(...x), FREE],
      },
    ],
  },
  'Compact tension, on pins': COMPACT,
  'Edge-cracked strip, under a force': createStrip([0, 6], 6, computeEdgeFactor(0.3)),
  'Centre-cracked strip, under a force': createStrip([6, 14], 4, computeCentreFactor(0.4)),
};

const MAX_CELL_SIZE = 2.5;

function createProblem(
  { body, crack, h, boundary }: HandbookSpecimen,
  declared: boolean,
  isAdaptive = false,
): Problem {
  const points = crack.map((x): Point => [x, 0]);
  const size = (x: number, y: number): number =>
    Math.min(h + 0.15 * Math.max(Math.abs(y) - 8 * h, crack[1] - 20 - x, 0), MAX_CELL_SIZE);
  const mesh: Mesh = meshOutline({
    ...body,
    size: isAdaptive ? MAX_CELL_SIZE : size,
    ...(declared ? { cracks: [points] } : { slits: { slit: points } }),
  });
  const allNodes = Array.from({ length: mesh.nodeCount }, (_, node) => node);
  const selectNodes = (predicate: PointPredicate): number[] =>
    allNodes.filter((node) => predicate(getNodePoint(mesh, node)[0], getNodePoint(mesh, node)[1]));
  return {
    mesh,
    analysis: 'plane-strain',
    material: PMMA,
    cracks: declared ? [{ points }] : [],
    boundary: boundary(selectNodes),
    adapt: isAdaptive,
  };
}

export function validateHandbookSpecimens(): void {
  const printRow = startTable('The force at which the crack grows, against the handbook', [
    'Specimen',
    'Crack',
    'eigenerosion (2 %)',
    'eigenfracture (2 %)',
    'neural (5 %)',
  ]);
  for (const [name, specimen] of Object.entries(HANDBOOK_SPECIMENS)) {
    for (const declared of [false, true]) {
      const problem = createProblem(specimen, declared);
      const errors = [eigenerosion(), eigenfracture(), neural()].map((model) =>
        checkRelativeError(
          model.name === 'neural' ? 0.05 : 0.02,
          computeOnsetForce(problem, model),
          TOUGHNESS / specimen.K,
        ),
      );
      printRow(name, declared ? 'declared' : 'slit', ...errors);
    }
  }
}

export function validateAdaptivity(): void {
  const printRow = startTable('The same from coarse triangles with "adapt: true", by eigenerosion', [
    'Specimen',
    'Slit (3 %)',
    'Declared (3 %)',
  ]);
  for (const [name, specimen] of Object.entries(HANDBOOK_SPECIMENS)) {
    const onsets = [false, true].map((declared) =>
      computeOnsetForce(createProblem(specimen, declared, true), eigenerosion()),
    );
    printRow(name, ...onsets.map((onset) => checkRelativeError(0.03, onset, TOUGHNESS / specimen.K)));
  }
}

/** Each state along the path is compared with the handbook's force for the crack's length there. */
export function validateCompactTension(): void {
  const printRow = startTable('Compact tension from a/W = 0.5 to 0.8, by eigenerosion', [
    'Crack',
    'Minimum error in force (3 %)',
    'Maximum (3 %)',
    'Dissipated over released (2 %)',
  ]);
  for (const declared of [false, true]) {
    const simulation = new Simulation(createProblem(COMPACT, declared), eigenerosion());
    const errors: number[] = [];
    let balance = NaN;
    for (let a = 25; a <= 40;) {
      const { boundary, fracture, work, elastic } = simulation.step({ follow: 100 });
      a = simulation.tips()[0].position[0];
      errors.push((boundary[1].force[1] * computeCompactK(a)) / TOUGHNESS - 1);
      balance = (fracture - simulation.initialFracture) / (work - elastic);
    }
    const bounds = [Math.min(...errors), Math.max(...errors)].map((error) =>
      createCheckedCell(formatPercent(error), Math.abs(error) <= 0.03),
    );
    printRow(declared ? 'declared' : 'slit', ...bounds, checkRelativeError(0.02, balance, 1));
  }
}
