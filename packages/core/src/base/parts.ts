import { z } from 'zod';
import { InputError } from './errors.js';

/** A named function that a model is built from, such as a mollifier. Call it to set its options. */
export interface Part<Kind extends string = string, Options extends z.ZodObject = z.ZodObject> {
  (options?: z.input<Options>): { readonly use: Part<Kind> };
  readonly kind: Kind;
  /** Empty if the author gave none. */
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
}

/** A part's name, or its name with its options. */
export type PartChoice = string | { readonly use: string; readonly [option: string]: unknown };

/** A part of this kind, with any options. */
type AnyPart<Kind extends string> = Pick<Part<Kind>, 'kind' | 'options'> & ((options?: never) => unknown);

/** In a program, the part itself may be given instead of its name. */
export type PartOption<Kind extends string> =
  string | AnyPart<Kind> | { readonly use: string | AnyPart<Kind>; readonly [option: string]: unknown };

export const getName = (choice: PartChoice): string => (typeof choice === 'string' ? choice : choice.use);

/** Creates a part from a plug-in's definition. Members other than `name`, `summary` and `options` are copied. */
export function define(
  kind: string,
  plugin: { readonly name?: string; readonly summary?: string; readonly options?: z.ZodObject },
): Part {
  const { name = '', summary = '', options = z.strictObject({}), ...members } = plugin;
  if (typeof options.safeParse !== 'function' || !options.shape || 'use' in options.shape) {
    const subject = `The ${kind} ${name}`.trimEnd();
    throw new InputError(`${subject} needs its options as z.object({ … }), with none named "use".`);
  }
  const choose = (given?: object): object => ({ ...given, use: choose });
  Object.defineProperty(choose, 'name', { value: name });
  return Object.assign(choose, members, { kind, summary, options }) as Part;
}

/** Accepts a choice among these parts, if its options are valid. */
export function createChoiceSchema(known: Readonly<Record<string, Part>>): z.ZodType<PartChoice, PartChoice> {
  const name = z.enum(Object.keys(known));
  return z.union([name, z.looseObject({ use: name })]).superRefine((choice, context) => {
    const part = known[getName(choice)];
    if (!part) return;
    const keys = Object.keys(part.options.shape).join(', ') || 'none';
    for (const { code, path, message } of parseOptions(part, choice).error?.issues ?? []) {
      const hint = code === 'unrecognized_keys' ? ` Its options are: ${keys}.` : '';
      context.addIssue({
        code: 'custom',
        path,
        message: `The ${part.kind} ${getName(choice)}: ${message}.${hint}`,
      });
    }
  });
}

/**
 * The part that a valid choice names, with every option. An error names it as `subject`, and a case file would give
 * it as `setting`.
 */
export function resolveChoice<Known extends Part>(
  known: Readonly<Record<string, Known>>,
  choice: PartChoice,
): { part: Known; options: Record<string, unknown>; subject: string; setting: PartChoice } {
  const use = getName(choice);
  const part = known[use];
  const subject = `The ${part.kind} ${use}`;
  const { data: options, error } = parseOptions(part, choice);
  if (error) {
    const keys = error.issues.map(({ path }) => path.join('.')).join(', ');
    throw new InputError(`${subject} has no valid value for ${keys}. Give each of its options a default.`);
  }
  return { part, options, subject, setting: Object.keys(options).length > 0 ? { use, ...options } : use };
}

/**
 * A model's options with each part object replaced by its name, and the known parts with those added.
 * The option that chooses a part is named after its kind.
 */
export function registerInlineParts<
  Known extends { readonly [Kind in keyof Known]: Readonly<Record<string, Part>> },
>(given: Known, options: object): { known: Known; plain: Record<string, unknown> } {
  const plain: Record<string, unknown> = { ...options };
  let known = given;
  for (const kind of Object.keys(given) as (keyof Known & string)[]) {
    const option = plain[kind] as PartOption<string> | undefined;
    const choice = typeof option === 'object' ? option : { use: option };
    if (typeof choice?.use !== 'function') continue;
    if (choice.use.kind !== kind) {
      const maker = `define${kind[0].toUpperCase()}${kind.slice(1)}`;
      throw new InputError(`The option ${kind} takes a name, or what ${maker} returns.`);
    }
    const use = choice.use.name || 'custom';
    known = { ...known, [kind]: { ...known[kind], [use]: choice.use } };
    plain[kind] = { ...choice, use };
  }
  return { known, plain };
}

function parseOptions({ options }: Part, choice: PartChoice): z.ZodSafeParseResult<Record<string, unknown>> {
  const given = Object.entries(typeof choice === 'string' ? {} : choice).filter(([key]) => key !== 'use');
  // A schema without a catch-all would silently drop a misspelt key.
  return (options.def.catchall ? options : options.strict()).safeParse(Object.fromEntries(given));
}
