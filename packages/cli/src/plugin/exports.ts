import { parse } from 'node:path';
import type { ModelDefinition, Part } from '@eigenfracture/core';
import type { Shapes } from '@eigenfracture/model-neural';
import type { PhaseFieldParts } from '@eigenfracture/model-phase-field';

/** What the neural model and the phase field are built from, by kind and name. */
export type Parts = Shapes & PhaseFieldParts;

/** Something that a plug-in offers, with the name under which it is listed, and others that also choose it. */
export type Offer = { readonly name: string; readonly aliases: readonly string[] } & (
  | { readonly kind: 'model'; readonly definition: ModelDefinition }
  | { readonly kind: keyof Parts; readonly definition: Part<keyof Parts> }
);

/** What a module exports: by name or by default, and alone or in a list or an object. */
export function offersOf(module: unknown, specifier: string): Offer[] {
  const keys = new Map<ModelDefinition | Part<keyof Parts>, string[]>();
  const collect = (value: unknown, key: string | undefined, depth: number): void => {
    if (isDefinition(value)) keys.getOrInsert(value, []).push(...(key ? [key] : []));
    else if (typeof value === 'object' && value !== null && depth < 2) {
      for (const [inner, member] of Object.entries(value)) {
        collect(member, Array.isArray(value) || inner === 'default' ? undefined : inner, depth + 1);
      }
    }
  };
  collect(module, undefined, 0);

  const stem = parse(specifier.replaceAll('\\', '/')).name;
  return [...keys].map(([definition, exportNames]): Offer => {
    if (!('kind' in definition)) return { kind: 'model', definition, name: definition.name, aliases: [] };
    const { kind } = definition;
    const isOnly = [...keys.keys()].filter((other) => 'kind' in other && other.kind === kind).length === 1;
    const names = [definition.name, ...exportNames, ...exportNames.map(hyphenated), isOnly ? stem : ''];
    const [name = stem, ...aliases] = names.filter(Boolean);
    return { kind, definition, name, aliases };
  });
}

function isDefinition(value: unknown): value is ModelDefinition | Part<keyof Parts> {
  return typeof value === 'function' && 'summary' in value && 'options' in value;
}

const hyphenated = (name: string): string => name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();
