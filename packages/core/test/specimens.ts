import { z } from 'zod';
import {
  createMesh,
  defineModel,
  gridMesh,
  isotropicLaw,
  nodesOfCell,
  getNodeCoordinates,
} from '../src/index.js';
import type { CrackedLaw, Equilibrium, Mesh } from '../src/index.js';

export const material = { E: 200, nu: 0.3, Gc: 1 };

/** Uniform numbers in [0, 1). */
export function seeded(seed: number) {
  return () => (seed = (seed * 16807 + 11) % 2147483647) / 2147483647;
}

const TRIANGLES = [
  [0, 1, 2],
  [0, 2, 3],
];
const TETRAHEDRA = [1, 2, 3, 7, 4, 5].map((a, i, ring) => [0, a, ring[(i + 1) % 6], 6]);

export const SHAPES = [
  'grid',
  'quadrilaterals',
  'triangles',
  'mixed',
  'grid 3D',
  'hexahedra',
  'tetrahedra',
] as const;
export type Shape = (typeof SHAPES)[number];
export const PLANE_SHAPES = SHAPES.slice(0, 4);

/** The unit square or cube. Unless it is a grid, its inner nodes are moved at random by `jitter` cells. */
export function unitMesh(shape: Shape, n: number, jitter = 0.3): Mesh {
  const dimension = SHAPES.indexOf(shape) < 4 ? 2 : 3;
  const all = (value: number) => Array(dimension).fill(value);
  const grid = gridMesh({ from: all(0), to: all(1), cells: all(n) });
  if (shape.startsWith('grid')) return grid;
  const random = seeded(n);
  const coordinates = grid.coordinates.map((x) => (x > 0 && x < 1 ? x + (jitter * (random() - 0.5)) / n : x));
  const cells = Array.from({ length: grid.cellCount }).flatMap((_, cell) => {
    const nodes = [...nodesOfCell(grid, cell)];
    const split = shape === 'triangles' || shape === 'tetrahedra' || (shape === 'mixed' && cell % 3 === 0);
    return split
      ? (dimension === 2 ? TRIANGLES : TETRAHEDRA).map((part) => part.map((a) => nodes[a]))
      : [nodes];
  });
  return createMesh({ dimension, coordinates, cells });
}

export const analysisOf = (mesh: Mesh) => (mesh.dimension === 2 ? 'plane-strain' : 'solid');

export function nodesWhere(mesh: Mesh, test: (position: number[]) => boolean) {
  return Array.from({ length: mesh.nodeCount }, (_, node) => node).filter((node) =>
    test(getNodeCoordinates(mesh, node)),
  );
}

export const side = (mesh: Mesh, axis: number, value: number) => nodesWhere(mesh, (x) => x[axis] === value);
export const outline = (mesh: Mesh) => nodesWhere(mesh, (x) => x.some((value) => value === 0 || value === 1));

/** Only compressive principal strains store energy. */
export const closing = isotropicLaw((principal, _lambda, mu, stress, tangent) => {
  tangent.fill(0);
  return principal.reduce((energy, strain, k) => {
    tangent[4 * k] = strain <= 0 ? 2 * mu : 0;
    stress[k] = tangent[4 * k] * strain;
    return energy + (stress[k] * strain) / 2;
  }, 0);
});

interface Frozen {
  /** By the index of a cell, or of a point if `order` is given. Declared cracks are void otherwise. */
  integrity?: (index: number) => number;
  order?: 2 | 3;
  crackedLaw?: CrackedLaw;
  inspect?: (equilibrium: Equilibrium, integrity: Float64Array) => void;
}

/** A model whose eigendeformation never changes. */
export function frozen({ integrity: given, order, crackedLaw, inspect }: Frozen = {}) {
  return defineModel({
    name: 'frozen',
    summary: '',
    options: z.object({}),
    start(body) {
      const quadrature = order && body.quadrature(order);
      const integrity = Float64Array.from(
        { length: quadrature?.size ?? body.mesh.cellCount },
        (_, i) => given?.(i) ?? 1,
      );
      if (!given) for (const cell of body.crackedCells) integrity[cell] = 0;
      return {
        integrity,
        quadrature,
        crackedLaw,
        fractureEnergy: () => 0,
        damage: () => ({ location: 'cells', values: new Float64Array(body.mesh.cellCount) }),
        minimise(equilibrium) {
          const status = equilibrium.solve();
          inspect?.(equilibrium, integrity);
          return { status, iterations: 1 };
        },
      };
    },
  })();
}
