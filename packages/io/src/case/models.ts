import { InputError, type Model, type ModelDefinition, type Warn } from '@eigenfracture/core';
import type { CaseSource } from './source.js';
import { suggestion } from './suggest.js';
import { plain } from './tree.js';
import { validated } from './validate.js';

/** A model with its options set, under the name that the case gives it. */
export interface ModelEntry {
  readonly name: string;
  readonly model: Model;
}

/** See `Case.models`. */
export function chooseModels(
  source: CaseSource,
  definitions: readonly ModelDefinition[],
  names: readonly string[],
  warn: Warn,
): ModelEntry[] {
  const entries = source.keys(['models']);
  const installed = definitions.map(({ name }) => name);
  const useOf = (name: string): string => String(source.value(['models', name, 'use']) ?? name);
  const definitionOf = (name: string): ModelDefinition | undefined =>
    definitions[installed.indexOf(useOf(name))];

  const unknown = (name: string): InputError => {
    const path = useOf(name) === name ? ['models', name] : ['models', name, 'use'];
    const choices = suggestion(useOf(name), installed, 'installed models');
    const others = names.filter(definitionOf);
    const skip =
      names.includes(name) && others.length > 0 ? ` To leave it out, add --models ${others.join(',')}.` : '';
    if (entries.includes(name)) {
      return source.error(
        path,
        `There is no model "${useOf(name)}". ${choices} Others need "plugins:".${skip}`,
      );
    }
    const known = [...new Set([...entries.filter(definitionOf), ...installed])];
    return new InputError(`There is no model "${name}". ${suggestion(name, known, 'models for this case')}`);
  };

  const chosen: ModelEntry[] = [];
  for (const name of new Set([...names, ...entries])) {
    const path = ['models', name];
    const definition = definitionOf(name);
    if (!definition) {
      // An entry that only an override names is a misspelling, which would otherwise pass unnoticed.
      if (names.includes(name) || source.overrideOf(path)) throw unknown(name);
      continue;
    }
    // A schema that says nothing of other keys would drop a misspelt one.
    const schema = definition.options.def.catchall ? definition.options : definition.options.strict();
    validated(source, path, schema, ['use']);
    const options: Record<string, unknown> = { ...(plain(source.value(path)) as object) };
    delete options.use;
    const model = source.at(path, () => definition(options));
    if (names.includes(name)) chosen.push({ name, model });
  }
  for (const name of entries) {
    if (!names.includes(name) && source.isOverridden(['models', name]))
      warn(`--set changes models.${name}, but this runs ${names.join(', ')}. Was another model meant?`);
  }
  return chosen;
}
