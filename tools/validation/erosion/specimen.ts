import { getNodeCoordinates, type Material, type Mesh, type Problem } from '@eigenfracture/core';
import type { Slit } from './meshes.ts';

/** The unit square, cracked along y = 0.5, clamped at its base and pulled at its top. */
export interface Specimen {
  readonly slits: readonly Slit[];
  readonly material?: Material;
  readonly analysis?: Problem['analysis'];
  /** Whether t is the top's displacement, or the force that is spread over it. */
  readonly control?: 'displacement' | 'force';
}

export const STEEL: Material = { E: 210, nu: 0.3, Gc: 0.0027 };

/** @param declared Whether the slits are declared as cracks, because `mesh` does not contain them. */
export function createProblem(specimen: Specimen, mesh: Mesh, declared = false): Problem {
  const { slits, material = STEEL, analysis = 'plane-strain', control } = specimen;
  const selectNodesAtY = (y: number): number[] =>
    Array.from({ length: mesh.nodeCount }, (_, node) => node).filter(
      (node) => getNodeCoordinates(mesh, node)[1] === y,
    );
  const ramp = (_x: number, _y: number, _z: number, t: number): number => t;
  const gripLoad = control === 'force' ? { force: [0, ramp] } : { displacement: [undefined, ramp] };
  return {
    mesh,
    analysis,
    material,
    cracks: declared ? slits.map((ends) => ({ points: ends.map((x) => [x, 0.5]) })) : [],
    boundary: [
      { name: 'base', nodes: selectNodesAtY(0), displacement: [0, 0] },
      { name: 'grip', nodes: selectNodesAtY(1), ...gripLoad },
    ],
  };
}
