import type { FunctionSpace } from '../elements/function-space.js';
import { KernelMemory } from '../kernel-memory.js';
import { viewWords } from '../kernels.js';
import type { Assembly } from './assembly.js';

/** The entries per point in `intact` and `cracked`, and in the kernels' `Point`. */
export const [INTACT_STRIDE, CRACKED_STRIDE] = [4, 10];
const POINT_STRIDE = 10;
/** The indices of xx·xx, xx·yy, yy·yy, xx·xy, yy·xy and xy·xy in a 6 × 6 matrix. */
export const IN_PLANE_INDICES = [0, 1, 7, 3, 9, 21];

interface PointArrays {
  /** ε_xx, ε_yy and γ_xy, less the thermal strain. */
  readonly strains: Float64Array;
  /** W and its stress. */
  readonly intact: Float64Array;
  /** Inputs: W_cracked, its stress and its tangent's lower triangle; and the integrity. */
  readonly cracked: Float64Array;
  readonly g: Float64Array;
  /** Hooke's matrix, λ and μ, by cell. */
  readonly moduli: Float64Array;
  readonly records: Float64Array;
  readonly byNode: Float64Array;
  readonly output: Float64Array;
}

/** The quadrature points of a plane body with distinct strains: one per triangle, and all of a quadrilateral's. */
export class PlanePoints {
  /** The index of each cell's first point. */
  readonly start: Int32Array;
  /** The stride of `arrays.moduli`: 0 if all cells share one entry. */
  readonly stride: number;
  readonly arrays: PointArrays;
  private readonly memory: KernelMemory<keyof PointArrays>;

  static estimateBytes({ mesh, size, isTriangles }: FunctionSpace): number {
    return (
      8 * (POINT_STRIDE + 3 + INTACT_STRIDE + CRACKED_STRIDE + 7) * (isTriangles ? mesh.cellCount : size)
    );
  }

  constructor(private readonly assembly: Assembly) {
    const { space, materials } = assembly;
    const { cellCount, nodeCount } = space.mesh;
    const start = (this.start = new Int32Array(cellCount + 1));
    for (let cell = 0; cell < cellCount; cell++) {
      const { hasConstantGradients, pointCount } = space.getElementTable(cell);
      start[cell + 1] = start[cell] + (hasConstantGradients ? 1 : pointCount);
    }
    const count = start[cellCount];
    this.stride = materials.isUniform ? 0 : 8;
    this.memory = new KernelMemory({
      records: POINT_STRIDE * count,
      intact: INTACT_STRIDE * count,
      cracked: CRACKED_STRIDE * count,
      output: 6 * count,
      strains: 3 * count,
      g: count,
      byNode: 2 * nodeCount,
      moduli: this.stride * (cellCount - 1) + 8,
    });
    const { records, moduli } = (this.arrays = this.memory.arrays);
    const words = viewWords(records);
    for (let cell = 0; cell < cellCount; cell++) this.writePointRecords(cell, words);
    for (let cell = 0, offset = 0; offset < moduli.length; cell++, offset += 8) {
      const { matrix, lambda, mu } = materials.getHookeLaw(cell);
      for (let k = 0; k < 6; k++) moduli[offset + k] = matrix[IN_PLANE_INDICES[k]];
      moduli[offset + 6] = lambda;
      moduli[offset + 7] = mu;
    }
  }

  private writePointRecords(cell: number, words: Uint32Array): void {
    const { start } = this;
    const { records, moduli } = this.arrays;
    const { space } = this.assembly;
    const { cellStart, cellNodes } = space.mesh;
    const nodes = cellStart[cell + 1] - cellStart[cell];
    for (let p = start[cell], q = 0; p < start[cell + 1]; p++, q++) {
      const offset = space.getGradientOffset(cell, q);
      for (let a = 0; a < 4; a++)
        words[2 * POINT_STRIDE * p + a] = 16 * cellNodes[cellStart[cell] + (a % nodes)];
      for (let k = 2; k < 2 * nodes; k++) records[POINT_STRIDE * p + k] = space.gradients[offset + k];
      records[POINT_STRIDE * p + 8] = (nodes === 3 ? 3 : 1) * space.getWeight(cell, q);
      words[2 * POINT_STRIDE * p + 18] = moduli.byteOffset + 8 * this.stride * cell;
    }
  }

