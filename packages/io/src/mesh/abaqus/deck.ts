import type { Warn } from '@eigenfracture/core';
import { decodeText } from '../../text.js';
import { UnreadableInclude, type Include } from '../files.js';
import { checkLimit, errorAt, nameOfPlace, parseReal, plainDecimal, quoted, type Place } from '../source.js';
import { fullKeyword, fullParameter, isApartFromMesh, isKnown, MESH_PARAMETERS } from './keywords.js';

const [SPACE, COMMA] = [32, 44];
/** A comment, its first star, or an empty line. */
const COMMENT_PATTERN = /^(\*\*|\*?$)/;

export interface Source {
  readonly file: string;
  readonly text: string;
}

export interface Row extends Place {
  readonly text: string;
}

/** A keyword line and its data lines. The keyword and the parameters' names are in lower case, without blanks. */
export interface Block extends Place {
  readonly keyword: string;
  /** The keyword as the file spells it. */
  readonly title: string;
  /** False for a line that starts with a star but is no keyword of Abaqus, as far as we know. */
  readonly isKnown: boolean;
  readonly parameters: ReadonlyMap<string, string>;
  readonly rows: Row[];
}

export interface Deck {
  /** With included files read in and comments left out. */
  readonly blocks: readonly Block[];
  /** The last lines of files that have no line end, with their blocks. `isData` is false for a comment or blanks. */
  readonly unfinished: readonly (Place & { readonly block: Block; readonly isData: boolean })[];
  /** The program that wrote it, where its habits matter. */
  readonly writer?: 'cae' | 'meshio' | 'gmsh';
}

export function readDeck(main: Source, include: Include, warn: Warn): Deck {
  const blocks: Block[] = [];
  const unfinished: Deck['unfinished'][number][] = [];
  let included = 0;
  let inSteps = false;

  function read({ file, text }: Source, depth: number): void {
    const lines = new Lines(file, text);
    let endsInInclude = false;
    for (let row; (row = lines.next());) {
      endsInInclude = false;
      if (row.text[0] !== '*') {
        blocks.at(-1)?.rows.push(row);
        continue;
      }
      const block = readKeyword(row, lines);
      inSteps ||= block.keyword === 'step';
      endsInInclude = block.keyword === 'include';
      if (!endsInInclude) blocks.push(block);
      const hasInputFile = MESH_PARAMETERS.has(block.keyword) && block.parameters.has('input');
      // The files that steps include hold loads and output requests.
      if (hasInputFile || (endsInInclude && !inSteps)) follow(block, depth + 1);
    }
    const block = blocks.at(-1);
    const lastLine = text.slice(text.lastIndexOf('\n') + 1).replace('\x1a', '');
    if (block && lastLine && !endsInInclude)
      unfinished.push({ file, line: lines.line, block, isData: !COMMENT_PATTERN.test(lastLine.trim()) });
  }

  function follow(block: Block, depth: number): void {
    checkLimit('levels of included files', depth, block);
    checkLimit('included files', ++included, block);
    let found;
    try {
      found = include(required(block, 'input'), block);
    } catch (error) {
      const before = blocks.at(-1);
      if (!(error instanceof UnreadableInclude && before && isApartFromMesh(before.keyword))) throw error;
      return warn(
        `${error.message} It follows ${before.title}, so it is taken to hold nothing of the mesh or its sets.`,
      );
    }
    read({ file: found.file, text: decodeText(found.bytes) }, depth);
  }

  read(main, 0);
  checkPassedOver(blocks, warn);
  return { blocks, unfinished, writer: writerOf(main.text) };
}

function writerOf(text: string): Deck['writer'] {
  const head = text.slice(0, 1000);
  if (head.includes('Abaqus/CAE')) return 'cae';
  if (head.includes('written by meshio')) return 'meshio';
  return text.includes('******* E L E M E N T S') ? 'gmsh' : undefined;
}

/** Data that belong to the mesh must not be lost under a comment with one star, or after a keyword with none. */
function checkPassedOver(blocks: readonly Block[], warn: Warn): void {
  let [inMesh, inStep] = [false, false];
  for (const block of blocks) {
    const { keyword, title, rows, parameters } = block;
    if (keyword === 'step' || keyword === 'endstep') inStep = keyword === 'step';
    if (block.isKnown)
      inMesh = MESH_PARAMETERS.has(keyword) || ['surface', 'instance', 'system'].includes(keyword);
    else if (rows.length > 0) {
      const fault = `${quoted(title)} is not a known keyword`;
      const fix = 'If it is a comment, start it with **. If it is a keyword, check its spelling.';
      if (inMesh && parameters.size === 0)
        throw errorAt(block, `${fault}, and would hide the data below it from the mesh. ${fix}`);
      if (!inStep) warn(`${nameOfPlace(block)}: ${fault}, so the data below it are passed over. ${fix}`);
      inMesh = false;
    }
    const starless =
      inMesh || keyword === 'heading' ? undefined : rows.find(({ text }) => STARLESS.test(text));
    if (starless)
      throw errorAt(
        starless,
        `${quoted(starless.text)} looks like a keyword that has lost its *. Put it back.`,
      );
  }
}

