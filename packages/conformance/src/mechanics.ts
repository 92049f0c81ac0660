import { Simulation, type Model } from '@eigenfracture/core';
import { demand, isNear, shown, type Checks } from './check.js';
import { BREAKING, MATERIAL, NOTCHED, notchedPlate, solved } from './specimens.js';

/** Over the breaking load: up through it, down to nothing, and up again. */
export const CYCLE = [0.3, 1, 2, 6, 0, 2].map((share) => share * BREAKING);

export const mechanicsChecks: Checks = {
  'Forces agree with the energy'(modelAt) {
    const ratios = [1, -1].map((sign) => {
      const simulation = new Simulation(notchedPlate(), modelAt(NOTCHED.epsilon));
      const [first, middle, last] = [0.09, 0.1, 0.11].map((share) =>
        solved(simulation, sign * share * BREAKING),
      );
      const ratio = middle.boundary[0].force[1] / ((last.potential - first.potential) / (last.t - first.t));
      const state = sign > 0 ? 'tension' : 'compression';
      demand(
        isNear(ratio, 1, 0.01),
        `In ${state}, the force is ${shown(ratio)} times the energy's derivative.`,
      );
      return shown(ratio);
    });
    return `The force over the energy's derivative is ${ratios[0]} in tension and ${ratios[1]} in compression.`;
  },

  'A step ends in equilibrium'(modelAt) {
    const model = modelAt(NOTCHED.epsilon);
    const start: Model['start'] = (body) => {
      const state = model.start(body);
      const minimise: typeof state.minimise = (equilibrium) => {
        const outcome = state.minimise(equilibrium);
        const potential = equilibrium.potential();
        equilibrium.solve();
        const change = Math.abs(equilibrium.potential() - potential) / MATERIAL.Gc;
        demand(
          change <= 1e-5,
          `One more solve changes the energy by ${shown(change)} Gc. End minimise on a solve.`,
        );
        return outcome;
      };
      // The state itself must stay unchanged: it may be frozen, or a proxy that reads its members at each call.
      return new Proxy(state, {
        get: (_, key) => (key === 'minimise' ? minimise : getBoundMember(state, key)),
      });
    };
    const simulation = new Simulation(notchedPlate(), { ...model, start });
    for (const t of CYCLE.slice(0, 3)) solved(simulation, t);
    return 'One more solve changes nothing.';
  },

  'A notched plate breaks, and does not heal'(modelAt) {
    const simulation = new Simulation(notchedPlate(), modelAt(NOTCHED.epsilon));
    let before = { damage: simulation.damage().values, fracture: 0 };
    const stiffnesses = CYCLE.map((t) => {
      const { fracture, boundary } = solved(simulation, t);
      const damage = simulation.damage().values;
      const stray = damage.find((value) => !(value >= -1e-6 && value <= 1 + 1e-6));
      demand(stray === undefined, `At t = ${t} a damage is ${stray}. It must lie from 0 to 1.`);
      demand(
        damage.every((value, i) => value >= before.damage[i] - 1e-3),
        `At t = ${t} some damage has healed.`,
      );
      demand(
        fracture >= before.fracture * (1 - 1e-3),
        `At t = ${t} the fracture energy falls from ${shown(before.fracture)} to ${shown(fracture)}.`,
      );
      before = { damage, fracture };
      return boundary[0].force[1] / t;
    });
    const left = stiffnesses[CYCLE.length - 1] / stiffnesses[0];
    demand(left < 0.1, `After six times Griffith's load it still has ${shown(left)} of its stiffness.`);
    return `It keeps ${(100 * Math.max(left, 0)).toFixed(1)} % of its stiffness.`;
  },
};

/** Binds a method to its object, whose fields may be private. */
function getBoundMember(target: object, key: string | symbol): unknown {
  const value: unknown = Reflect.get(target, key);
  return typeof value === 'function' ? value.bind(target) : value;
}
