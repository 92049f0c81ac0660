import { getAddressSpaceLimit } from './address-space.js';

/** The maximum number of tasks in a job, and of parameters in a task. */
export const MAX_TASKS = 16;
const MAX_PARAMETERS = 8;
/**
 * Indices of the counters: unclaimed tasks, unfinished tasks, live workers, failure flag, kernel index, and the
 * numbers of used and of prefaulted pages.
 */
const [UNCLAIMED, UNFINISHED, WORKERS, FAILED, KERNEL, USED, TOUCHED] = [0, 1, 2, 3, 4, 5, 6];
/** The first write to a page causes a page fault, so idle workers touch pages in advance. */
const OS_PAGE_BYTES = 4096;
/** Waking a thread takes longer than the interval between most jobs, so a thread spins before it sleeps. */
const MAX_SPIN_COUNT = 50_000;
/** An idle worker exits after this timeout, which releases its reference to the memory. */
const IDLE_TIMEOUT_MS = 1000;

export type KernelTable = Readonly<Record<string, (...parameters: number[]) => number | undefined>>;

/** The subset of `node:worker_threads` that is used. */
interface WorkerThreadsModule {
  Worker: new (
    code: string,
    options: object,
  ) => { unref(): void; on(event: 'error', listener: () => void): void };
}

/** The worker's side of `WorkerPool.runParallel`. It is a string so that bundlers need no separate file. */
const WORKER_SOURCE = `
const { module, memory, names, counters, table, index } = require('node:worker_threads').workerData;
const { exports: kernels } = new WebAssembly.Instance(module, { env: { memory } });
kernels.setThread(index);
const words = new Int32Array(memory.buffer);
for (let spinCount = 0; ; ) {
  const remaining = Atomics.load(counters, ${UNCLAIMED});
  if (remaining === 0 && Atomics.load(counters, ${TOUCHED}) < Atomics.load(counters, ${USED})) {
    const word = Atomics.add(counters, ${TOUCHED}, 1) * ${OS_PAGE_BYTES / 4};
    if (word < words.length) Atomics.or(words, word, 0);
  } else if (remaining === 0) {
    if (++spinCount > ${MAX_SPIN_COUNT} && Atomics.wait(counters, ${UNCLAIMED}, 0, ${IDLE_TIMEOUT_MS}) === 'timed-out') break;
  } else if (Atomics.compareExchange(counters, ${UNCLAIMED}, remaining, remaining - 1) === remaining) {
    const offset = (remaining - 1) * ${MAX_PARAMETERS};
    try {
      table[offset] = kernels[names[counters[${KERNEL}]]](...table.subarray(offset, offset + ${MAX_PARAMETERS})) ?? 0;
    } catch {
      Atomics.store(counters, ${FAILED}, 1);
    }
    if (Atomics.sub(counters, ${UNFINISHED}, 1) === 1) Atomics.notify(counters, ${UNFINISHED});
    spinCount = 0;
  }
}
Atomics.sub(counters, ${WORKERS}, 1);
`;

function getWorkerThreads(): WorkerThreadsModule | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): WorkerThreadsModule } };
  return process?.getBuiltinModule?.('node:worker_threads');
}

/**
 * Whether worker threads with shared memory are available: not in a browser, nor under `ulimit -v`, where a
 * thread that finds no address space aborts the process.
 */
export const supportsThreads = (): boolean =>
  getWorkerThreads() !== undefined && getAddressSpaceLimit() === Infinity;

/**
 * Worker threads that run kernels on a shared memory. The calling thread also runs tasks, so a job completes even if
 * no worker has started. Results do not depend on which thread runs a task.
 */
export class WorkerPool {
  private readonly counters = new Int32Array(new SharedArrayBuffer(4 * (TOUCHED + 1)));
  /** Each task's parameters. Its result overwrites the first. */
  private readonly table = new Float64Array(new SharedArrayBuffer(8 * MAX_TASKS * MAX_PARAMETERS));
  private readonly names: string[];

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly kernels: KernelTable,
    private readonly threads: number,
  ) {
    this.names = Object.keys(kernels);
    this.startWorkers();
  }

  /** Requests that idle workers touch the pages of the first `bytes` bytes. */
  prefaultMemory(bytes: number): void {
    Atomics.store(this.counters, USED, Math.floor(bytes / OS_PAGE_BYTES));
  }

  /** Calls a kernel once per argument list, and returns the sum of the results in that order. */
  runParallel(name: string, tasks: readonly (readonly number[])[]): number {
    const { counters, table } = this;
    if (Atomics.load(counters, WORKERS) === 0) this.startWorkers();
    tasks.forEach((parameters, task) => table.set(parameters, task * MAX_PARAMETERS));
    counters[KERNEL] = this.names.indexOf(name);
    Atomics.store(counters, UNFINISHED, tasks.length);
    Atomics.store(counters, UNCLAIMED, tasks.length);
    Atomics.notify(counters, UNCLAIMED);
    for (let remaining; (remaining = Atomics.load(counters, UNCLAIMED)) > 0;) {
      if (Atomics.compareExchange(counters, UNCLAIMED, remaining, remaining - 1) !== remaining) continue;
      table[(remaining - 1) * MAX_PARAMETERS] = this.kernels[name](...tasks[remaining - 1]) ?? 0;
      Atomics.sub(counters, UNFINISHED, 1);
    }
    for (let remaining, spinCount = 0; (remaining = Atomics.load(counters, UNFINISHED)) > 0;) {
      if (++spinCount > MAX_SPIN_COUNT) Atomics.wait(counters, UNFINISHED, remaining);
    }
    if (counters[FAILED]) throw new Error(`The kernel ${name} failed in a worker thread.`);
    return tasks.reduce((sum, _, task) => sum + table[task * MAX_PARAMETERS], 0);
  }

  /** If a worker cannot start, as under a process limit, the other threads run its tasks. */
  private startWorkers(): void {
    const { module, memory, names, counters, table } = this;
    const { Worker } = getWorkerThreads() as WorkerThreadsModule;
    Atomics.store(counters, WORKERS, this.threads - 1);
    try {
      for (let index = 1; index < this.threads; index++) {
        const workerData = { module, memory, names, counters, table, index };
        const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [], workerData });
        worker.on('error', () => undefined);
        worker.unref();
      }
    } catch {
      return;
    }
  }
}
