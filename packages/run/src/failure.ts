/** The work was stopped from outside, as by Ctrl-C. */
export class Interrupted extends Error {
  override readonly name = 'Interrupted';

  constructor(message = 'Interrupted.') {
    super(message);
  }
}

/** Why there is no full result. */
export interface Failure {
  /** A `defect` is a fault in Eigenfracture or in a plug-in. */
  readonly kind: 'input' | 'computation' | 'full-disk' | 'interrupted' | 'defect';
  readonly message: string;
  /** What was thrown, if anything was. */
  readonly cause?: unknown;
}

/** What the system says when a path that the user gave cannot be used. */
const BAD_PATHS: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  EEXIST: 'a file is in the way of a folder',
  ENOTDIR: 'a file is in the way of a folder',
  EISDIR: 'it is a folder',
  ENOENT: 'there is no such file or folder',
  ENAMETOOLONG: 'the name is too long',
};
const FULL_DISKS: Record<string, string> = {
  ENOSPC: 'The disk is full',
  EDQUOT: 'The disk quota is used up',
  EFBIG: 'A file is larger than the system allows',
};

/** What to tell the user about whatever was thrown. */
export function describeFailure(cause: unknown): Failure {
  if (!(cause instanceof Error)) return { kind: 'computation', message: String(cause), cause };
  const { name, message, code = '', path } = cause as Error & { code?: string; path?: string };
  // Errors are told apart by name, as a plug-in may bring its own copy of their classes.
  if (name === 'InputError') return { kind: 'input', message, cause };
  if (name === 'ComputationError') return { kind: 'computation', message, cause };
  if (name === 'Interrupted') return { kind: 'interrupted', message, cause };
  if (path !== undefined && Object.hasOwn(BAD_PATHS, code)) {
    return { kind: 'input', message: `Cannot use ${path}: ${BAD_PATHS[code]}. Choose another path.`, cause };
  }
  if (Object.hasOwn(FULL_DISKS, code)) {
    return { kind: 'full-disk', message: `${FULL_DISKS[code]}. Make room, or add --no-fields.`, cause };
  }
  return {
    kind: 'defect',
    message: `${name}: ${message}\nThis is a fault in Eigenfracture or a plug-in.`,
    cause,
  };
}

export const isInterruption = (error: unknown): boolean => describeFailure(error).kind === 'interrupted';
