import {
  gridMesh,
  Simulation,
  type Mesh,
  type Model,
  type Problem,
  type StepResult,
} from '@eigenfracture/core';

export const MATERIAL = { E: 1000, nu: 0.25, Gc: 0.001, strength: 1 };

/** The notched plate of unit size breaks when its top has moved by about this: √(Gc / E). */
export const BREAKING = 0.001;

/** Makes the model under test, at this ε if it has such an option. */
export type ModelAt = (epsilon: number) => Model;

const nodesOf = (mesh: Mesh, side: string): Int32Array =>
  mesh.groups.find(({ name }) => name === side)?.nodes ?? new Int32Array();

/** A square in plane stress, held on rollers, whose top moves up by t. A crack's points are over the size. */
export function plate(cells: number, crack?: number[][], size = 1): Problem {
  const mesh = gridMesh({ from: [0, 0], to: [size, size], cells: [cells, cells] });
  return {
    mesh,
    analysis: 'plane-stress',
    material: { ...MATERIAL },
    cracks: crack ? [{ points: crack.map((point) => point.map((x) => x * size)) }] : [],
    boundary: [
      { name: 'top', nodes: nodesOf(mesh, 'top'), displacement: [undefined, (_x, _y, _z, t) => t] },
      { name: 'bottom', nodes: nodesOf(mesh, 'bottom'), displacement: [undefined, 0] },
      { name: 'right', nodes: nodesOf(mesh, 'right'), displacement: [0, undefined] },
    ],
  };
}

export const NOTCHED = { cells: 21, epsilon: 0.1 };

/** The plate with a crack from its left side, two fifths of the way across. */
export function notchedPlate(size = 1): Problem {
  const crack = [0, 0.4].map((x) => [x, 0.5]);
  return plate(NOTCHED.cells, crack, size);
}

/** Takes one step, which must converge. */
export function solved(simulation: Simulation, t: number): StepResult {
  const result = simulation.step(t);
  if (result.status !== 'converged') throw new Error(`The step to t = ${t} ended as ${result.status}.`);
  return result;
}

/** The fracture energy of the declared cracks under no load. */
export function costOf(problem: Problem, model: Model): number {
  return solved(new Simulation(problem, model), 0).fracture;
}
