import { gridMesh, InputError, type Boundary, type Problem } from '@eigenfracture/core';
import type { Panel } from './study.js';
import { criticalGc, exactElasticPotential, westergaard, type ExactField } from './westergaard.js';

export const PAPER_PANEL: Panel = { E: 1e6, nu: 0.25, sigma: 10, crackLength: 0.403125, size: 5 };
export const PAPER_MESHES: readonly number[] = [50, 100, 200, 400, 800];

/** Whether a model holds the crack in a row of cells, or on a line of nodes. */
export type CrackPlacement = 'cells' | 'nodes';

/** The panel on one mesh, as an ordinary problem. */
export interface MeshedPanel {
  readonly problem: Problem;
  /** On this very square, which may be shifted. */
  readonly exactElasticPotential: number;
}

/** A crack that is a whole number of cells long must not gain a cell from rounding. */
const ROUNDING = 1e-9;

/** ⌈2a/h⌉ */
export function cellsInCrack(crackLength: number, h: number): number {
  return Math.ceil(crackLength / h - ROUNDING);
}

export function checkPanel(panel: Panel, meshes: readonly number[]): void {
  const { nu, crackLength, size } = panel;
  for (const key of ['E', 'sigma', 'crackLength', 'size'] as const) {
    if (!(panel[key] > 0 && Number.isFinite(panel[key])))
      throw new InputError(`${key} must be positive, not ${panel[key]}.`);
  }
  if (!(nu > -1 && nu < 0.5))
    throw new InputError(`Poisson's ratio nu must lie above -1 and below 0.5, not at ${nu}.`);
  if (crackLength >= size) {
    throw new InputError(
      `The crack (crackLength ${crackLength}) must be shorter than the panel (size ${size}).`,
    );
  }
  for (const n of meshes) {
    if (!Number.isInteger(n) || n < 1)
      throw new InputError(`A mesh needs a whole number of cells along a side, not ${n}.`);
    if (crackLength / (size / n) < 1 - ROUNDING) {
      throw new InputError(
        `The crack (crackLength ${crackLength}) is shorter than a cell of the ${n} × ${n} mesh (${size / n}). ` +
          `Use meshes of at least ${Math.ceil(size / crackLength - ROUNDING)} cells, or a longer crack.`,
      );
    }
    if (cellsInCrack(crackLength, size / n) > n - 2) {
      throw new InputError(
        `On the ${n} × ${n} mesh the crack (crackLength ${crackLength}) leaves less than a whole cell beyond each tip. ` +
          `Use meshes of at least ${Math.ceil((2 * size) / (size - crackLength) - ROUNDING)} cells, or a shorter crack.`,
      );
    }
  }
}

/**
 * The whole square, loaded by Westergaard's tractions and held by nothing. It is shifted by half a cell where that
 * is needed to centre the crack in a row of cells, or to put it on a line of nodes.
 */
export function meshPanel(panel: Panel, n: number, placement: CrackPlacement): MeshedPanel {
  const { E, nu, size, crackLength } = panel;
  const h = size / n;
  const m = cellsInCrack(crackLength, h);
  const centre = (placement === 'cells' ? [n - m, n - 1] : [0, n]).map((count) => ((count % 2) * h) / 2);
  const mesh = gridMesh({
    from: centre.map((x) => x - size / 2),
    to: centre.map((x) => x + size / 2),
    cells: [n, n],
  });
  const normals: Record<string, number[]> = { left: [-1, 0], right: [1, 0], bottom: [0, -1], top: [0, 1] };
  // The two components of a traction are asked for in turn.
  let last = { x: NaN, y: NaN, field: westergaard(panel, size, size) };
  const stressAt = (x: number, y: number): ExactField => {
    if (x !== last.x || y !== last.y) last = { x, y, field: westergaard(panel, x, y) };
    return last.field;
  };
  const boundary = mesh.groups.map(({ name = '', nodes }): Boundary => {
    const [nx, ny] = normals[name];
    const traction =
      (axis: number) =>
      (x: number, y: number, _z: number, t: number): number => {
        const { xx, yy, xy } = stressAt(x, y);
        return t * (axis === 0 ? xx * nx + xy * ny : xy * nx + yy * ny);
      };
    return { name, nodes, traction: [traction(0), traction(1)] };
  });
  const tip = (placement === 'cells' ? m * h : crackLength) / 2;
  const cracks = [{ points: [-tip, tip].map((x) => [x, 0]) }];
  return {
    problem: { mesh, analysis: 'plane-strain', material: { E, nu, Gc: criticalGc(panel) }, cracks, boundary },
    exactElasticPotential: exactElasticPotential(panel, centre),
  };
}
