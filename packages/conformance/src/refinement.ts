import { Simulation, type Eigendeformation, type Model } from '@eigenfracture/core';
import { demand, isNear, shown, type Checks } from './check.js';
import { BREAKING, NOTCHED, plate, solved } from './specimens.js';

const ADAPTING = { cells: 5, size: 0.025, crack: [0, 0.2].map((x) => [x, 0.51]) };
/** Of Eⁱ, and of any value of the damage. */
const TOLERANCE = { energy: 1e-3, damage: 1e-3 };

/** Has a state save its energy and its damage too, and compares them with what it has after each transfer. */
function watch(state: Eigendeformation, onTransfer: () => void): Eigendeformation {
  const [save, transfer] = [state.save?.bind(state), state.transfer?.bind(state)];
  if (!save || !transfer) return state;
  state.save = () => ({
    ...save(),
    checkedEnergy: Float64Array.of(state.fractureEnergy()),
    checkedDamage: state.damage().values.slice(),
  });
  state.transfer = ({ checkedEnergy: [before], checkedDamage, ...saved }, carry) => {
    transfer(saved, carry);
    const { location, values } = state.damage();
    const changes = carry(location, checkedDamage).map((old, k) => values[k] - old);
    demand(
      changes.every((change) => change > -TOLERANCE.damage),
      'A crack heals on the finer mesh. Transfer all the damage.',
    );
    demand(
      changes.every((change) => change < TOLERANCE.damage),
      'A crack thickens on the finer mesh. Transfer the damage as it is.',
    );
    const after = state.fractureEnergy();
    demand(
      isNear(after, before, TOLERANCE.energy),
      `The finer mesh changes the fracture energy from ${shown(before)} to ${shown(after)}.`,
    );
    onTransfer();
  };
  return state;
}

export const refinementChecks: Checks = {
  'A finer mesh leaves a crack as it is'(modelAt) {
    const model = modelAt(NOTCHED.epsilon / 2);
    let [transfers, adapts] = [0, false];
    const start: Model['start'] = (body) => {
      const state = model.start(body);
      adapts = Boolean(state.indicator && state.transfer && state.save);
      return watch(state, () => transfers++);
    };
    const { cells, size, crack } = ADAPTING;
    const simulation = new Simulation({ ...plate(cells, crack), adapt: { size } }, { ...model, start });
    if (!adapts)
      return 'The model has no indicator or no transfer, so its mesh is refined only before the first step.';
    for (const t of [1, 2, 3]) solved(simulation, t * BREAKING);
    return `Its damage and its energy stay the same over ${transfers} meshes.`;
  },
};
