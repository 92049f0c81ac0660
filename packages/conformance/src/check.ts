import type { ModelAt } from './specimens.js';

/** Tests of a sound model, by property. Each returns what it measured, and throws if its property does not hold. */
export type Checks = Readonly<Record<string, (modelAt: ModelAt) => string>>;

export function demand(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}

export const shown = (value: number): string => String(Number(value.toPrecision(4)));

/** False if either is NaN. */
export function isNear(value: number, expected: number, tolerance: number): boolean {
  return Math.abs(value - expected) <= tolerance * Math.abs(expected);
}
