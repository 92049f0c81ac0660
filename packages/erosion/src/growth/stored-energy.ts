import {
  getCellSize,
  getCellCentre,
  getMaxPrincipalStress,
  getSignedDistances,
  getSliceSection,
  computeCellState,
  type Equilibrium,
  type Outcome,
  type Slice,
} from '@eigenfracture/core';
import type { ErodedCells } from '../crack/eroded-cells.js';
import { ranked } from './ranking.js';
import { Trials } from './trials.js';

/** This many cells are priced, those that store most over Gc·h. */
const MOST_PRICED = 200;

/** Erodes the dilated cells whose own stored energy exceeds their cost, the greatest excess first. */
export function storedEnergyGrowth(eroded: ErodedCells): (equilibrium: Equilibrium) => Outcome {
  const { body, cost, epsilon, integrity } = eroded;
  const { mesh, measures, volumes } = body;
  const density = new Float64Array(mesh.cellCount);
  // A cell beside a band costs at least about Gc/2ε times its own measure, and any other cell more.
  const least = measures.map(
    (measure, cell) => body.material(cell).Gc / (8 * (epsilon + getCellSize(mesh, cell, measure))),
  );

  const gainful = (equilibrium: Equilibrium): Slice[] => {
    equilibrium.drivingEnergy(density);
    const candidates: Slice[] = [];
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (density[cell] <= least[cell] || integrity[cell] === 0) continue;
      const { stress } = computeCellState(body, equilibrium, cell);
      if (stress[0] + stress[4] + stress[8] <= 0) continue;
      const normal = getMaxPrincipalStress(stress, mesh.dimension).axis;
      const levelSet = getSignedDistances(mesh, cell, getCellCentre(mesh, cell), normal);
      candidates.push({ cell, crack: -1 - cell, levelSet });
    }
    const priced = ranked(candidates, ({ cell }) => density[cell] / least[cell])
      .slice(0, MOST_PRICED)
      .map((slice) => ({
        slice,
        excess:
          volumes[slice.cell] * density[slice.cell] - cost.increase(slice.cell, getSliceSection(mesh, slice)),
      }))
      .filter(({ excess }) => excess > 0);
    return ranked(priced, ({ excess }) => excess).map(({ slice }) => slice);
  };

  return (equilibrium) => {
    const trials = new Trials(eroded, equilibrium);
    const erodes = (slice: Slice): boolean => trials.isSolved && trials.attempt([slice]) > 1;
    while (trials.isSolved && gainful(equilibrium).some(erodes));
    return trials.outcome;
  };
}