  getWeight(point: number): number {
    return this.arrays.records[POINT_STRIDE * point + 8];
  }

  /** Writes the integrity at each of these points; for a triangle, its mean. */
  mapIntegrity(integrity: Float64Array, out: Float64Array): void {
    const { start } = this;
    const { isIntegrityAtPoints, space } = this.assembly;
    if (integrity.length === out.length) return out.set(integrity);
    if (space.isTriangles && out === this.arrays.g) {
      this.arrays.output.set(integrity);
      return void this.memory.runKernel('averageGroupsOfThree', this.arrays.output, out.length, out);
    }
    for (let cell = 0, p = 0, i = 0; p < out.length; cell++) {
      const end = start[cell + 1];
      if (!isIntegrityAtPoints) while (p < end) out[p++] = integrity[cell];
      else if (end - p > 1) while (p < end) out[p++] = integrity[i++];
      else out[p++] = (integrity[i++] + integrity[i++] + integrity[i++]) / 3;
    }
  }

  /** Sets `strains` and `intact`. */
  computeStrains(u: Float64Array): void {
    const { records, byNode, strains, intact, g } = this.arrays;
    const { temperatures, materials } = this.assembly;
    for (let cell = 0; temperatures && cell < temperatures.length; cell++) {
      const { expansion } = materials.getHookeLaw(cell);
      for (let p = this.start[cell]; p < this.start[cell + 1]; p++)
        for (let k = 0; k < 3; k++) strains[3 * p + k] = -temperatures[cell] * expansion[k < 2 ? k : 3];
    }
    byNode.set(u);
    const accumulate = Number(temperatures !== undefined);
    this.memory.runKernel('computeStrains', records, g.length, byNode, strains, accumulate, intact);
  }

  /** Sets `cracked` by a law of the kind `CrackedLaw.compressive`. */
  evaluateCompressiveLaw([a, b, c]: readonly number[]): void {
    const { records, g, strains, cracked } = this.arrays;
    this.memory.runKernel('evaluateCompressiveLaw', records, g.length, strains, a, b, c, cracked);
  }

  /** Writes the internal forces, and returns the energy. */
  computeForces(out: Float64Array): number {
    const { records, g, intact, cracked, byNode } = this.arrays;
    byNode.fill(0);
    const energy = this.memory.runKernel('addForces', records, g.length, g, intact, cracked, byNode);
    out.set(byNode);
    return energy;
  }

  /** Each point's tangent times its weight, with `floor` added to g. Valid until the next call of any method. */
  computeTangents(floor: number): Float64Array {
    const { records, g, cracked, output } = this.arrays;
    this.memory.runKernel('computeTangents', records, g.length, g, floor, cracked, output);
    return output;
  }

  /** W − W_cracked, or W alone, laid out like the integrity. */
  computeDrivingEnergy(subtractCracked: boolean, out: Float64Array): void {
    const { start } = this;
    const { g, intact, cracked, output } = this.arrays;
    const { isIntegrityAtPoints, space } = this.assembly;
    const copyCount = isIntegrityAtPoints && space.isTriangles ? 3 : 1;
    const subtrahend = subtractCracked ? cracked : 0;
    this.memory.runKernel('computeDrivingEnergy', g.length, intact, subtrahend, copyCount, output);
    if (out.length === copyCount * g.length) return out.set(output.subarray(0, out.length));
    for (let cell = 0, i = 0; i < out.length; cell++) {
      let [sum, volume] = [0, 0];
      for (let p = start[cell]; p < start[cell + 1]; p++) {
        sum += this.getWeight(p) * output[p];
        volume += this.getWeight(p);
        if (isIntegrityAtPoints) out[i++] = output[p];
      }
      if (!isIntegrityAtPoints) out[i++] = sum / volume;
      else if (start[cell + 1] - start[cell] === 1) out[i++] = out[i++] = output[start[cell]];
    }
  }
}
