import type { Part } from '@eigenfracture/core';
import { z, type core } from 'zod';
import type { PluginOptions } from '../options.js';
import { install } from '../plugins.js';
import { formatValue } from '../terminal/format.js';
import { print } from '../terminal/messages.js';

type JsonSchema = core.JSONSchema.JSONSchema;

const WIDTH = 80;

/** The `models` command. */
export async function printModels({ plugin }: PluginOptions): Promise<void> {
  const { models, shapes } = await install(plugin);
  const shapeEntries = Object.entries(shapes).flatMap(([kind, known]) =>
    Object.entries<Part>(known).map(([name, { summary, options }]) => ({
      name: `${kind}: ${name}`,
      summary,
      options,
    })),
  );
  const sections = [...models, ...shapeEntries].map(({ name, summary, options }) => {
    const { properties = {}, required = [] } = z.toJSONSchema(options, {
      io: 'input',
      unrepresentable: 'any',
    });
    const lines = Object.entries(properties as Record<string, JsonSchema>).flatMap(([key, option]) => {
      const unset = required.includes(key) ? 'required' : 'optional';
      const fallback = option.default === undefined ? unset : `default: ${formatValue(option.default)}`;
      return [`  ${key}: ${choices(option)} (${fallback})`, ...wrapped(option.description ?? '', 6)];
    });
    return [name, ...wrapped(summary, 2), ...(lines.length > 0 ? ['', ...lines] : [])].join('\n');
  });
  print(sections.join('\n\n'));
}

function choices(option: JsonSchema): string {
  if (option.anyOf) return option.anyOf.map(choices).join(' | ');
  if (option.const !== undefined) return formatValue(option.const);
  if (option.enum) return option.enum.map(formatValue).join(' | ');
  return option.type === 'boolean' ? 'true | false' : [option.type ?? 'any'].flat().join(' | ');
}

function wrapped(text: string, indent: number): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => ' '.repeat(indent) + line);
}
