import { dotLargeArrays } from '../base/arrays.js';
import type { Body } from '../fem/body.js';
import type { SerializedState } from '../fem/model.js';
import { carryOver } from '../mesh/refinement/transfer.js';

/** The nodal displacements, followed by the cells' temperatures if there are any, and their conjugate forces. */
interface ConjugatePair {
  readonly displacement: Float64Array;
  readonly forces: Float64Array;
}

/** The work done on a body since its unloaded state, by the trapezoidal rule. */
export class WorkIntegral {
  private buffer?: ConjugatePair;

  constructor(
    public total = 0,
    public last?: ConjugatePair,
  ) {}

  /** Continues from a snapshot on the finer mesh of `body`. The last forces stay on the nodes that they acted on. */
  static fromSnapshot(total: number, snapshot: SerializedState, { mesh, volumes }: Body): WorkIntegral {
    const { lastDisplacement, lastForces, lastTemperatures, lastEntropies } = snapshot;
    if (!lastDisplacement) return new WorkIntegral(total);
    const dofCount = mesh.dimension * mesh.nodeCount;
    const last = allocatePair(dofCount + (lastTemperatures.length > 0 ? volumes.length : 0));
    last.displacement.set(carryOver(mesh, 'nodes', lastDisplacement, mesh.dimension));
    last.forces.set(lastForces);
    if (lastTemperatures.length > 0) {
      const conjugates = carryOver(mesh, 'cells', lastEntropies).map(
        (entropy, cell) => -entropy * volumes[cell],
      );
      last.displacement.set(carryOver(mesh, 'cells', lastTemperatures), dofCount);
      last.forces.set(conjugates, dofCount);
    }
    return new WorkIntegral(total, last);
  }

  createSnapshot(dofCount: number, volumes: Float64Array): SerializedState {
    const { last } = this;
    if (!last) return {};
    return {
      lastDisplacement: last.displacement.slice(0, dofCount),
      lastForces: last.forces.slice(0, dofCount),
      lastTemperatures: last.displacement.slice(dofCount),
      lastEntropies: last.forces.slice(dofCount).map((force, cell) => -force / volumes[cell]),
    };
  }

  /** References the arrays until `copyLastState`, so that a run of one step copies nothing. */
  add(state: ConjugatePair): void {
    const { last } = this;
    this.last = state;
    if (last) this.total += integrateTrapezoid(last, state);
    else this.total = dotLargeArrays(state.forces, state.displacement) / 2;
  }

  /** Must be called before the arrays of the last `add` change. */
  copyLastState(): void {
    const { last } = this;
    if (!last || last === this.buffer) return;
    this.last = this.buffer ??= allocatePair(last.forces.length);
    this.last.displacement.set(last.displacement);
    this.last.forces.set(last.forces);
  }
}

function allocatePair(length: number): ConjugatePair {
  return { displacement: new Float64Array(length), forces: new Float64Array(length) };
}

function integrateTrapezoid(
  { forces: f0, displacement: u0 }: ConjugatePair,
  { forces: f1, displacement: u1 }: ConjugatePair,
): number {
  let sum = 0;
  for (let i = 0; i < f1.length; i++) sum += (f0[i] + f1[i]) * (u1[i] - u0[i]);
  return sum / 2;
}
