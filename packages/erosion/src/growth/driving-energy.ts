import type { Body, Equilibrium } from '@eigenfracture/core';

/** Finds the cells in which breaking would free more than a given energy density. */
export class DrivingEnergy {
  /** At the displacement below, whose greatest entry is `largest`. */
  private readonly density: Float64Array;
  private readonly displacement: Float64Array;
  private largest = 0;
  private erodedCount = -1;
  /** The least energy that any one cell has at its threshold. */
  private readonly leastInCell: number;

  /** @param thresholds A density for each cell. */
  constructor(
    { mesh, volumes }: Body,
    private readonly thresholds: Float64Array,
  ) {
    this.density = new Float64Array(mesh.cellCount);
    this.displacement = new Float64Array(mesh.dimension * mesh.nodeCount);
    let least = Infinity;
    for (let cell = 0; cell < mesh.cellCount; cell++)
      least = Math.min(least, thresholds[cell] * volumes[cell]);
    this.leastInCell = least;
  }

  /**
   * Those that exceed a multiple of their threshold. The pass over the cells' strains is saved under proportional
   * loading, and where the whole body stores too little for one cell, as after it has parted.
   */
  exceeding(equilibrium: Equilibrium, erodedCount: number, multiple: number): number[] {
    const { density, displacement, thresholds } = this;
    if (2 * equilibrium.elasticEnergy() < multiple * this.leastInCell) return [];
    const u = equilibrium.displacement;
    if (erodedCount === this.erodedCount && !equilibrium.loads.temperature) {
      const factor = u[this.largest] / displacement[this.largest];
      if (factor > 0 && isMultiple(u, displacement, factor, 1e-7 * Math.abs(u[this.largest])))
        return above(density, thresholds, multiple / factor ** 2);
    }
    equilibrium.drivingEnergy(density);
    displacement.set(u);
    this.largest = largestOf(displacement);
    this.erodedCount = erodedCount;
    return above(density, thresholds, multiple);
  }
}

function largestOf(values: Float64Array): number {
  let largest = 0;
  for (let i = 1; i < values.length; i++) if (Math.abs(values[i]) > Math.abs(values[largest])) largest = i;
  return largest;
}

function isMultiple(a: Readonly<Float64Array>, b: Float64Array, factor: number, tolerance: number): boolean {
  for (let i = 0; i < a.length; i++) if (!(Math.abs(a[i] - factor * b[i]) <= tolerance)) return false;
  return true;
}

function above(values: Float64Array, thresholds: Float64Array, multiple: number): number[] {
  const cells: number[] = [];
  for (let cell = 0; cell < values.length; cell++)
    if (values[cell] > multiple * thresholds[cell]) cells.push(cell);
  return cells;
}
