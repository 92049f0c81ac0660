import { isScalar, LineCounter, parseDocument, visit, type Document, type YAMLError } from 'yaml';
import { decimalCommaHint } from './numbers.js';

const MOST_ALIASES = 1000;
const MOST_DEPTH = 32;
const MAX_KEY_COUNT = 10_000;

/** Makes the error for a fault on a line. */
type Fault = (message: string, line?: number) => Error;

export interface ParsedYaml {
  readonly document: Document;
  /** With a Map for each map, as an object would reorder keys that are numbers. */
  readonly tree: unknown;
  lineAt(offset: number): number;
}

const FIXES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'YAML does not allow tabs for indentation. Use spaces.',
  MULTIPLE_DOCS: 'A file holds one case. Remove the "---" and what follows it.',
  BAD_DQ_ESCAPE: 'A backslash in double quotes starts an escape. Write paths with /.',
  RESOURCE_EXHAUSTION: `This is nested more than ${MOST_DEPTH} deep.`,
};

/** Parses YAML, and so JSON too. */
export function parseYaml(text: string, fault: Fault): ParsedYaml {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {
    lineCounter,
    merge: true,
    stringKeys: true,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;

  const [error] = document.errors;
  if (error) {
    const foreign = /^[ \t]*(\/\/|```)/m.exec(text);
    if (foreign)
      throw fault(
        `A line cannot start with ${foreign[1]}. Remove it, or make it a # comment.`,
        lineAt(foreign.index),
      );
    const general = `${error.message}. Check the indentation, the brackets and quotes, and that the file is whole.`;
    throw fault(FIXES[error.code] ?? general, lineAt(Math.min(error.pos[0], text.trimEnd().length)));
  }
  const createError = (message: string, offset: number): Error => fault(message, lineAt(offset));
  checkCommas(document, text, createError);
  checkKeys(document, createError);
  try {
    const tree: unknown = document.toJS({ mapAsMap: true, maxAliasCount: MOST_ALIASES });
    checkTree(tree, 0);
    return { document, tree, lineAt };
  } catch (error) {
    const { message } = error as Error;
    throw fault(
      message.startsWith('Excessive') ? `Aliases repeat a value over ${MOST_ALIASES} times.` : message,
    );
  }
}

/** Replaces the parser's option `uniqueKeys`, which takes quadratic time. */
function checkKeys(document: Document, createError: (message: string, offset: number) => Error): void {
  visit(document, {
    Map(_, { items, range }) {
      if (items.length > MAX_KEY_COUNT)
        throw createError(
          `This mapping has ${items.length} keys; the limit is ${MAX_KEY_COUNT}.`,
          range?.[0] ?? 0,
        );
      const keys = new Set<unknown>();
      for (const { value, range } of items.map(({ key }) => key).filter(isScalar)) {
        if (keys.has(value))
          throw createError('This key is given twice. Remove or rename one.', range?.[0] ?? 0);
        keys.add(value);
      }
    },
  });
}

/** Inside { } and [ ], YAML splits at every comma: also at the ones in 0,3 and min(t, 1). */
function checkCommas(
  document: Document,
  text: string,
  fault: (message: string, offset: number) => Error,
): void {
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !key.range || value !== null) return;
      const [start, end] = key.range;
      const [whole] = /\d+,$/.exec(text.slice(Math.max(start - 20, 0), start)) ?? [];
      const hint = whole && decimalCommaHint(whole + text.slice(start, end));
      if (hint) throw fault(hint, start);
    },
    Scalar(role, { type, range, source = '' }) {
      if (role === 'key' || type !== 'PLAIN' || !range || !/^\s*,/.test(text.slice(range[1], range[1] + 9)))
        return;
      if (source.split('(').length <= source.split(')').length) return;
      const hint = decimalCommaHint(text.slice(range[0], range[1] + 20));
      const fix = hint ?? 'Put the whole expression in quotes.';
      throw fault(`Inside { } or [ ], a comma ends the value "${source}". ${fix}`, range[0]);
    },
  });
}

function checkTree(tree: unknown, depth: number): void {
  if (depth > MOST_DEPTH)
    throw new Error(`Values are nested more than ${MOST_DEPTH} deep, or an alias contains itself.`);
  if (tree instanceof Map && tree.has('__proto__'))
    throw new Error('"__proto__" cannot be a key. Rename it.');
  if (tree instanceof Map || Array.isArray(tree)) tree.forEach((item: unknown) => checkTree(item, depth + 1));
}
