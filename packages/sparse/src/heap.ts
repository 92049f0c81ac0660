import { getAddressSpaceLimit } from './address-space.js';
import { WorkerPool, type KernelTable } from './worker-pool.js';

const WASM_PAGE_BYTES = 65536;
const MAX_PAGES = 65536;
/** Under `ulimit -v`, a memory can grow to twice its initial size plus this. */
const GROWTH_PAGES = 512;
/** Reserved for the kernels' static data. */
const RESERVED_BYTES = 65536;
/** For the padding and the tables that an estimate leaves out. */
const SLACK_BYTES = 2 ** 21;

/** A problem does not fit in one WebAssembly memory. */
export class CapacityError extends Error {
  override readonly name = 'CapacityError';
}

const modules = new Map<string, WebAssembly.Module>();

function getCompiledModule(base64: string): WebAssembly.Module {
  let module = modules.get(base64);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.fromBase64(base64));
    modules.set(base64, module);
  }
  return module;
}

/**
 * A kernel instance with a private memory and a stack allocator. The memory is freed with the object. Growing it
 * detaches its views: store addresses, and create a view after the last allocation.
 */
export class Heap<Kernels> {
  readonly kernels: Kernels;
  /** The first free byte. Restoring an earlier value frees all later allocations. */
  top = RESERVED_BYTES;
  private readonly memory: WebAssembly.Memory;
  private readonly module: WebAssembly.Module;
  private readonly maxPages: number;
  private workerPool?: WorkerPool;
  private highWaterMark = RESERVED_BYTES;

  /**
   * @param expectedBytes Preallocated so that the memory need not grow. Once any buffer has been detached, V8 checks
   *   for that at every access to any typed array, which halves the speed of tight loops.
   * @param threads More than one requires a module compiled for shared memory.
   * @param startsWorkers Whether the worker threads start immediately, or at the first `startWorkers` call.
   */
  constructor(
    base64: string,
    expectedBytes: number,
    readonly threads = 1,
    startsWorkers = true,
  ) {
    const initial = Math.min(
      Math.ceil((RESERVED_BYTES + SLACK_BYTES + 1.25 * expectedBytes) / WASM_PAGE_BYTES),
      MAX_PAGES,
    );
    // V8 reserves address space for the maximum.
    this.maxPages = Math.min(
      MAX_PAGES,
      getAddressSpaceLimit() < Infinity ? 2 * initial + GROWTH_PAGES : Infinity,
    );
    this.memory = new WebAssembly.Memory({ initial, maximum: this.maxPages, shared: threads > 1 });
    this.module = getCompiledModule(base64);
    this.kernels = new WebAssembly.Instance(this.module, { env: { memory: this.memory } }).exports as Kernels;
    if (startsWorkers) this.startWorkers();
  }

  get hasWorkers(): boolean {
    return this.workerPool !== undefined;
  }

  startWorkers(): void {
    const { module, memory, kernels, threads } = this;
    if (threads > 1) this.workerPool ??= new WorkerPool(module, memory, kernels as KernelTable, threads);
  }

  /** Calls a kernel once per argument list, on any thread and in any order, and returns the sum of the results. */
  runParallel(name: keyof Kernels & string, tasks: readonly (readonly number[])[]): number {
    return this.workerPool && tasks.length > 1
      ? this.workerPool.runParallel(name, tasks)
      : this.runSerial(name, tasks);
  }

  /** As `runParallel`, on this thread and in order. */
  runSerial(name: keyof Kernels & string, tasks: readonly (readonly number[])[]): number {
    const kernel = (this.kernels as KernelTable)[name];
    let sum = 0;
    for (let k = 0; k < tasks.length; k++) sum += kernel(...tasks[k]) ?? 0;
    return sum;
  }

  /** Returns the cache-aligned address of `bytes` zeroed bytes, followed by 64 bytes of padding for SIMD loops. */
  allocate(bytes: number): number {
    const address = this.top;
    const end = address + Math.ceil(bytes / 64) * 64 + 64;
    const pages = Math.ceil(end / WASM_PAGE_BYTES);
    if (pages > this.maxPages) {
      throw new CapacityError(
        `The solver needs over ${(end / 2 ** 30).toFixed(1)} GiB and can address ${+((this.maxPages * WASM_PAGE_BYTES) / 2 ** 30).toFixed(2)} GiB.`,
      );
    }
    const currentPages = this.memory.buffer.byteLength / WASM_PAGE_BYTES;
    // Untouched pages cost nothing, and each growth may start a garbage collection.
    if (pages > currentPages)
      this.memory.grow(Math.min(this.maxPages, Math.max(pages, 2 * currentPages)) - currentPages);
    if (address < this.highWaterMark)
      new Uint8Array(this.memory.buffer).fill(0, address, Math.min(end, this.highWaterMark));
    this.top = end;
    this.highWaterMark = Math.max(this.highWaterMark, end);
    this.workerPool?.prefaultMemory(end);
    return address;
  }

  viewFloats(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }

  viewIntegers(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }

  viewBytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, length);
  }

  storeFloats(values: ArrayLike<number>): number {
    const address = this.allocate(8 * values.length);
    this.viewFloats(address, values.length).set(values);
    return address;
  }

  storeIntegers(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.viewIntegers(address, values.length).set(values);
    return address;
  }
}
