import {
  EnergyRelease,
  type Body,
  type CrackedLaw,
  type Eigendeformation,
  type Equilibrium,
  type Outcome,
} from '@eigenfracture/core';
import { coarseCells, locking, nucleation, overlap, warnIfTooLong } from './cautions.js';
import type { CrackCost } from './cost/cost.js';
import { epsilonFromMesh, epsilonFromStrength, strengthAt } from './crack/epsilon.js';
import { ErodedCells } from './crack/eroded-cells.js';
import { restoreCells, SAVED_VERSION, saveCells } from './crack/saved.js';
import { GriffithGrowth } from './growth/griffith.js';
import { Overshoot } from './growth/overshoot.js';
import { tipZone } from './growth/pacing.js';
import { storedEnergyGrowth } from './growth/stored-energy.js';

/** With `adapt: true`, cells are no larger than ε over this. */
const CELLS_IN_EPSILON = 4;

export interface ErosionOptions {
  /** The length over which the cost is spread. By default from the strength, or else √(hL/π) from the mesh. */
  readonly epsilon?: number;
  readonly growth: 'energy' | 'stored-energy' | 'none';
  /** Makes the cost of a crack, once ε is known. */
  readonly cost: (epsilon: number) => CrackCost;
  /** What an eroded cell still carries; by default nothing. */
  readonly crackedLaw?: CrackedLaw;
  /** With a cracked law: whether grown cracks close by contact instead, as declared ones do. */
  readonly contact?: boolean;
}

/** The state of a model whose cells break whole, for any cost of a crack. */
export function startErosion(body: Body, options: ErosionOptions): Eigendeformation {
  const { growth, crackedLaw, contact } = options;
  const fromStrength = options.epsilon === undefined ? epsilonFromStrength(body) : undefined;
  const chosen = options.epsilon ?? fromStrength;
  const epsilon = Number(body.adaptation?.settings?.epsilon ?? chosen ?? epsilonFromMesh(body));
  if (chosen) warnIfTooLong(body, epsilon, fromStrength ? ", from the material's strength" : '');
  const eroded = new ErodedCells(body, options.cost(epsilon), epsilon);

  let cautions = contact ? [] : [crackedLaw ? locking(body) : overlap];
  if (growth !== 'none') cautions.push(coarseCells(), ...(chosen ? [] : [nucleation(eroded)]));
  const heeded = <Result extends Outcome>(outcome: Result, equilibrium: Equilibrium): Result => {
    cautions = cautions.filter((caution) => {
      const warning = caution(eroded, outcome.status === 'converged' ? equilibrium : undefined);
      if (warning) body.warn(warning);
      return !warning;
    });
    return outcome;
  };

  const release = once(() => new EnergyRelease(eroded.crack, { hasContact: crackedLaw !== undefined }));
  const strengthOf = (cell: number): number =>
    (fromStrength && body.material(cell).strength) || strengthAt(body, cell, epsilon);
  const overshoot = new Overshoot(eroded);
  const griffith = once(() => new GriffithGrowth(eroded, release(), strengthOf, overshoot));
  const storedEnergy = once(() => storedEnergyGrowth(eroded));
  const rules: Record<typeof growth, (equilibrium: Equilibrium) => Outcome> = {
    energy: (equilibrium) => griffith().minimise(equilibrium),
    'stored-energy': (equilibrium) => storedEnergy()(equilibrium),
    none: (equilibrium) => ({ status: equilibrium.solve(), iterations: 1 }),
  };
  const damage = once(() => new Float64Array(body.mesh.cellCount));
  return {
    get integrity() {
      return eroded.integrity;
    },
    crackedLaw,
    ...(contact && { cuts: () => eroded.cuts() }),
    settings: { epsilon },
    fractureEnergy: () => eroded.cost.energy(),
    minimise: (equilibrium) => heeded(rules[growth](equilibrium), equilibrium),
    ...(growth === 'energy' && {
      advanceCrack: (equilibrium, target) => heeded(griffith().advanceTo(equilibrium, target), equilibrium),
    }),
    // Cells that erode one by one form no surface, so the engine finds the crack from their damage.
    ...(growth !== 'stored-energy' && { energyRelease: release }),
    savedVersion: SAVED_VERSION,
    save: () => ({ ...saveCells(eroded), ...overshoot.save() }),
    restore(saved, version) {
      restoreCells(eroded, saved, version);
      overshoot.restore(saved);
    },
    // Eroded cells are fine, and fine cells keep their numbers.
    transfer: (saved) => restoreCells(eroded, saved),
    indicator: () => [
      { cells: eroded.grown.map(({ cell }) => cell) },
      tipZone(eroded),
      ...(growth === 'energy' ? griffith().pacing.awaited : []),
    ],
    cellSize: chosen && Math.min(chosen / CELLS_IN_EPSILON, body.adaptation?.size ?? Infinity),
    damage() {
      const values = damage().fill(0);
      for (const cell of eroded.cells) values[cell] = 1;
      return { location: 'cells', values };
    },
  };
}

/** Makes a value on first use, as a model may be started only to price its cracks. */
function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
