// Eigenerosion against sharp cracks, on generated meshes.
import type { Problem } from '@eigenfracture/core';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { griffith } from '@eigenfracture/model-griffith';
import { getGriffithOnset } from './compliance.ts';
import { computeOnsetForce, simulate, createLoadSteps, type SimulationResult } from './simulate.ts';
import { createSlitMesh, createSquareGrid, createRotatedGrid } from './meshes.ts';
import { createProblem, STEEL, type Specimen } from './specimen.ts';
import {
  createCheckedCell,
  formatPercent,
  startTable,
  checkRelativeError,
  type TableCell,
} from '../table.ts';

export const HALF_NOTCHED: Specimen = { slits: [[0, 0.5]] };

export const MESHES = {
  grid: (specimen: Specimen, n: number): Problem => createProblem(specimen, createSquareGrid(n), true),
  'slit squares': (specimen: Specimen, n: number): Problem =>
    createProblem(specimen, createSlitMesh(n, specimen.slits)),
  'slit triangles': (specimen: Specimen, n: number): Problem =>
    createProblem(specimen, createSlitMesh(n, specimen.slits, 20_210_129)),
  'grid at 30°': (specimen: Specimen, n: number): Problem =>
    createProblem(specimen, createRotatedGrid(n, 30), true),
};

const FAILURE_COLUMNS = ['Peak force (2 %)', 'Energy added (2 %)', 'Separated'];

/** @param energy Gc times the ligament's area. Under a force, the step that separates the body has no energy. */
function createFailureCells(result: SimulationResult, force: number, energy?: number): TableCell[] {
  return [
    checkRelativeError(0.02, result.peak, force),
    energy === undefined ? '' : checkRelativeError(0.02, result.addedEnergy, energy),
    createCheckedCell(result.isSeparated ? 'yes' : 'no', result.isSeparated),
  ];
}

const createEdgeNotched = (length: number): Specimen => ({ slits: [[0, length]] });

const SPECIMENS: Record<string, Specimen> = {
  'Notch 0.1': createEdgeNotched(0.1),
  'Notch 0.25': createEdgeNotched(0.25),
  'Notch 0.75': createEdgeNotched(0.75),
  'Notch 0.4, concrete, plane stress': {
    ...createEdgeNotched(0.4),
    material: { E: 3e4, nu: 0.2, Gc: 0.1 },
    analysis: 'plane-stress',
  },
  'Notch 0.6, ν = 0.42': { ...createEdgeNotched(0.6), material: { E: 3e9, nu: 0.42, Gc: 400 } },
  'Centre crack 0.4': { slits: [[0.3, 0.7]] },
  'Two notches 0.25': {
    slits: [
      [0, 0.25],
      [0.75, 1],
    ],
  },
  'Notch 0.4, under a force': { ...createEdgeNotched(0.4), control: 'force' },
};

export function validateSquareSpecimens(): void {
  const printRow = startTable('Other specimens, h = 1/200', [
    'Specimen',
    'Sharp-crack force',
    'Mesh',
    ...FAILURE_COLUMNS,
  ]);
  for (const [name, specimen] of Object.entries(SPECIMENS)) {
    const { t, force } = getGriffithOnset(specimen);
    const ligament = specimen.slits.reduce((remainder, [from, to]) => remainder - (to - from), 1);
    const energy = specimen.control === 'force' ? undefined : (specimen.material ?? STEEL).Gc * ligament;
    for (const mesh of ['grid', 'slit triangles'] as const) {
      const result = simulate(MESHES[mesh](specimen, 200), eigenerosion(), createLoadSteps(t));
      const entries = createFailureCells(result, force, energy);
      // Cracks that approach each other deflect and coalesce in a T, so their length is not the ligament's.
      const coalescenceCells = [
        entries[0],
        '',
        createCheckedCell(result.isSeparated ? 'separated' : 'no', result.isSeparated),
      ];
      printRow(name, force.toPrecision(4), mesh, ...(specimen.slits.length > 1 ? coalescenceCells : entries));
    }
  }
}

