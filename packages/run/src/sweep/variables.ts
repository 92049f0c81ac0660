import { InputError } from '@eigenfracture/core';
import { hashContent, numberIn } from '@eigenfracture/io';

const MOST_RUNS = 10_000;

/** One `--vary`. Values are as typed. */
export interface Variable {
  readonly path: string;
  readonly values: readonly string[];
}

export function parseVariables(texts: readonly string[]): Variable[] {
  const variables = texts.map(parseVariable);
  const twice = variables.find(({ path }, i) => variables.findIndex((other) => other.path === path) < i);
  if (twice) throw new InputError(`--vary names ${twice.path} twice. Give all its values in one list.`);
  const count = variables.reduce((product, { values }) => product * values.length, 1);
  if (count > MOST_RUNS) throw new InputError(`These values make ${count} runs; the limit is ${MOST_RUNS}.`);
  return variables;
}

/** A value of each variable. The last variable changes fastest. */
export function combinations(variables: readonly Variable[]): string[][] {
  return variables.reduce<string[][]>(
    (earlier, { values }) => earlier.flatMap((start) => values.map((value) => [...start, value])),
    [[]],
  );
}

/**
 * Follows from the values alone, so that a run keeps its folder when a sweep grows.
 * The hash keeps apart values that differ only in signs or in letter case.
 */
export function folderOf(variables: readonly Variable[], values: readonly string[]): string {
  const pairs = variables.map(({ path }, i) => [path, String(valueOf(values[i]))]).sort();
  const plain = (text: string): string => text.match(/[\w.+-]+/g)?.join('x') ?? '';
  const words = pairs.map(
    ([path, value]) => `${plain(path).match(/[a-z_][^.]*(\.\d+)*$/i)?.[0] ?? ''}=${plain(value)}`,
  );
  const hash = hashContent(JSON.stringify(pairs));
  return `${words.join('_').slice(0, 80)}-${hash.slice(0, 8)}`;
}

export function valueOf(text: string): string | number {
  return numberIn(text) ?? text;
}

function parseVariable(text: string): Variable {
  const fault = (message: string): InputError => new InputError(`--vary ${text}: ${message}`);
  const [, path, list] = /^\s*((?:"[^"]*"|[^"=])+?)\s*=(.*)$/s.exec(text) ?? [];
  if (list === undefined) throw fault('Write path=a,b,c, as in material.Gc=1,2,4.');
  const values = splitList(list);
  if (!values) throw fault('A bracket or quote has no partner. Put the whole option in single quotes.');
  if (values.includes('')) throw fault('A value is empty. Write path=a,b,c with no spaces, or in quotes.');
  const meanings = values.map(valueOf);
  const repeat = meanings.find((value, i) => meanings.indexOf(value) < i);
  const padded = values.find((value) => /^0\d+$/.test(value));
  if (repeat !== undefined || padded !== undefined) {
    const what = padded === undefined ? `${repeat} is given twice` : `${padded} starts with a zero`;
    throw fault(`${what}. Commas separate the values, so write decimals with a point.`);
  }
  return { path, values };
}

/** Splits at the commas outside brackets and quotes. Undefined if those do not balance. */
function splitList(list: string): string[] | undefined {
  const items = [''];
  let depth = 0;
  for (const [token] of list.matchAll(/"(?:\\.|[^"\\])*"|(?<!\w)'[^']*'|./gs)) {
    if (/^[([{]$/.test(token)) depth++;
    if ((/^[)\]}]$/.test(token) && --depth < 0) || token === '"') return undefined;
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return depth === 0 ? items.map((item) => item.trim()) : undefined;
}
