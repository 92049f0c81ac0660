import { Simulation, type Problem } from '@eigenfracture/core';
import { demand, isNear, shown, type Checks } from './check.js';
import {
  BREAKING,
  costOf,
  MATERIAL,
  NOTCHED,
  notchedPlate,
  plate,
  solved,
  type ModelAt,
} from './specimens.js';

/** How near to Gc a straight crack's cost per length must come on the finer mesh. */
const LENGTH_TOLERANCE = 0.1;
/**
 * What doubling a band's thickness may still add in the limit. Bands on real meshes differ by up to √2, which then
 * stays within the tolerance above.
 */
const THICKNESS_TOLERANCE = 0.25;
/** Cells along a side, and ε in cells, which grows more slowly. */
const REFINEMENTS = [
  { cells: 30, epsilon: 2 },
  { cells: 120, epsilon: 6 },
];

/** The difference between two lengths leaves out what the tips cost. */
function checkStraightCrack(modelAt: ModelAt, degrees: number): string {
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const [coarse, fine] = REFINEMENTS.map(({ cells, epsilon }) => {
    const middle = 0.5 + 0.3 / cells;
    const [short, long] = [0.3, 0.7].map((length) => {
      const crack = [-length / 2, length / 2].map((along) => [0.5 + along * c, middle + along * s]);
      return costOf(plate(cells, crack), modelAt(epsilon / cells));
    });
    return (long - short) / (0.4 * MATERIAL.Gc);
  });
  const measured = `It costs ${shown(coarse)} Gc per length, and ${shown(fine)} Gc on a mesh four times as fine.`;
  demand(
    isNear(fine, 1, LENGTH_TOLERANCE),
    `${measured} That must be within ${100 * LENGTH_TOLERANCE} % of Gc.`,
  );
  return measured;
}

export const costChecks: Checks = {
  'An intact body costs nothing'(modelAt) {
    const simulation = new Simulation(plate(NOTCHED.cells), modelAt(NOTCHED.epsilon));
    const { fracture } = solved(simulation, 0);
    demand(
      Math.abs(fracture) <= 1e-9 * MATERIAL.Gc,
      `With no crack and no load, the fracture energy is ${fracture}.`,
    );
    const t = 1e-3 * BREAKING;
    const stiffness = solved(simulation, t).boundary[0].force[1] / (MATERIAL.E * t);
    demand(
      isNear(stiffness, 1, 1e-3),
      `Under a small load, the body has ${shown(stiffness)} of its stiffness.`,
    );
    return `It has ${shown(stiffness)} of the elastic stiffness.`;
  },

  'The cost does not fall as a crack grows'(modelAt) {
    const path = [
      [0.2, 0.4],
      [0.3, 0.4],
      [0.45, 0.4],
      [0.6, 0.55],
      [0.6, 0.7],
      [0.4, 0.7],
      [0, 0.7],
    ];
    let before = 0;
    for (let count = 2; count <= path.length; count++) {
      const cost = costOf(plate(NOTCHED.cells, path.slice(0, count)), modelAt(NOTCHED.epsilon)) / MATERIAL.Gc;
      demand(
        cost >= before * (1 - 1e-6),
        `A longer crack costs ${shown(cost)} Gc, after ${shown(before)} Gc.`,
      );
      before = cost;
    }
    return `A winding crack rises to ${shown(before)} Gc in ${path.length - 1} stages.`;
  },

  'A straight crack along the mesh tends to Gc per length': (modelAt) => checkStraightCrack(modelAt, 0),
  'A straight crack at 30° to the mesh tends to Gc per length': (modelAt) => checkStraightCrack(modelAt, 30),

  /**
   * A crack's band of broken cells is thicker at some angles and on some meshes than on others, at any h. So the energy
   * converges only if the band's thickness stops counting, and the excess of a thick band is extrapolated in h/ε.
   */
  'The cost converges, whatever the thickness of the band'(modelAt) {
    if (modelAt(NOTCHED.epsilon).options.epsilon === undefined)
      return 'The model has no epsilon to refine the mesh against.';
    const [coarse, fine] = REFINEMENTS.map(({ cells, epsilon }) => {
      const [one, two] = [[0.3], [0.3, 1.3]].map((rows) => {
        const [short, long] = [0.3, 0.7].map((length) => {
          const cracks = rows.map((row) => ({
            points: [-0.5, 0.5].map((end) => [0.5 + end * length, 0.5 + row / cells]),
          }));
          return costOf({ ...plate(cells), cracks }, modelAt(epsilon / cells));
        });
        return long - short;
      });
      return two / one;
    });
    const limit = fine - (coarse - fine) / (REFINEMENTS[1].epsilon / REFINEMENTS[0].epsilon - 1);
    const measured = `A band two cells thick costs ${shown(coarse)} times as much as a thin one, and tends to ${shown(limit)} times as h/ε falls.`;
    demand(
      isNear(limit, 1, THICKNESS_TOLERANCE),
      `${measured} So a crack's energy depends on the mesh however fine it is, and does not converge. ` +
        'An activation has to level off well before s = 1.',
    );
    return measured;
  },

  'The cost goes with Gc, the thickness and the size'(modelAt) {
    const getCost = (problem: Problem, scale = 1): number =>
      costOf(problem, modelAt(scale * NOTCHED.epsilon));
    const base = getCost(notchedPlate());
    const changes = {
      Gc: getCost({ ...notchedPlate(), material: { ...MATERIAL, Gc: 4 * MATERIAL.Gc } }),
      'the thickness': getCost({ ...notchedPlate(), thickness: 4 }),
      'every length': getCost(notchedPlate(4), 4),
    };
    for (const [changed, cost] of Object.entries(changes)) {
      demand(
        isNear(cost, 4 * base, 1e-3),
        `Four times ${changed} gives ${shown(cost / base)} times the cost.`,
      );
    }
    return 'Four times each gives four times the cost.';
  },
};
