import type { Body } from '../body.js';
import { getBoundingBox } from '../../mesh/mesh.js';
import { dot, getMaxMagnitude } from '../../base/arrays.js';
import type { Assembly } from './assembly.js';

/**
 * Under applied forces a softening body has no equilibrium, and its displacement grows without bound. That is detected
 * when the displacement far exceeds the prescribed one, at a vanishing fraction of the intact stiffness.
 */
export class RunawayDetector {
  /** The order of magnitude of a compact intact body's displacement under a unit force. */
  private readonly compliance: number;
  private forces: Float64Array = new Float64Array();
  private totalForce = 0;
  private maxPrescribed = 0;

  constructor(
    private readonly assembly: Assembly,
    body: Body,
  ) {
    const { mesh } = assembly.space;
    const { from, to } = getBoundingBox(mesh);
    const depth =
      mesh.dimension === 2 ? body.depthAt(to) : Math.hypot(...to.map((x, axis) => x - from[axis]));
    this.compliance = 1 / (assembly.materials.modulusRange.min * depth);
  }

  /** @param maxPrescribed The largest prescribed displacement. */
  setLoad(forces: Float64Array, maxPrescribed: number): void {
    this.forces = forces;
    this.maxPrescribed = maxPrescribed;
    this.totalForce = 0;
    for (let i = 0; i < forces.length; i++) this.totalForce += Math.abs(forces[i]);
  }

  isRunaway(u: Float64Array): boolean {
    if (this.totalForce === 0) return false;
    const work = dot(this.forces, u);
    return (
      work > 1e5 * this.compliance * this.totalForce ** 2 &&
      getMaxMagnitude(u) > 1e3 * this.maxPrescribed &&
      work < 1e-7 * this.assembly.evaluate(u, undefined)
    );
  }
}
