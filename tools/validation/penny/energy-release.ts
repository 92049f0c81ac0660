// The energy that a penny-shaped crack releases in an infinite body under the tension σ_zz = 1, from a finite one.
import {
  createBody,
  Simulation,
  type Boundary,
  type Crack,
  type Mesh,
  type Model,
} from '@eigenfracture/core';
import { fixedCrackModel, MATERIAL, createPennyCrack, RADIUS } from './cube.ts';

const { E, nu } = MATERIAL;
const SIMPSON_INTERVALS = 16;

/** Sneddon's 8(1 − ν²)σ²a³/3E. */
export const EXACT_RELEASE = (8 * (1 - nu ** 2) * RADIUS ** 3) / (3 * E);

/**
 * The crack's contribution to the displacement at a point off the crack, by Simpson's rule. For z ≥ 0, with R² = r² + (z − is)²:
 *
 *     u_z =  1/(πμ) Im ∫₀ᵃ s [2(1 − ν)/R + z (z − is)/R³] ds
 *     u_r = −1/(πμ) Im ∫₀ᵃ s [(1 − 2ν)(1 − (z − is)/R)/r − z r/R³] ds
 */
export function computeCrackDisplacement(x: number, y: number, height: number): number[] {
  const [r, z] = [Math.hypot(x, y), Math.abs(height)];
  let axial = 0;
  let radial = 0;
  for (let k = 1; k <= SIMPSON_INTERVALS; k++) {
    const s = (k * RADIUS) / SIMPSON_INTERVALS;
    const weight = (s * (k === SIMPSON_INTERVALS ? 1 : k % 2 ? 4 : 2) * RADIUS) / (3 * SIMPSON_INTERVALS);
    // R = ρ e^(−iφ), and z − is = ζ e^(−iθ).
    const square = r * r + z * z - s * s;
    const [rho, phi] = [Math.sqrt(Math.hypot(square, 2 * z * s)), Math.atan2(2 * z * s, square) / 2];
    const [zeta, theta] = [Math.hypot(z, s), Math.atan2(s, z)];
    axial +=
      weight * ((2 * (1 - nu) * Math.sin(phi)) / rho + (z * zeta * Math.sin(3 * phi - theta)) / rho ** 3);
    radial +=
      weight *
      (((1 - 2 * nu) * zeta * Math.sin(phi - theta)) / (rho * r) + (z * r * Math.sin(3 * phi)) / rho ** 3);
  }
  const factor = (2 * (1 + nu)) / (Math.PI * E);
  const outward = r > 1e-9 ? (factor * radial) / r : 0;
  return [outward * x, outward * y, factor * axial * Math.sign(height)];
}

/** Prescribes the surface displacement t u₀ + u₁. */
function createExactBoundary(mesh: Mesh): Boundary {
  return {
    name: 'surface',
    nodes: [...new Set(mesh.groups.flatMap((group) => [...group.nodes]))],
    displacement: [-nu, -nu, 1].map(
      (strain, axis) => (x, y, z, t) =>
        (t * strain * [x, y, z][axis]) / E + computeCrackDisplacement(x, y, z)[axis],
    ),
  };
}

/**
 * The surface is given the exact displacement u = u₀ + u₁, where u₀ is that of the body without a crack. By Betti's
 * theorem the crack then lowers the work K(u, u₀) of the reactions on u₀ by σ × its volume, which is twice the energy
 * released in the infinite body, whatever the size of this one. K(u, u₀) comes from the energies at u ± 2u₀.
 */
export function computeReleasedEnergy(mesh: Mesh, model: Model = fixedCrackModel): number {
  const surface = createExactBoundary(mesh);
  const computeWork = (cracks: Crack[]): number => {
    const simulation = new Simulation(
      { mesh, analysis: 'solid', material: MATERIAL, cracks, boundary: [surface] },
      model,
    );
    const [low, high] = [-1, 3].map((t) => {
      const { status, elastic } = simulation.step(t);
      if (status !== 'converged') throw new Error(`The solve at t = ${t} ended with status ${status}.`);
      return elastic;
    });
    return (high - low) / 4;
  };
  return (computeWork([]) - computeWork([createPennyCrack()])) / 2;
}

/** The area of the cut cells, which form a staircase, relative to the circle's. The cube has `n` cell layers. */
export function computeCutCellArea(mesh: Mesh, n: number): number {
  const { crackedCells } = createBody({
    mesh,
    analysis: 'solid',
    material: MATERIAL,
    cracks: [createPennyCrack()],
    boundary: [],
  });
  return (4 * crackedCells.length) / (mesh.cellCount / n) / (Math.PI * RADIUS ** 2);
}
