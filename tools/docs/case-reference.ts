import { formatSentence } from './markdown.ts';

/** The part of JSON Schema that the case's schema uses. */
export interface Schema {
  readonly type?: string | readonly string[];
  /** Names a value type that many keys share. The keys of that type are listed once. */
  readonly title?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
  readonly items?: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

const TYPE_LABELS: Record<string, string> = { string: 'text', object: 'mapping', boolean: 'boolean' };
const BOUND_SYMBOLS = { exclusiveMinimum: '>', minimum: '≥', exclusiveMaximum: '<', maximum: '≤' } as const;

interface KeyEntry {
  readonly path: string;
  readonly text: string;
}

/** Every key of a case, and every option of the models in the schema. Options that models share are listed once. */
export function formatCaseReference(schema: Schema): string {
  const models = Object.entries(schema.definitions ?? {}).map(([name, options]) => ({
    name,
    summary: formatSentence(options.description),
    entries: listEntries(options, ''),
  }));
  const sections = models.flatMap(({ name, summary, entries }, i) => {
    const findDefiningModel = ({ path, text }: KeyEntry): string | undefined =>
      models
        .slice(0, i)
        .find((other) => other.entries.some((item) => item.path === path && item.text === text))?.name;
    const crossReferences = [...new Set(entries.flatMap((entry) => findDefiningModel(entry) ?? []))].map(
      (definingModel) => {
        const paths = entries
          .filter((entry) => findDefiningModel(entry) === definingModel)
          .map(({ path }) => `\`${path}\``);
        return `As in ${definingModel}: ${paths.join(', ')}.`;
      },
    );
    return [
      `## ${name}`,
      [summary, ...crossReferences].join(' '),
      formatEntries(entries.filter((entry) => !findDefiningModel(entry))),
    ];
  });
  const material = schema.properties?.material ?? {};
  const regionPaths = new Set(listEntries(material, 'regions.NAME.').map(({ path }) => path));
  const image = material.properties?.Gc.anyOf?.find(({ title }) => title === 'image');
  return [
    '# Case reference',
    'Every key of a case, and the options of each built-in model. [The case file](case-file.md) explains them by example.',
    '## Keys',
    'Each is written as its path for `--set`. `NAME` is a name of yours, and `N` a place in a list. A _field_ is a number, an expression or an [image](#keys-of-an-image). A region also takes every key of `material`.',
    formatEntries(listEntries(schema, '').filter(({ path }) => !regionPaths.has(path))),
    '## Keys of an image',
    formatEntries(listEntries(image ?? {}, '')),
    ...sections,
  ].join('\n\n');
}

function formatEntries(entries: readonly KeyEntry[]): string {
  return entries.map(({ path, text }) => `- \`${path}\` ${text}`).join('\n');
}

function listEntries(schema: Schema, prefix: string): KeyEntry[] {
  const { anyOf = [], properties = {}, required = [], items, additionalProperties } = schema;
  // A model's entry refers to its own section, and a part's `use` repeats the names in its own entry.
  const ownProperties = Object.entries(properties).filter(
    ([key, value]) => !('$ref' in value || 'const' in value || (key === 'use' && value.enum)),
  );
  return [
    ...ownProperties.flatMap(([key, value]) => {
      const attributes = [
        formatType(value),
        required.includes(key) && value.default === undefined ? 'required' : '',
        value.default === undefined ? '' : `default ${formatLiteral(value.default)}`,
      ];
      const text = `(${attributes.filter(Boolean).join('; ')})${value.description ? `: ${formatSentence(value.description)}` : ''}`;
      return [{ path: prefix + key, text }, ...listEntries(value, `${prefix}${key}.`)];
    }),
    ...anyOf.flatMap((choice) => (choice.title ? [] : listEntries(choice, prefix))),
    ...(items ? listEntries(items, `${prefix}N.`) : []),
    ...(typeof additionalProperties === 'object' ? listEntries(additionalProperties, `${prefix}NAME.`) : []),
  ];
}

function formatType(schema: Schema): string {
  const { anyOf, type = 'anything', items, minItems, maxItems } = schema;
  if (schema.title) return schema.title;
  if (anyOf?.some(({ title }) => title === 'image')) return formatType(anyOf[0]).replace('number', 'field');
  if (anyOf) return [...new Set(anyOf.map(formatType))].filter(Boolean).join(' or ');
  if (schema.enum) return schema.enum.map(formatLiteral).join(', ');
  if (schema.const !== undefined) return formatLiteral(schema.const);
  if (items) {
    const count =
      maxItems === undefined ? 'list of' : `${[...new Set([minItems ?? 0, maxItems])].join('–')} ×`;
    return `${count} ${formatType(items)}`;
  }
  const bounds = Object.entries(BOUND_SYMBOLS).flatMap(([key, sign]) => {
    const bound = schema[key as keyof typeof BOUND_SYMBOLS];
    return bound === undefined || Math.abs(bound) === Number.MAX_SAFE_INTEGER ? [] : [`${sign} ${bound}`];
  });
  const types = [type].flat().flatMap((item) => (item === 'null' ? [] : [TYPE_LABELS[item] ?? item]));
  return `${types.join(' or ')} ${bounds.join(', ')}`.trim();
}

function formatLiteral(value: unknown): string {
  return `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;
}
