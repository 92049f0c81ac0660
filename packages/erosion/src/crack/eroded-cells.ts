import {
  ComputationError,
  nodesOfCell,
  getSliceNormal,
  SharpCrack,
  type Body,
  type Cut,
  type Slice,
} from '@eigenfracture/core';
import type { CrackCost } from '../cost/cost.js';

/** The eroded cells, with the crack that runs through them and its cost. Cells can be taken back, the last first. */
export class ErodedCells {
  private knownIntegrity?: Float64Array;
  private knownCrack?: SharpCrack;
  private knownCells?: number[];

  constructor(
    readonly body: Body,
    readonly cost: CrackCost,
    readonly epsilon: number,
  ) {}

  /** Made on first use, as a model may be started only to price its cracks. */
  get integrity(): Float64Array {
    if (this.knownIntegrity) return this.knownIntegrity;
    const integrity = new Float64Array(this.body.mesh.cellCount).fill(1);
    for (const cell of this.body.crackedCells) integrity[cell] = 0;
    return (this.knownIntegrity = integrity);
  }

  get crack(): SharpCrack {
    return (this.knownCrack ??= new SharpCrack(this.body, () => this.epsilon));
  }

  /** In the order in which they were eroded, without the declared cracks. */
  get grown(): readonly Slice[] {
    return this.knownCrack?.addedSlices ?? [];
  }

  /** With those of the declared cracks. */
  get cells(): readonly number[] {
    return (this.knownCells ??= [...this.body.crackedCells, ...this.grown.map(({ cell }) => cell)]);
  }

  /** Eⁱ. A plug-in's cost may fail to give a number. */
  energy(): number {
    const energy = this.cost.energy();
    if (Number.isFinite(energy)) return energy;
    throw new ComputationError(`The model's cost of a crack gave a fracture energy of ${energy}.`);
  }

  add(slices: readonly Slice[]): void {
    this.knownCells = undefined;
    for (const slice of slices) {
      this.cost.add(slice.cell, this.crack.getNewSurface(slice));
      this.crack.add(slice);
      this.integrity[slice.cell] = 0;
    }
  }

  /** Takes cells back until `count` of the grown ones are left. */
  truncate(count: number): void {
    for (const { cell } of this.grown.slice(count)) {
      this.cost.undo();
      this.integrity[cell] = 1;
    }
    this.crack.truncate(count);
    this.knownCells = undefined;
  }

  cuts(): Cut[] {
    const { mesh } = this.body;
    return this.grown.map((slice) => ({
      cell: slice.cell,
      normal: getSliceNormal(mesh, slice).slice(0, mesh.dimension),
      ahead: [...nodesOfCell(mesh, slice.cell)].filter((_, a) => slice.levelSet[a] > 0),
    }));
  }
}
