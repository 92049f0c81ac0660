import { parse } from 'shell-quote';
import type { CodeBlock } from './pages.ts';

export interface CommandLine {
  /** The arguments after the program name. */
  readonly args: readonly string[];
  /** The target of a `>` redirection. */
  readonly redirect?: string;
}

export function isShellBlock({ language }: CodeBlock): boolean {
  return ['sh', 'bash', 'shell', 'console'].includes(language);
}

/** Parses a shell block. Throws if a command runs a program other than eigenfracture, or passes --slurm. */
export function parseCommands({ text, location }: CodeBlock): CommandLine[] {
  const lines = text.replaceAll('\\\n', ' ').split('\n');
  return lines.flatMap((line) => {
    const tokens = parse(line.replace(/^\s*npx /, '')).filter(
      (token) => typeof token === 'string' || !('comment' in token),
    );
    if (tokens.length === 0) return [];
    const operator = tokens.at(-2);
    const isRedirected = typeof operator === 'object' && 'op' in operator && operator.op === '>';
    const [program, ...args] = isRedirected ? tokens.slice(0, -2) : tokens;
    const isLocal = program === 'eigenfracture' && !args.includes('--slurm');
    if (!isLocal || !args.every((arg) => typeof arg === 'string')) {
      throw new Error(`${location}: cannot run "${line}". Add <!-- skip: REASON --> above the block.`);
    }
    return [{ args, redirect: isRedirected ? String(tokens.at(-1)) : undefined }];
  });
}
