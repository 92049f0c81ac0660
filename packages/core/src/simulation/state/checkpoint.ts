import { InputError } from '../../base/errors.js';
import type { SerializedState } from '../../fem/model.js';
import type { DiscreteProblem } from '../discrete-problem.js';
import type { RecordedEnergies } from '../engine.js';
import { WorkIntegral } from '../work.js';
import { addPrefix, MODEL_PREFIX, selectPrefix } from './prefix.js';
import { ReplayLog } from './replay-log.js';

/** The names of the arrays are part of the checkpoint format. */
export function saveState(discrete: DiscreteProblem): SerializedState | undefined {
  const { solvedLoad, work, state } = discrete;
  if (solvedLoad === undefined || !work.last || !state.save || !state.restore) return undefined;
  return {
    step: Float64Array.of(solvedLoad, work.total),
    modelVersion: Float64Array.of(state.savedVersion ?? 1),
    prices: Float64Array.of(discrete.initialFracture, discrete.fractureOffset),
    forces: work.last.forces.slice(),
    ...discrete.equilibrium.save(),
    ...discrete.tipLog.save(),
    ...addPrefix(MODEL_PREFIX, state.save()),
    ...discrete.replayLog?.serialize(),
  };
}

export function restoreState(
  discrete: DiscreteProblem,
  saved: SerializedState,
  recorded?: RecordedEnergies,
): void {
  const { state, model, equilibrium } = discrete;
  if (!state.restore) throw new InputError(`The model ${model.name} cannot restore a saved state.`);
  if (discrete.hasStepped) throw new InputError('Only a simulation that has taken no step can be restored.');
  if (saved.displacement?.length !== equilibrium.displacement.length)
    throw new InputError('The saved state belongs to another mesh.');
  const version = saved.modelVersion?.[0] ?? 1;
  if (version > (state.savedVersion ?? 1))
    throw new InputError(`The state was saved by a newer release of the model ${model.name}. Upgrade it.`);

  const [t, totalWork] = saved.step;
  // A replay would not reproduce the state of another release.
  const replayLog = (discrete.replayLog = recorded ? undefined : ReplayLog.deserialize(saved));
  const initialState = replayLog?.getInitialState() ?? saved;
  state.restore(selectPrefix(MODEL_PREFIX, initialState) ?? {}, version);
  equilibrium.restore(initialState, replayLog ? initialState.t[0] : t);
  if (replayLog) replaySteps(discrete, replayLog.loads);

  const [initialFracture, fractureOffset] = saved.prices ?? [discrete.initialFracture, 0];
  discrete.initialFracture = recorded?.initialFracture ?? initialFracture;
  discrete.fractureOffset = recorded ? recorded.fracture - state.fractureEnergy() : fractureOffset;
  discrete.isLoaded = true;
  discrete.solvedLoad = t;
  discrete.tipLog.restore(saved);
  discrete.diagnostics.restore(saved.displacement);
  discrete.work = new WorkIntegral(totalWork, {
    displacement: equilibrium.getGeneralisedDisplacement().slice(),
    forces: saved.forces.slice(),
  });
}

function replaySteps({ specimen, equilibrium, state }: DiscreteProblem, loads: readonly number[]): void {
  specimen.solvers.resetHistory();
  for (const t of loads) {
    equilibrium.setLoad(t);
    state.minimise(equilibrium);
  }
}
