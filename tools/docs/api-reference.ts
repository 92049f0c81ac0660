import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel, type IConfigFile } from '@microsoft/api-extractor';
import type { WorkspacePackage } from '../common/workspace.ts';

const DECLARATION_ENTRY_POINT = 'dist/index.d.ts';

export function isLibrary({ directory }: WorkspacePackage): boolean {
  return existsSync(join(directory, 'src/index.ts'));
}

/** A page with a built package's declarations and their comments, and the types that they use but that it does not export. */
export function formatApiReference({ id, name, directory }: WorkspacePackage): string {
  const outputDirectory = mkdtempSync(join(tmpdir(), 'eigenfracture-api-'));
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const configObject: IConfigFile = {
    projectFolder: directory,
    mainEntryPointFilePath: join(directory, DECLARATION_ENTRY_POINT),
    compiler: {
      overrideTsconfig: { extends: './tsconfig.json', include: [], files: [DECLARATION_ENTRY_POINT] },
    },
    newlineKind: 'lf',
    dtsRollup: { enabled: true, untrimmedFilePath: join(outputDirectory, 'index.d.ts') },
    messages: {
      compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
      extractorMessageReporting: silent,
      tsdocMessageReporting: silent,
    },
  };
  try {
    const config = ExtractorConfig.prepare({
      configObject,
      configObjectFullPath: undefined,
      packageJsonFullPath: join(directory, 'package.json'),
    });
    const { succeeded } = Extractor.invoke(config, {
      localBuild: true,
      messageCallback: (message) => (message.handled = message.logLevel !== ExtractorLogLevel.Error),
    });
    if (!succeeded) throw new Error(`API Extractor failed on ${id}.`);
    const declarations = readFileSync(join(outputDirectory, 'index.d.ts'), 'utf8')
      .replace(/^( *\/\*\*(?:(?!\*\/)[^])*\*\/\n)? *private (?!constructor).*\n/gm, '')
      .replace(/^(export )?declare /gm, '$1')
      .replace(/\s*export \{ \}\s*$/, '');
    return `<!-- Written by \`npm run generate\`. Edit the source. -->\n\n# ${name}\n\n\`\`\`ts\n${declarations}\n\`\`\`\n`;
  } finally {
    rmSync(outputDirectory, { recursive: true });
  }
}
