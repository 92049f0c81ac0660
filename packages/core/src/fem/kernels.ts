import { binary } from '../generated/core.js';
import { MAX_WASM_MEMORY_BYTES, createAddressSpaceError } from '../base/memory.js';

type KernelName =
  | 'clamp'
  | 'sumMagnitudes'
  | 'activateEqualities'
  | 'updateActiveSet'
  | 'projectStep'
  | 'computeEnergyChange'
  | 'computeStrains'
  | 'evaluateCompressiveLaw'
  | 'addForces'
  | 'computeTangents'
  | 'computeDrivingEnergy'
  | 'averageGroupsOfThree'
  | 'solidStiffness'
  | 'interpolateTriangles'
  | 'integrateTriangles'
  | 'triangleMasses'
  | 'triangleMatrices';

/** The exports of kernels/core. They take each array as its `byteOffset`. */
export type Kernels = Record<KernelName, (...parameters: number[]) => number>;

// The subset of this global that is used. TypeScript declares it only in its DOM library.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  Instance: new (compiledModule: object, imports: object) => { readonly exports: Kernels };
};

let compiledModule: object | undefined;

/** Instantiates the kernels with a private memory, and allocates arrays of the given `lengths` in it. */
export function instantiateKernels(lengths: readonly number[]): { kernels: Kernels; arrays: Float64Array[] } {
  // Address 0 means null, and each array is aligned to a cache line.
  const offsets = [64];
  for (const length of lengths) offsets.push(offsets[offsets.length - 1] + 64 * Math.ceil(length / 8));
  const bytes = offsets[lengths.length];
  if (bytes > MAX_WASM_MEMORY_BYTES) throw createAddressSpaceError('This mesh', bytes);
  const pageCount = Math.ceil(bytes / 65536);
  // Without a maximum, V8 reserves at least 4 GiB of address space.
  const memory = new WebAssembly.Memory({ initial: pageCount, maximum: pageCount });
  compiledModule ??= new WebAssembly.Module(Uint8Array.fromBase64(binary));
  return {
    kernels: new WebAssembly.Instance(compiledModule, { env: { memory } }).exports,
    arrays: lengths.map((length, k) => new Float64Array(memory.buffer, offsets[k], length)),
  };
}

/** A view of the same bytes as 32-bit words. */
export function viewWords({ buffer, byteOffset, length }: Float64Array): Uint32Array {
  return new Uint32Array(buffer, byteOffset, 2 * length);
}
