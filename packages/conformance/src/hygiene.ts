import { Simulation, type Body, type Model } from '@eigenfracture/core';
import { demand, type Checks } from './check.js';
import { CYCLE } from './mechanics.js';
import { NOTCHED, notchedPlate, solved } from './specimens.js';

const LOADS = CYCLE.slice(0, 3);

function inputsOf(body: Body, { options }: Model): Record<string, string> {
  const { mesh, measures, cracks, crackedCells } = body;
  const materials = Array.from(measures, (_, cell) => body.material(cell));
  const parts = { mesh, measures, cracks, crackedCells, materials, options };
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, JSON.stringify(part)]));
}

export const hygieneChecks: Checks = {
  'Inputs are left unchanged'(modelAt) {
    const model = modelAt(NOTCHED.epsilon);
    let changed = (): string[] => [];
    const start: Model['start'] = (body) => {
      const before = inputsOf(body, model);
      changed = () =>
        Object.entries(inputsOf(body, model)).flatMap(([name, now]) => (now === before[name] ? [] : name));
      return model.start(body);
    };
    const simulation = new Simulation(notchedPlate(), { ...model, start });
    for (const t of LOADS) solved(simulation, t);
    demand(changed().length === 0, `The model changed its ${changed().join(' and ')}. Work on a copy.`);
    return 'The mesh, cracks, materials and options are as they were.';
  },

  'The same input gives the same result'(modelAt) {
    const model = modelAt(NOTCHED.epsilon);
    const [first, second] = [0, 1].map(() => {
      const simulation = new Simulation(notchedPlate(), model);
      return JSON.stringify(LOADS.map((t) => solved(simulation, t)));
    });
    demand(first === second, 'Two runs differ. Keep all state inside start, and seed any random numbers.');
    return 'Two runs agree to the last digit.';
  },

  'A saved state continues as the run would have'(modelAt) {
    const [whole, resumed] = [0, 1].map(() => new Simulation(notchedPlate(), modelAt(NOTCHED.epsilon)));
    for (const t of LOADS) solved(whole, t);
    // After quick steps the engine restores an earlier state and takes them again, which would hide what a model omits.
    while (whole.save()?.['replay.loads']) solved(whole, LOADS[LOADS.length - 1]);
    const saved = whole.save();
    if (!saved) return 'The model saves nothing, so it is resumed by taking its steps again.';
    resumed.restore(saved);
    const [expected, found] = [whole, resumed].map((simulation) => solved(simulation, LOADS[1]).potential);
    demand(
      found === expected,
      `After restore the energy is ${found}, and not ${expected}. Save all that steps depend on.`,
    );
    return 'It does, to the last digit.';
  },
};
