import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ICruiseResult } from 'dependency-cruiser';
import { expect, it } from 'vitest';
import { ROOT } from '../common/workspace.ts';

const FILES = {
  'core/package.json': '{ "nx": { "tags": ["layer:core"] } }',
  'core/src/base/vector.ts': 'export type Vector = number[];',
  'core/src/mesh/upward.ts': "import type { Element } from '../fem/element.js';",
  'core/src/mesh/package.ts': "import '@eigenfracture/io';",
  'core/src/fem/element.ts': "import type { Vector } from '../base/vector.js';",
  'io/package.json': '{ "nx": { "tags": ["layer:io"] } }',
  'io/src/allowed.ts': "import '@eigenfracture/core';",
  'io/src/relative.ts': "import '../../core/src/base/vector.js';",
  'io/src/first.ts': "export * from './second.js';",
  'io/src/second.ts': "import type { First } from './first.js';",
};

it('reports upward imports and cycles, type-only ones included, and no allowed import', () => {
  using workspace = mkdtempDisposableSync(join(tmpdir(), 'eigenfracture-imports-'));
  for (const [file, text] of Object.entries(FILES)) {
    const path = join(workspace.path, 'packages', file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [
      join(ROOT, 'node_modules/dependency-cruiser/bin/dependency-cruiser.mjs'),
      `--config=${join(ROOT, '.dependency-cruiser.js')}`,
      '--output-type=json',
      'packages',
    ],
    { cwd: workspace.path, encoding: 'utf8' },
  );
  expect(stderr).toBe('');
  const { violations } = (JSON.parse(stdout) as ICruiseResult).summary;
  expect(violations.map(({ rule, from }) => `${rule.severity} ${rule.name}: ${from}`).sort()).toEqual([
    'error core-layer-order: packages/core/src/mesh/upward.ts',
    'error import-cycle: packages/io/src/first.ts',
    'error package-order: packages/core/src/mesh/package.ts',
    'error relative-import-of-package: packages/io/src/relative.ts',
  ]);
});
