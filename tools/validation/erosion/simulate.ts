import {
  getCellCentre,
  Simulation,
  type Model,
  type Problem,
  type StepResult,
  type Vector,
} from '@eigenfracture/core';

/** The outcome of a simulation, derived only from the engine's public results. */
export interface SimulationResult {
  readonly epsilon: number;
  readonly history: readonly StepResult[];
  /** The largest force on the grip. */
  readonly peak: number;
  /** Whether the grip ends free of force, or a force finds no equilibrium. */
  readonly isSeparated: boolean;
  readonly addedEnergy: number;
  /** The centres of the cells eroded during the run. */
  readonly path: readonly Vector[];
}

/** Runs `steps`, by default until the specimen separates. The second boundary entry is the grip. */
export function simulate(
  problem: Problem,
  model: Model,
  steps: readonly number[],
  { continueAfterSeparation = false } = {},
): SimulationResult {
  const simulation = new Simulation(problem, model);
  const initialDamage = simulation.damage().values;
  const history: StepResult[] = [];
  let [peak, isSeparated] = [0, false];
  for (const t of steps) {
    const result = simulation.step(t);
    if (result.status === 'not-converged') throw new Error(`${model.name} did not converge at t = ${t}.`);
    const force = result.boundary[1].force[1];
    isSeparated = result.status === 'runaway' || Math.abs(force) < 1e-6 * peak;
    if (result.status === 'converged') history.push(result);
    if (isSeparated && !continueAfterSeparation) break;
    peak = Math.max(peak, force);
  }
  const eroded = [...simulation.damage().values.entries()].filter(([, d]) => d === 1).map(([cell]) => cell);
  return {
    epsilon: simulation.settings.epsilon as number,
    history,
    peak,
    isSeparated,
    addedEnergy: history[history.length - 1].fracture - simulation.initialFracture,
    path: eroded.filter((cell) => initialDamage[cell] === 0).map((cell) => getCellCentre(problem.mesh, cell)),
  };
}

/** A geometric sequence from 0.8 `t` to 4 `t`, with ratio 1 + `growthRate`. */
export function createLoadSteps(t: number, growthRate = 0.0025): number[] {
  return Array.from({ length: Math.log(5) / growthRate }, (_, i) => 0.8 * t * (1 + growthRate) ** i);
}

/** The force at which a crack first grows, which is the first step along its path. The second entry is the grip. */
export function computeOnsetForce(problem: Problem, model: Model): number {
  return Math.hypot(...new Simulation(problem, model).step({ follow: 100 }).boundary[1].force);
}
