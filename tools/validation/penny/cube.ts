// A cube around a penny-shaped crack of radius RADIUS in the plane z = 0.
import { createMesh, gridMesh, type Crack, type Mesh, type Model } from '@eigenfracture/core';

export const RADIUS = 0.5;
export const MATERIAL = { E: 210, nu: 0.3, Gc: 1 };

export type Shape = 'grid' | 'tetrahedra';

/** Six tetrahedra around a hexahedron's diagonal. */
const TETRAHEDRA = [1, 2, 3, 7, 4, 5].map((corner, k, ring) => [0, corner, ring[(k + 1) % 6], 6]);
/** Maximum perturbation of a node along each axis, in cells. */
const JITTER = 0.15;
const POLYGON_VERTEX_COUNT = 128;
/** Number and size ratio of the graded cell layers around the quarter model's fine region. */
const [COARSE_LAYERS, GRADING] = [8, 1.5];

/** A regular polygon with the circle's area. */
export function createPennyCrack(): Crack {
  const angle = (2 * Math.PI) / POLYGON_VERTEX_COUNT;
  const radius = RADIUS * Math.sqrt(angle / Math.sin(angle));
  return {
    points: Array.from({ length: POLYGON_VERTEX_COUNT }, (_, k) => [
      radius * Math.cos(k * angle),
      radius * Math.sin(k * angle),
      0,
    ]),
  };
}

/** A cube of side 2 with a grid's groups. z = 0 bisects a cell layer. Tetrahedra have perturbed interior nodes. */
export function createCubeMesh(shape: Shape, n: number): Mesh {
  const shift = n % 2 === 0 ? 1 / n : 0;
  const grid = gridMesh({ from: [-1, -1, shift - 1], to: [1, 1, shift + 1], cells: [n, n, n] });
  return shape === 'grid' ? grid : remeshGrid(grid, shape, 2 / n, (x) => x);
}

/** The quarter x, y ≥ 0 of a block ten radii wide, with `cells` cells along the radius and a coarse far field. */
export function createQuarterMesh(shape: Shape, cells: number): Mesh {
  const [h, fine] = [RADIUS / cells, [cells + 7, cells + 7, 6.5]];
  const [side, height] = [fine[0] + COARSE_LAYERS, fine[2] + COARSE_LAYERS];
  const grid = gridMesh({ from: [0, 0, -height], to: [side, side, height], cells: [side, side, 2 * height] });
  const gradeCoordinate = (x: number, axis: number): number => {
    const coarseDistance = Math.max(Math.abs(x) - fine[axis], 0);
    return (
      h * (x + Math.sign(x) * ((GRADING * (GRADING ** coarseDistance - 1)) / (GRADING - 1) - coarseDistance))
    );
  };
  return remeshGrid(grid, shape, 1, gradeCoordinate);
}

function remeshGrid(
  grid: Mesh,
  shape: Shape,
  h: number,
  mapCoordinate: (x: number, axis: number) => number,
): Mesh {
  const onSurface = new Uint8Array(grid.nodeCount);
  for (const { nodes } of grid.groups) for (const node of nodes) onSurface[node] = 1;
  let state = 1;
  const nextRandom = (): number => (2 * (state = (state * 48271) % 2147483647)) / 2147483647 - 1;
  const coordinates = grid.coordinates.map((x, i) =>
    mapCoordinate(
      onSurface[Math.floor(i / 3)] || shape === 'grid' ? x : x + h * JITTER * nextRandom(),
      i % 3,
    ),
  );
  const subcells = shape === 'grid' ? [[0, 1, 2, 3, 4, 5, 6, 7]] : TETRAHEDRA;
  const cells = Array.from({ length: grid.cellCount }, (_, cell) =>
    subcells.map((corners) => corners.map((corner) => grid.cellNodes[8 * cell + corner])),
  ).flat();
  const groups = grid.groups.map(({ name, nodes }) => ({ name, nodes }));
  return createMesh({ dimension: 3, coordinates, cells, groups });
}

/** The cells that declared cracks cut are void, and nothing else ever breaks. */
export const fixedCrackModel: Model = {
  name: 'fixed-crack',
  options: {},
  start({ mesh, crackedCells }) {
    const integrity = new Float64Array(mesh.cellCount).fill(1);
    for (const cell of crackedCells) integrity[cell] = 0;
    return {
      integrity,
      fractureEnergy: () => 0,
      minimise: (equilibrium) => ({ status: equilibrium.solve(), iterations: 1 }),
      damage: () => ({ location: 'cells', values: integrity.map((g) => 1 - g) }),
    };
  },
};
