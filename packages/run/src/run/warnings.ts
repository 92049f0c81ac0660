import {
  getBoundingBox,
  cellMeasures,
  getCellCentre,
  inspectMesh,
  type MaterialField,
  type Mesh,
  type Problem,
  type StepResult,
  type Warn,
} from '@eigenfracture/core';
import { loadCurves, type RecordedCrack } from '@eigenfracture/report';
import { formatNumber } from '../format.js';

/** From metre-sized cells of rock or ice to the finest meshes of metals and polymers. */
const PLAUSIBLE_STRAIN = { min: 1e-5, max: 0.3 };
const SAMPLE_COUNT = 101;
/** Its multiples distribute the samples without aliasing with the rows of a grid. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The side of a square or cube with the cells' mean area or volume. */
export function computeMeanCellSize(mesh: Mesh): number {
  const measure = cellMeasures(mesh).reduce((sum, one) => sum + one, 0);
  return (measure / mesh.cellCount) ** (1 / mesh.dimension);
}

/** E and Gc outside the regions. Of a value that varies, the median of some cells; of an orthotropic material, E2. */
function getTypicalMaterial({ mesh, material, materialFields: fields }: Problem): { E: number; Gc: number } {
  const computeMedian = (field: MaterialField): number => {
    if (typeof field === 'number') return field;
    const cells = Array.from({ length: SAMPLE_COUNT }, (_, i) =>
      Math.floor(((i * GOLDEN_RATIO) % 1) * mesh.cellCount),
    );
    const values = cells
      .map((cell) => (typeof field === 'function' ? field(...getCellCentre(mesh, cell)) : field[cell]))
      .filter((value) => value > 0)
      .sort((a, b) => a - b);
    return values[values.length >> 1] ?? NaN;
  };
  return {
    E: computeMedian(fields?.orthotropic?.E2 ?? material.orthotropic?.E2 ?? fields?.E ?? material.E),
    Gc: computeMedian(fields?.Gc ?? material.Gc),
  };
}

/** A cell of size h breaks at a strain of about √(Gc / E h), which has no unit if the three agree. */
export function checkUnits(problem: Problem, warn: Warn): void {
  const { mesh, regions = [] } = problem;
  const material = getTypicalMaterial(problem);
  const h = computeMeanCellSize(mesh);
  // A region may be made stiff, soft or unbreakable on purpose, so only one with a full material counts.
  const completeMaterials = regions.map((region) => region.material).filter(({ E, Gc }) => E && Gc);
  for (const { E, Gc } of [material, ...completeMaterials.map((values) => ({ ...material, ...values }))]) {
    const strain = Math.sqrt(Gc / (E * h));
    if (!(strain < PLAUSIBLE_STRAIN.min || strain > PLAUSIBLE_STRAIN.max)) continue;
    warn(
      `The units may be mixed. With E = ${formatNumber(E)}, Gc = ${formatNumber(Gc)} and cells of size ` +
        `${formatNumber(h, 2)}, a cell breaks at a strain of about ${formatNumber(strain, 2)}. ` +
        'Consistent sets are m, Pa, J/m²; mm, MPa, N/mm; and mm, GPa, kN/mm.',
    );
    return;
  }
}

/** Whether material that was mostly intact is now broken. A phase field's diffuse damage does not count. */
export function hasNewCrack(before: RecordedCrack['damage'], after: RecordedCrack['damage']): boolean {
  for (let i = 0; i < before.values.length; i++)
    if (before.values[i] < 0.5 && after.values[i] >= 0.9) return true;
  return false;
}

/** Whether the force fell while the displacement rose, as it does in a cohesive zone long before that breaks. */
export function hasSoftened(steps: readonly StepResult[]): boolean {
  const [{ points = [], peak = undefined } = {}] = loadCurves(steps);
  if (!peak) return false;
  return points
    .slice(peak.index)
    .some(({ force, displacement }) => force / peak.force < 0.99 && displacement / peak.displacement > 1);
}

/** A beam 100 times as long as it is deep still has 10⁻⁷ of the stiffness of a block. Less than this is rounding. */
const MIN_RELATIVE_STIFFNESS = 1e-10;

/** A higher load helps only if the body resists the one that it has. */
export function explainAbsentFracture(problem: Problem, steps: readonly StepResult[]): string {
  const { mesh, temperature, thickness = 1 } = problem;
  if (inspectMesh(mesh).some(({ kind }) => kind === 'pieces'))
    return 'Nothing broke. The mesh is in pieces, between which no load passes: if they should be one body, join them first.';
  const { from, to } = getBoundingBox(mesh);
  const depth = mesh.dimension === 2 ? thickness : Math.min(...from.map((low, axis) => to[axis] - low));
  const elastic = steps.reduce((max, step) => Math.max(max, step.elastic), 0);
  const maxDisplacement = steps
    .flatMap(({ boundary }) => boundary)
    .reduce((max, { displacement }) => Math.max(max, Math.hypot(...displacement)), 0);
  if (elastic > MIN_RELATIVE_STIFFNESS * getTypicalMaterial(problem).E * depth * maxDisplacement ** 2) {
    return `Nothing broke by the last step, t = ${steps.at(-1)?.t}. If a crack should grow, raise "to" under "steps", or check Gc.`;
  }
  if (maxDisplacement === 0 && !temperature)
    return 'Nothing broke, as nothing loads the body. Make a displacement or a load depend on t, as in "uy: t".';
  return (
    'Nothing broke, as the body moves without straining, and a higher load would change nothing. ' +
    'Either nothing holds it against the load, or a declared crack cuts right across it.'
  );
}
