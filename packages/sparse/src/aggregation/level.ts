import type { Heap } from '../heap.js';
import type { BlockMatrix, Kernels } from './block-matrix.js';

const POWER_ITERATIONS = 8;

/** A symmetric matrix A = S + Sᵀ, with S lower triangular in blocks, and its smoother. */
export class Level {
  readonly heap: Heap<Kernels>;
  readonly unknownCount: number;
  /** The length of a vector, including padding. */
  readonly length: number;
  /** A vector that is zero between uses. */
  readonly product: number;
  /** The inverse of each diagonal block. */
  readonly inverse: number;
  /**
   * For each unknown, the magnitude of the terms summed into its diagonal entry, and so the scale of its round-off
   * error. Zero fixes the unknown.
   */
  readonly weights: number;
  /** The diagonal of A: regularised where a block is singular, and zero for fixed unknowns. */
  readonly diagonal: number;

  constructor(readonly matrix: BlockMatrix) {
    this.heap = matrix.heap;
    this.unknownCount = matrix.height * matrix.pattern.size;
    this.length = this.unknownCount + (this.unknownCount % 2);
    this.product = this.allocateVector();
    this.weights = this.allocateVector();
    this.diagonal = this.allocateVector();
    this.inverse = this.heap.allocate(8 * matrix.height * this.unknownCount);
  }

  allocateVector(): number {
    return this.heap.allocate(8 * this.length);
  }

  viewVector(vector: number): Float64Array {
    return this.heap.viewFloats(vector, this.unknownCount);
  }

  /** Call after the matrix or the weights have changed. */
  prepareSmoother(): void {
    this.heap.kernels.invertBlocks(this.matrix.address, this.weights, this.inverse, this.diagonal);
  }

  /** product += A x */
  addProduct(x: number): void {
    this.heap.kernels.addProduct(this.matrix.address, x, this.product);
  }

  /** An underestimate of the largest eigenvalue of D⁻¹A, by power iteration from a fixed vector. */
  estimateSpectralRadius(): number {
    const { heap, product, length } = this;
    const { applyInverse, clear, dot } = heap.kernels;
    const top = heap.top;
    const x = this.allocateVector();
    const [start, diagonal] = [this.viewVector(x), this.viewVector(this.diagonal)];
    for (let i = 0, random = 1; i < start.length; i++) {
      random = (Math.imul(random, 1664525) + 1013904223) | 0;
      if (diagonal[i] > 0) start[i] = random / 2 ** 31 / Math.sqrt(diagonal[i]);
    }
    let radius = 0;
    for (let step = 0; step < POWER_ITERATIONS; step++) {
      this.addProduct(x);
      const energy = dot(x, product, length);
      applyInverse(this.matrix.address, this.inverse, product, x);
      radius = dot(x, product, length) / energy;
      clear(product, length);
    }
    heap.top = top;
    return radius >= 1 ? radius : 1;
  }
}
