import type { FieldTransfer } from '../../fem/adaptation.js';
import type { SerializedState } from '../../fem/model.js';
import { carryOver } from '../../mesh/refinement/transfer.js';
import type { DiscreteProblem } from '../discrete-problem.js';
import { addPrefix, MODEL_PREFIX, selectPrefix } from '../state/prefix.js';
import { WorkIntegral } from '../work.js';

/** The allowed change of Eⁱ between two meshes, relative to the sum of Eⁱ and the work. */
const ENERGY_JUMP_TOLERANCE = 0.01;

/** The state to transfer to a finer mesh. It may be taken before the first step, or during a step. */
export function createSnapshot(discrete: DiscreteProblem): SerializedState {
  const { equilibrium, state, specimen, work } = discrete;
  return {
    step: Float64Array.of(equilibrium.t, work.total),
    energies: Float64Array.of(discrete.initialFracture, discrete.fractureOffset, state.fractureEnergy()),
    ...(discrete.isLoaded && equilibrium.save()),
    ...work.createSnapshot(equilibrium.displacement.length, specimen.volumes),
    ...discrete.tipLog.save(),
    ...addPrefix(MODEL_PREFIX, state.save?.()),
  };
}

/** Transfers a snapshot from a coarser mesh. A step must follow. */
export function applySnapshot(discrete: DiscreteProblem, snapshot: SerializedState): void {
  const { state, specimen, equilibrium } = discrete;
  const { mesh } = specimen;
  const transferField: FieldTransfer = (...parameters) => carryOver(mesh, ...parameters);
  const [t, totalWork] = snapshot.step;
  state.transfer?.(selectPrefix(MODEL_PREFIX, snapshot) ?? {}, transferField);

  // A sum over cells changes in its last digits, which must not count as dissipation.
  const [initialFracture, fractureOffset, previousEnergy] = snapshot.energies;
  const jump = state.fractureEnergy() - previousEnergy;
  discrete.initialFracture = initialFracture;
  discrete.fractureOffset = fractureOffset - jump;
  if (Math.abs(jump) > ENERGY_JUMP_TOLERANCE * (previousEnergy + Math.abs(totalWork))) {
    specimen.warn(
      `The fracture energy of the model ${discrete.model.name} changes by more than ${100 * ENERGY_JUMP_TOLERANCE} % ` +
        'on a finer mesh. The change is excluded from the results. Check its "transfer".',
    );
  }
  discrete.tipLog.restore(snapshot);
  discrete.work = WorkIntegral.fromSnapshot(totalWork, snapshot, specimen);
  if (snapshot.lastDisplacement) discrete.diagnostics.restore(snapshot.lastDisplacement);
  if (!snapshot.displacement) return;
  const displacement = transferField('nodes', snapshot.displacement, mesh.dimension);
  equilibrium.restore({ displacement, solver: snapshot.solver }, t);
  discrete.isLoaded = true;
}
