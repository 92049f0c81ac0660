import { readFileSync } from 'node:fs';
import { checkModel } from '@eigenfracture/conformance';
import { builtInShapes, neural } from '@eigenfracture/model-neural';
import { describe, expect, it } from 'vitest';
import { builtInModels } from '@eigenfracture/run';
import { workspace } from './program.js';

const failures = (...args: Parameters<typeof checkModel>) =>
  checkModel(...args).filter(({ passed }) => !passed);

describe('built-ins pass the checks', () => {
  it.each(builtInModels.filter((model) => !model().simulate).map((model) => [model.name, model] as const))(
    '%s',
    (_, model) => {
      expect(failures(model)).toEqual([]);
    },
  );

  const [mollifiers, activations] = Object.values(builtInShapes).map((shapes) =>
    Object.keys(shapes).filter((name) => name !== 'fitted' && name !== 'linear'),
  );
  it.each(
    Array.from({ length: Math.max(mollifiers.length, activations.length) }, (_, n) => [
      mollifiers[n],
      activations[n],
    ]),
  )('%s with %s', (mollifier, activation) => {
    expect(failures(neural, { mollifier, activation })).toEqual([]);
  });
});

describe('a tutorial runs from its own text, outside the workspace', () => {
  it.each([
    ['mollifier', 'cosine.ts', 20],
    ['model', 'smeared.ts', 80],
  ])('%s', async (page, plugin, mostLines) => {
    const text = readFileSync(new URL(`../../../docs/tutorials/${page}.md`, import.meta.url), 'utf8');
    const blocks = (pattern: string) => [...text.matchAll(new RegExp(`${pattern}\\r?\\n([^]*?)\`\`\``, 'g'))];
    const files = Object.fromEntries(
      blocks('<!-- file: (\\S+) -->\\s+```\\w+').map(([, name, content]) => [name, content]),
    );
    expect(files[plugin].trimEnd().split('\n').length).toBeLessThanOrEqual(mostLines);

    const { run } = workspace(files);
    const linesOf = (pattern: string) => blocks(pattern).flatMap(([, lines]) => lines.trim().split(/\r?\n/));
    let printed = '';
    for (const line of linesOf('```sh')) {
      const { status, stdout, stderr } = await run(...line.split(' ').slice(1));
      expect(status, stderr).toBe(0);
      printed += stdout.replace(/ +/g, ' ');
    }
    expect(linesOf('```text').length).toBeGreaterThan(1);
    for (const line of linesOf('```text')) expect(printed).toContain(line.replace(/ +/g, ' '));
  });
});