const STARLESS = /^(node|element|nset|elset|surface|include)\s*,\s*(nset|elset|type|name|input)\s*=/i;

/** The lines of a file that are neither blank nor comments. */
class Lines {
  private position = 0;
  line = 0;
  private peeked?: Row;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {}

  peek(): Row | undefined {
    while (!this.peeked && this.position < this.text.length) {
      const found = this.text.indexOf('\n', this.position);
      const end = found < 0 ? this.text.length : found;
      const text = this.text.slice(this.position, end).trim();
      this.position = end + 1;
      this.line++;
      // DOS editors end a file with Ctrl-Z.
      if (text !== '\x1a' && !COMMENT_PATTERN.test(text)) {
        this.peeked = { file: this.file, line: this.line, text };
      }
    }
    return this.peeked;
  }

  next(): Row | undefined {
    const row = this.peek();
    this.peeked = undefined;
    return row;
  }
}

/** A keyword line that ends in a comma goes on in the next. Many end in one and are followed by data. */
const PARAMETERS = /^[a-z][\w ]*=|^(gen\w*|internal|unsorted)\s*(,|$)/i;

function readKeyword({ file, line, text }: Row, lines: Lines): Block {
  const parts = [text];
  for (let last = text; last.endsWith(',') && PARAMETERS.test(lines.peek()?.text ?? '');) {
    parts.push((last = lines.next()?.text ?? ''));
  }
  const [title, ...settings] = fields(parts.join(''));
  const keyword = fullKeyword(title, { file, line });
  const parameters = new Map<string, string>();
  // A comment may hold commas, but hardly a name and a value.
  const isComment = !isKnown(keyword, title) && !settings.some((setting) => /^[a-z][\w ]*=/i.test(setting));
  for (const setting of isComment ? [] : settings.filter(Boolean)) {
    const [name, ...value] = setting.split('=');
    parameters.set(fullParameter(keyword, name, { file, line }), unquoted(value.join('=').trim()));
  }
  return { file, line, keyword, title, isKnown: isKnown(keyword, title), parameters, rows: [] };
}

/** The entries between commas, trimmed, without the empty ones at the end. Quotation marks protect commas. */
export function fields(text: string): string[] {
  const entries = text.includes('"') ? (`${text},`.match(/(?:"[^"]*"|[^,])*,/g) ?? []) : text.split(',');
  const trimmed = entries.map((entry) => (entry.endsWith(',') ? entry.slice(0, -1) : entry).trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

/** A short cut for the bulk of a deck: the numbers of a line that has nothing but plain decimals. */
export function plainNumbers(text: string): number[] | undefined {
  const values: number[] = [];
  for (let start = 0; start < text.length;) {
    while (text.charCodeAt(start) === SPACE) start++;
    let end = start;
    while (end < text.length && text.charCodeAt(end) !== COMMA) end++;
    const value = plainDecimal(text, start, end);
    if (Number.isNaN(value)) return undefined;
    values.push(value);
    start = end + 1;
  }
  return values;
}

export function unquoted(text: string): string {
  return text.replaceAll('"', '');
}

/** An empty entry is zero. */
export function reals(entries: readonly string[], place: Place): number[] {
  return entries.map((entry) => (entry === '' ? 0 : parseReal(entry, place)));
}

/** Programs that keep labels as floating-point numbers write 7.0 or 7.0e+00. */
export function isLabel(entry: string): boolean {
  return /^\+?\d{1,15}(\.0*|(\.\d*)?e\+?\d+)?$/i.test(entry) && Number.isSafeInteger(Number(entry));
}

export function parseLabel(entry: string | number, place: Place): number {
  if (typeof entry === 'number' ? Number.isSafeInteger(entry) : isLabel(entry)) return Number(entry);
  throw errorAt(
    place,
    `expected a whole number but found ${quoted(String(entry))}. Separate the entries by commas.`,
  );
}

export function required(block: Block, parameter: string): string {
  const value = block.parameters.get(parameter);
  if (value) return value;
  throw errorAt(block, `${block.title} needs the parameter ${parameter.toUpperCase()}=.`);
}
