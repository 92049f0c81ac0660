import { getCellCentre, getNodeCoordinates, type Mesh } from '@eigenfracture/core';
import type { Figure } from '../page/figure.js';
import type { DamageField } from './raster.js';
import { planeOf, type View } from './view.js';

const MOST_ROWS = 5000;

/** Where a value of the damage sits: at a node, or amid a cell's nodes. */
export function siteOf(mesh: Mesh, { location }: DamageField, index: number): number[] {
  return location === 'nodes'
    ? getNodeCoordinates(mesh, index)
    : getCellCentre(mesh, index).slice(0, mesh.dimension);
}

/** The damage in view, from the lowest threshold that keeps the page small; nothing if none does. */
export function damageData(
  { mesh, window, cells }: View,
  damage: DamageField,
): Pick<Figure, 'data' | 'dataNote'> {
  const near = new Uint8Array(damage.values.length);
  for (const cell of cells) {
    if (damage.location === 'cells') near[cell] = 1;
    else for (let i = mesh.cellStart[cell]; i < mesh.cellStart[cell + 1]; i++) near[mesh.cellNodes[i]] = 1;
  }
  const plane = planeOf(mesh);
  const inView = (site: number[]): boolean =>
    plane.every((axis, i) => site[axis] >= window.from[i] && site[axis] <= window.to[i]);

  for (const least of [0, 0.01, 0.1, 0.5, 0.9, 0.99]) {
    const chosen: number[] = [];
    for (let i = 0; i < near.length && chosen.length <= MOST_ROWS; i++) {
      if (near[i] && Math.abs(damage.values[i]) >= least) chosen.push(i);
    }
    if (chosen.length > MOST_ROWS) continue;
    const rows = chosen
      .map((i) => [...siteOf(mesh, damage, i), damage.values[i]])
      .filter(inView)
      .map((row) => row.map((value, i) => Number(value.toPrecision(i < mesh.dimension ? 9 : 5))));
    const columns = [...'xyz'.slice(0, mesh.dimension), 'damage'];
    return { data: { columns, rows }, dataNote: least > 0 ? `|damage| ≥ ${least}` : undefined };
  }
  return {};
}
