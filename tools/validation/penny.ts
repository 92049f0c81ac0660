// A declared penny-shaped crack's energy release and area, against Sneddon's: node tools/validation/penny.ts [N…]
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { neural } from '@eigenfracture/model-neural';
import { formatPercent, startTable } from './table.ts';
import { measureCrackArea } from './penny/area.ts';
import { createCubeMesh, RADIUS, type Shape } from './penny/cube.ts';
import { computeCutCellArea, EXACT_RELEASE, computeReleasedEnergy } from './penny/energy-release.ts';

const cellCounts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [16, 32, 64];
if (
  cellCounts.length < 2 ||
  !cellCounts.every((n, k) => Number.isInteger(n) && n > (cellCounts[k - 1] ?? 3))
) {
  console.error('Expected at least two cell counts per side: increasing integers of 4 or more.');
  process.exit(2);
}

/** Ratios to the exact value, keyed by quantity. */
function computeRatios(shape: Shape, n: number): Record<string, number> {
  const mesh = createCubeMesh(shape, n);
  const release = computeReleasedEnergy(mesh) / EXACT_RELEASE;
  return {
    'Energy released': release,
    'The same, against a disc as large as the cut cells': release / computeCutCellArea(mesh, n) ** 1.5,
    'Area by eigenerosion': measureCrackArea(mesh, eigenerosion({ growth: 'none' })),
    'Area by neural': measureCrackArea(mesh, neural({ growth: 'none' })),
  };
}

const printRow = startTable("A penny's energy and area", [
  'Mesh',
  'Error in',
  ...cellCounts.map((n) => `a = ${(RADIUS * n) / 2}h`),
  'Rate',
]);
for (const shape of ['grid', 'tetrahedra'] satisfies Shape[]) {
  const ratios = cellCounts.map((n) => computeRatios(shape, n));
  for (const name of Object.keys(ratios[0])) {
    const errors = ratios.map((ratio) => ratio[name] - 1);
    const last = cellCounts.length - 1;
    const rate = Math.log(Math.abs(errors[0] / errors[last])) / Math.log(cellCounts[last] / cellCounts[0]);
    printRow(shape, name, ...errors.map((error) => formatPercent(error)), rate.toFixed(2));
  }
}
