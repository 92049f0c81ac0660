import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../common/workspace.ts';

/** The formatted diagnostics of `files` in strict mode; empty if there are none. */
export function getTypeErrors(files: readonly string[]): string {
  const program = ts.createProgram(files, {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
  });
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
}
