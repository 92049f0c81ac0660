import { instantiateKernels, type Kernels } from './kernels.js';

/** Named arrays in the private memory of one instance of kernels/core. */
export class KernelMemory<Name extends string> {
  readonly arrays: Readonly<Record<Name, Float64Array>>;
  private readonly kernels: Kernels;

  constructor(lengths: Record<Name, number>) {
    const { kernels, arrays } = instantiateKernels(Object.values(lengths));
    const entries = Object.keys(lengths).map((name, index) => [name, arrays[index]]);
    this.arrays = Object.fromEntries(entries) as Record<Name, Float64Array>;
    this.kernels = kernels;
  }

  /** Calls a kernel, and passes each of `arrays` among the `parameters` as its address. */
  runKernel(name: keyof Kernels, ...parameters: (number | Float64Array)[]): number {
    return this.kernels[name](
      ...parameters.map((value) => (typeof value === 'number' ? value : value.byteOffset)),
    );
  }
}
