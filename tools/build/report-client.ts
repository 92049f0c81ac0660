// Bundles the report package's src/client into one script and embeds it in src/generated/client.ts, so that a report needs no other file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const { output } = await build({
  input: 'src/client/main.ts',
  write: false,
  output: { format: 'iife', minify: true },
});
mkdirSync('src/generated', { recursive: true });
writeFileSync(
  'src/generated/client.ts',
  `export const CLIENT: string = ${JSON.stringify(output[0].code)};\n`,
);
