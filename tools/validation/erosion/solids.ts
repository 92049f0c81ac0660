// The eroding models in 3D, against sharp cracks.
import { getBoundingBox, createMesh, type Model, type Problem } from '@eigenfracture/core';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { neural } from '@eigenfracture/model-neural';
import { getGriffithOnset } from './compliance.ts';
import { MATERIAL, createPennyCrack, createQuarterMesh, RADIUS, type Shape } from '../penny/cube.ts';
import { extrudeProblem } from './extrude.ts';
import { HALF_NOTCHED, MESHES } from './sharp-crack.ts';
import { computeOnsetForce, simulate, createLoadSteps } from './simulate.ts';
import { listCells, createSquareGrid } from './meshes.ts';
import { createProblem, STEEL } from './specimen.ts';
import { createCheckedCell, formatPercent, startTable, checkRelativeError } from '../table.ts';

const MODELS = [eigenerosion(), neural()];
const [CELLS, LAYERS, PENNY_CELLS] = [80, 4, 16];

/** A row of cells is missing in place of the slit. */
function createSlottedProblem(n: number): Problem {
  const grid = createSquareGrid(n);
  const mesh = createMesh({
    dimension: 2,
    coordinates: grid.coordinates,
    cells: listCells(grid).toSpliced((n * n) / 2, n / 2),
  });
  return createProblem(HALF_NOTCHED, mesh);
}

export function validateSlabs(): void {
  const { t, force } = getGriffithOnset(HALF_NOTCHED);
  const printRow = startTable('The notched square as a slab in plane strain', [
    'Mesh',
    'Model',
    'Peak force (3 %; neural 5 %)',
    'Energy added (5 %)',
    'Separated',
    'Maximum distance from the plane',
  ]);
  const printResults = (
    name: string,
    problem: Problem,
    steps: readonly number[],
    thickness: number,
  ): void => {
    for (const model of MODELS) {
      const { peak, addedEnergy, isSeparated, path, epsilon } = simulate(problem, model, steps);
      const maxDeviation = path.reduce((maximum, [, y]) => Math.max(maximum, Math.abs(y - 0.5)), 0);
      const errors = [
        checkRelativeError(model.name === 'neural' ? 0.05 : 0.03, peak / thickness, force),
        checkRelativeError(0.05, addedEnergy / thickness, STEEL.Gc / 2),
      ];
      printRow(
        name,
        model.name,
        ...errors,
        createCheckedCell(isSeparated ? 'yes' : 'no', isSeparated),
        `${(maxDeviation / epsilon).toFixed(2)} ε`,
      );
    }
  };
  const planes = {
    grid: MESHES.grid(HALF_NOTCHED, CELLS),
    'slit cubes': MESHES['slit squares'](HALF_NOTCHED, CELLS),
    'slit tetrahedra': MESHES['slit triangles'](HALF_NOTCHED, CELLS),
    'slot one cube wide': createSlottedProblem(CELLS),
  };
  for (const [name, plane] of Object.entries(planes)) {
    printResults(name, extrudeProblem(plane, LAYERS / CELLS, LAYERS), createLoadSteps(t), LAYERS / CELLS);
  }
}

/** The stress at which a penny starts to grow, over Sneddon's. */
function computePennyOnset(shape: Shape, control: string, model: Model): number {
  const { E, nu, Gc } = MATERIAL;
  const sneddon = Math.sqrt((Math.PI * E * Gc) / (4 * (1 - nu ** 2) * RADIUS));
  const mesh = createQuarterMesh(shape, PENNY_CELLS);
  const getGroupNodes = (name: string): Int32Array =>
    mesh.groups.find((group) => group.name === name)?.nodes ?? new Int32Array();
  const top = getBoundingBox(mesh).to[2];
  const createRamp = (scale: number) => (_x: number, _y: number, _z: number, t: number) => scale * t;
  const grip =
    control === 'force'
      ? { traction: [0, 0, createRamp(1)] }
      : { displacement: [undefined, undefined, createRamp((2 * top) / E)] };
  const boundary = [
    { name: 'base', nodes: getGroupNodes('back'), displacement: [undefined, undefined, 0] },
    { name: 'grip', nodes: getGroupNodes('front'), ...grip },
    { name: 'left', nodes: getGroupNodes('left'), displacement: [0] },
    { name: 'bottom', nodes: getGroupNodes('bottom'), displacement: [undefined, 0] },
  ];
  const problem: Problem = {
    mesh,
    analysis: 'solid',
    material: MATERIAL,
    cracks: [createPennyCrack()],
    boundary,
  };
  return computeOnsetForce(problem, model) / getBoundingBox(mesh).to[0] ** 2 / sneddon;
}

export function validatePennyCracks(): void {
  const printRow = startTable(`A penny-shaped crack of ${PENNY_CELLS} cells: its onset against Sneddon's`, [
    'Mesh',
    'Control',
    'eigenerosion (4 %)',
    'neural',
  ]);
  for (const shape of ['grid', 'tetrahedra'] as const) {
    for (const control of ['displacement', 'force']) {
      const [eroded, smoothed] = MODELS.map((model) => computePennyOnset(shape, control, model));
      printRow(shape, control, checkRelativeError(0.04, eroded, 1), formatPercent(smoothed - 1));
    }
  }
}
