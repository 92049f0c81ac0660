/** Invalid input. The message states the value, the likely cause and the fix. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** @param path The key path of the invalid value, as in a case file: `['boundary', 'grip']`. */
  constructor(
    message: string,
    readonly path?: readonly (string | number)[],
  ) {
    super(message);
  }
}

/** The input is valid, but the computation cannot produce a result. */
export class ComputationError extends Error {
  override readonly name = 'ComputationError';
}

/** Receives a warning about a condition that may invalidate the result. */
export type Warn = (message: string) => void;
