// The load at which a sharp crack starts to grow, by the compliance method. It uses no fracture model.
import { Simulation, type Model } from '@eigenfracture/core';
import { createSlitMesh, type Slit } from './meshes.ts';
import { createProblem, STEEL, type Specimen } from './specimen.ts';

/** Slits must end at multiples of 1/40. */
const CELL_COUNTS = [40, 80, 160];
/** These weights cancel errors in h and h². */
const RICHARDSON_WEIGHTS = [1 / 3, -2, 8 / 3];

export interface Onset {
  readonly stiffness: number;
  /** The load parameter: a displacement or a force. */
  readonly t: number;
  readonly force: number;
}

const elasticModel: Model = {
  name: 'elastic',
  options: {},
  start: ({ mesh }) => ({
    integrity: new Float64Array(mesh.cellCount).fill(1),
    fractureEnergy: () => 0,
    minimise: (equilibrium) => ({ status: equilibrium.solve(), iterations: 1 }),
    damage: () => ({ location: 'cells', values: new Float64Array(mesh.cellCount) }),
  }),
};

const onsetCache = new Map<string, Onset>();

/** Solves G = −dΠ/dL = Gc for the load, with all tips advancing together, and extrapolates to h = 0. */
export function getGriffithOnset(specimen: Specimen): Onset {
  const key = JSON.stringify(specimen);
  const onset = onsetCache.get(key) ?? extrapolateOnset(specimen);
  onsetCache.set(key, onset);
  return onset;
}

function extrapolateOnset(specimen: Specimen): Onset {
  const getTotalLength = (slits: readonly Slit[]): number =>
    slits.reduce((sum, [from, to]) => sum + to - from, 0);
  const levels = CELL_COUNTS.map((n) => {
    const [shorter, nominal, longer] = [-1 / n, 0, 1 / n].map((advance) => {
      const slits = specimen.slits.map(([from, to]): Slit => [
        from > 0 ? from - advance : 0,
        to < 1 ? to + advance : 1,
      ]);
      const result = new Simulation(createProblem(specimen, createSlitMesh(n, slits)), elasticModel).step(1);
      return { length: getTotalLength(slits), potential: result.potential, grip: result.boundary[1] };
    });
    const releaseRate = (shorter.potential - longer.potential) / (longer.length - shorter.length);
    return [releaseRate, nominal.grip.force[1], nominal.grip.displacement[1]];
  });
  const [releaseRate, force, displacement] = [0, 1, 2].map((k) =>
    levels.reduce((sum, level, i) => sum + RICHARDSON_WEIGHTS[i] * level[k], 0),
  );
  const t = Math.sqrt((specimen.material ?? STEEL).Gc / releaseRate);
  return { stiffness: force / displacement, t, force: t * force };
}