export function validateRefinement(): void {
  const sizes = [40, 80, 160];
  // A declared crack's error scatters by more than half its mean, so a few meshes show no rate.
  const seeds = [11, 2_021, 30_011, 400_009, ...Array.from({ length: 8 }, (_, k) => 1_000_003 * (k + 1))];
  const specimen = SPECIMENS['Notch 0.4, under a force'];
  // The clamp makes this crack kink, which the compliance method leaves out.
  const force = computeOnsetForce(MESHES['slit squares'](specimen, 40), griffith());
  const printRow = startTable(
    'A notch of 0.4 under a force: mean size of the error on twelve meshes of random triangles',
    [
      'Crack',
      ...sizes.map((n) => `h = 1/${n}${n === 160 ? ' (1.5 %)' : ''}`),
      'Rate',
      'Worst at 1/40, 1/80 and 1/160',
    ],
  );
  for (const declared of [false, true]) {
    const errors = sizes.map((n) =>
      seeds.map((seed) => {
        const mesh = createSlitMesh(n, declared ? [] : specimen.slits, seed);
        return Math.abs(
          computeOnsetForce(createProblem(specimen, mesh, declared), eigenerosion()) / force - 1,
        );
      }),
    );
    const means = errors.map((level) => level.reduce((sum, error) => sum + error) / seeds.length);
    const rate = Math.log(means[0] / means[2]) / Math.log(sizes[2] / sizes[0]);
    const formatError = (error: number): string => formatPercent(error, 2).slice(1);
    printRow(
      declared ? 'declared' : 'slit',
      ...means.map((mean, k) => createCheckedCell(formatError(mean), k < 2 || mean < 0.015)),
      createCheckedCell(rate.toFixed(2), rate >= 0.8),
      errors.map((level) => formatError(Math.max(...level))).join(', '),
    );
  }
}

export function validateRotatedGrids(): void {
  const printRow = startTable('Rotated grids, h = 1/200', [
    'Angle',
    'Peak against 0° (2 %)',
    'Energy added (2 %)',
    'Maximum distance from the line (ε)',
  ]);
  const steps = createLoadSteps(getGriffithOnset(HALF_NOTCHED).t);
  const aligned = simulate(MESHES.grid(HALF_NOTCHED, 200), eigenerosion(), steps);
  for (const degrees of [10, 20, 30, 45]) {
    const result = simulate(
      createProblem(HALF_NOTCHED, createRotatedGrid(200, degrees), true),
      eigenerosion(),
      steps,
    );
    const maxDeviation = Math.max(...result.path.map(([, y]) => Math.abs(y - 0.5))) / result.epsilon;
    const energy = checkRelativeError(0.02, result.addedEnergy, STEEL.Gc / 2);
    printRow(
      `${degrees}°`,
      checkRelativeError(0.02, result.peak, aligned.peak),
      energy,
      createCheckedCell(`${maxDeviation.toFixed(2)} ε`, maxDeviation <= 1),
    );
  }
}

export function compareModelOptions(): void {
  const meshes = ['grid', 'slit triangles', 'grid at 30°'] as const;
  const printRow = startTable('Peak force over the sharp crack’s with other options, h = 1/100', [
    'Options',
    ...meshes,
  ]);
  const { t, force } = getGriffithOnset(HALF_NOTCHED);
  const variants = [
    {},
    { widthCorrection: false },
    { neighbourhood: false },
    { growth: 'stored-energy' },
    { growth: 'stored-energy', widthCorrection: false },
    { growth: 'stored-energy', neighbourhood: false },
  ] as const;
  for (const options of variants) {
    const peaks = meshes.map(
      (mesh) =>
        simulate(MESHES[mesh](HALF_NOTCHED, 100), eigenerosion(options), createLoadSteps(t, 0.005)).peak,
    );
    const label = Object.entries(options).map(([key, value]) => `\`${key}: ${value}\``);
    printRow(label.join(', ') || 'default', ...peaks.map((peak) => (peak / force).toFixed(2)));
  }
}
