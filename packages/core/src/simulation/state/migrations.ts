import type { SerializedState } from '../../fem/model.js';

/** The arrays that release 1.1 stored under another name. */
const RENAMED_ARRAYS = new Map([
  ['pathStride', 'driver.path.loadScale'],
  ['pathOrigin', 'driver.path.initialEnergy'],
  ['pathEnergies', 'driver.path.energies'],
  ['pathForces', 'driver.path.forces'],
]);

export function migrateState(saved: SerializedState): SerializedState {
  return Object.fromEntries(
    Object.entries(saved).map(([name, values]) => [RENAMED_ARRAYS.get(name) ?? name, values]),
  );
}
