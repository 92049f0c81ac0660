import { InputError } from '../../base/errors.js';
import type { DiscretizedBody } from '../../fem/discretized-body.js';
import type { Damage } from '../../fem/results.js';
import { isNonUniform } from '../../mesh/inspection/displacement.js';
import type { SurfacePair } from '../../mesh/inspection/surface-pairs.js';
import { getInspection } from '../../mesh/inspection/inspect.js';
import { checkInterpenetration } from '../../mesh/inspection/slits.js';
import { detectLocking } from './locking.js';

/** Checks the mesh before solving, and each solution after. Each warning is emitted once. */
export class Diagnostics {
  /** Emptied once the faces of one slit have interpenetrated. */
  private slits: readonly (readonly SurfacePair[])[] = [];
  private hasDeformed = false;

  constructor(private readonly body: DiscretizedBody) {}

  /** @param initialMesh The mesh that the body's was refined from. Their common nodes have the same indices. */
  checkMesh(initialMesh = this.body.mesh): void {
    const { body } = this;
    const { findings, slits } = getInspection(initialMesh);
    const hanging = findings.find(({ kind }) => kind === 'hanging');
    if (hanging) throw new InputError(hanging.message, ['mesh']);
    for (const { message } of findings) body.warn(message);
    if (body.mesh.axisymmetric && body.analysis !== 'axisymmetric') {
      body.warn(
        `The mesh has axisymmetric elements, but the analysis is ${body.analysis}. ` +
          'Write "analysis: axisymmetric", or for a plane body change their type to CPE or CPS.',
      );
    }
    this.slits = slits;
  }

  /** Locking is checked at the first step whose displacement is not a translation. */
  checkSolution(u: Readonly<Float64Array>, getDamage: () => Damage): void {
    const { body } = this;
    if (!this.hasDeformed && isNonUniform(u, body.mesh.dimension)) {
      this.hasDeformed = true;
      const warning = detectLocking(body, u, getDamage());
      if (warning) body.warn(warning);
    }
    for (const slit of this.slits) {
      const warning = checkInterpenetration(body.mesh, slit, u);
      if (!warning) continue;
      this.slits = [];
      return body.warn(warning);
    }
  }

  /** The run that saved the displacement `u` has already checked it. */
  restore(u: Readonly<Float64Array>): void {
    this.hasDeformed = isNonUniform(u, this.body.mesh.dimension);
  }
}
