import { InvalidArgumentError } from 'commander';

/** What `addOutputOptions` gives a command's action. */
export interface OutputOptions {
  readonly out?: string;
  readonly report: boolean;
  readonly fields: boolean;
  readonly threads?: number;
}

export function folderName(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Name a folder.');
  return text;
}

export function positiveInteger(text: string): number {
  if (!/^\s*0*[1-9]\d*\s*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

export function parseSeed(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a whole number of at most nine digits.');
  return Number(text);
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a whole number up to 65535.');
}

export function parseMeshFileName(text: string): string {
  if (/\.(msh|vtu)$/i.test(text)) return text;
  throw new InvalidArgumentError('Name a file that ends in .msh or .vtu.');
}

/** Parses an option that may be given many times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** Parses `a,b,c`, keeping the first of any that repeat. */
export function commaList(text: string): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('Give a list such as a,b, with no empty item.');
  return [...new Set(items)];
}

export interface PluginOptions {
  readonly plugin?: readonly string[];
}

export interface CaseOptions extends OutputOptions, PluginOptions {
  readonly set?: readonly string[];
  readonly resume?: boolean;
  readonly force?: boolean;
}

export interface SweepOptions extends CaseOptions {
  readonly vary: readonly string[];
  readonly model?: string;
  readonly slurm?: boolean;
  readonly gather?: boolean;
}

export interface JsonOption {
  readonly json?: boolean;
}

export interface BenchmarkOptions extends PluginOptions, JsonOption, Pick<OutputOptions, 'out' | 'report'> {
  readonly models?: readonly string[];
  readonly specimens?: readonly string[];
}
