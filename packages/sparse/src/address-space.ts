/** Above this limit, the default reservations fit: up to 10 GiB per WebAssembly memory, and 1 GiB per thread. */
const AMPLE_BYTES = 2 ** 38;

/** The subset of Node's `process` that is used. */
interface NodeProcess {
  getBuiltinModule?(name: 'node:fs'): { readFileSync(path: string, encoding: 'utf8'): string };
}

let cachedLimit: number | undefined;

/** The bytes that `ulimit -v` allows, which only Linux enforces. Infinity if there is no limit, or an ample one. */
export function getAddressSpaceLimit(): number {
  if (cachedLimit !== undefined) return cachedLimit;
  try {
    const { process } = globalThis as { process?: NodeProcess };
    const limits = process?.getBuiltinModule?.('node:fs').readFileSync('/proc/self/limits', 'utf8') ?? '';
    const bytes = Number(/^Max address space +(\d+)/m.exec(limits)?.[1]);
    return (cachedLimit = bytes < AMPLE_BYTES ? bytes : Infinity);
  } catch {
    return (cachedLimit = Infinity);
  }
}
