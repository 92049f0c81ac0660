import type { z } from 'zod';
import type { Model, ModelDefinition } from '../fem/model.js';
import { registerInlineParts, type Part } from '../base/parts.js';

/** The model `defineWith(known)`, whose options also accept part objects in place of their names. */
export function acceptInlineParts<
  Known extends Record<keyof Known, Record<string, Part>>,
  Options extends z.ZodObject,
>(
  known: Known,
  defineWith: (known: Known) => ModelDefinition<Options>,
): ModelDefinition<Options> & ((options?: object) => Model) {
  const definition = defineWith(known);
  const createModel = (options?: object): Model => {
    const { known: extended, plain } = registerInlineParts(known, options ?? {});
    return (extended === known ? definition : defineWith(extended))(plain as z.input<Options>);
  };
  return Object.assign(Object.defineProperty(createModel, 'name', { value: definition.name }), definition);
}
