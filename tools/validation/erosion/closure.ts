// Eigenfracture, loaded in tension until it cracks, and then in compression until the crack closes.
import { Simulation, type Problem, type StepResult } from '@eigenfracture/core';
import { eigenfracture } from '@eigenfracture/model-eigenfracture';
import { getGriffithOnset } from './compliance.ts';
import { HALF_NOTCHED, MESHES } from './sharp-crack.ts';
import { simulate, createLoadSteps } from './simulate.ts';
import { createCheckedCell, formatPercent, startTable } from '../table.ts';

/** The specimen is pulled to this multiple of the sharp crack's critical displacement. */
const MAX_LOAD_FACTOR = 1.4;

export function validateClosure(): void {
  const { t, force } = getGriffithOnset(HALF_NOTCHED);
  const problems = Object.entries(MESHES).map(([name, createMeshedProblem]): [string, Problem] => [
    `${name}, h = 1/100`,
    createMeshedProblem(HALF_NOTCHED, 100),
  ]);
  const columns = [
    'Mesh',
    '`eigenstrain`',
    'Peak force',
    'Stiffness when open',
    'Stiffness when closed (90 %)',
  ];
  const printRow = startTable('Eigenfracture', columns);
  const steps = [...createLoadSteps(t, 0.01).filter((load) => load < MAX_LOAD_FACTOR * t), -t];
  const getStiffness = (step: StepResult): number => step.boundary[1].force[1] / step.t;
  const formatMagnitude = (value: number): string => `${Math.abs(100 * value).toFixed(1)} %`;
  for (const [name, problem] of problems) {
    // A meshed notch has no cells to close, so it stays in the intact specimen.
    const intact = new Simulation({ ...problem, cracks: [] }, eigenfracture({ growth: 'none' })).step(-t);
    for (const eigenstrain of ['opening', 'contact'] as const) {
      const { history, peak } = simulate(problem, eigenfracture({ eigenstrain }), steps, {
        continueAfterSeparation: true,
      });
      const [open, closed] = history.slice(-2).map((step) => getStiffness(step) / getStiffness(intact));
      printRow(
        name,
        eigenstrain,
        formatPercent(peak / force - 1),
        formatMagnitude(open),
        createCheckedCell(formatMagnitude(closed), closed >= 0.9),
      );
    }
  }
}
