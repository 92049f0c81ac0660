/** The state that the factorisation's kernels share. It is in linear memory, as globals are thread-local. */
@unmanaged
class Workspace {
  components: usize;
  /** Vectors, by slot. */
  diagonal: usize;
  fixed: usize;
  thresholds: usize;
  /** One vector for each thread, `scratchStride` bytes apart. */
  scratch: usize;
  scratchStride: usize;
  /** The address of the `Triangles` record, or 0 if each cell has explicit entries. */
  triangles: usize;
}

let thread: usize = 0;

/** In the reserved part of the memory, which the heap never allocates. */
export function getWorkspace(): Workspace {
  return changetype<Workspace>(32768);
}

export function getThreadScratch(): usize {
  return getWorkspace().scratch + thread * getWorkspace().scratchStride;
}

export function setThread(index: usize): void {
  thread = index;
}

export function configure(
  components: usize,
  diagonal: usize,
  fixed: usize,
  thresholds: usize,
  scratch: usize,
  scratchStride: usize,
  triangles: usize,
): void {
  const shared = getWorkspace();
  shared.components = components;
  shared.diagonal = diagonal;
  shared.fixed = fixed;
  shared.thresholds = thresholds;
  shared.scratch = scratch;
  shared.scratchStride = scratchStride;
  shared.triangles = triangles;
}
