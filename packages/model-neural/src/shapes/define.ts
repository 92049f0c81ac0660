import { InputError, parts, type Part } from '@eigenfracture/core';
import type { z } from 'zod';

export type ShapeKind = 'mollifier' | 'activation';

type NoOptions = z.ZodObject<Record<never, never>>;

/** What the author of a mollifier or an activation writes. */
export interface ShapeInput<Options extends z.ZodObject> {
  /** By default, a plug-in is named after its export or its file. */
  readonly name?: string;
  readonly summary?: string;
  readonly options?: Options;
  shape(x: number, options: z.output<Options>): number;
}

/** A mollifier or an activation. Give it to `neural` as it is, or call it to set its options. */
export interface ShapeDefinition<
  Kind extends ShapeKind = ShapeKind,
  Options extends z.ZodObject = z.ZodObject,
> extends Part<Kind, Options> {
  shape(x: number, options: z.output<Options>): number;
}

/**
 * Makes a mollifier from its shape φ(r) ≥ 0, where r, from 0 to 1, is the distance over ε. It is zero further out,
 * and its scale does not matter.
 */
export function defineMollifier<Options extends z.ZodObject = NoOptions>(
  plugin: ShapeInput<Options>,
): ShapeDefinition<'mollifier', Options> {
  return define('mollifier', plugin);
}

/**
 * Makes an activation from its shape f(s), which starts at f(0) = 0 and never falls. The smoothed crack s is 1
 * along the middle of a straight row of broken cells. The scale of f does not matter.
 */
export function defineActivation<Options extends z.ZodObject = NoOptions>(
  plugin: ShapeInput<Options>,
): ShapeDefinition<'activation', Options> {
  return define('activation', plugin);
}

function define<Kind extends ShapeKind, Options extends z.ZodObject>(
  kind: Kind,
  plugin: ShapeInput<Options>,
): ShapeDefinition<Kind, Options> {
  if (typeof plugin.shape === 'function') return parts.define(kind, plugin) as ShapeDefinition<Kind, Options>;
  const subject = `The ${kind} ${plugin.name ?? ''}`.trimEnd();
  throw new InputError(`${subject} has no shape. Give it one, as in { shape: (x) => x * x }.`);
}
