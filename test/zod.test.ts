import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z as shared } from '@eigenfracture/core/zod';
import { expect, it } from 'vitest';
import { z } from 'zod';

const PACKAGES = join(import.meta.dirname, '../packages');

it("has in the core's zod all that the built packages call", () => {
  const usedNames = readdirSync(PACKAGES).flatMap((id) => {
    const directory = join(PACKAGES, id, 'dist');
    return readdirSync(directory)
      .filter((file) => file.endsWith('.js'))
      .map((file) => readFileSync(join(directory, file), 'utf8'))
      .filter((code) => code.includes('"@eigenfracture/core/zod"'))
      .flatMap((code) => [...code.matchAll(/(?<![\w.$])z\.([a-zA-Z]+)[(.]/g)].map(([, name]) => name));
  });
  expect([...new Set(usedNames)].sort()).toEqual(Object.keys(shared).sort());
});

it("loads no zod but the core's in any built package", () => {
  const importingFiles = readdirSync(PACKAGES).flatMap((id) =>
    readdirSync(join(PACKAGES, id, 'dist'))
      .filter((file) => file.endsWith('.js'))
      .filter((file) =>
        /^import .* from ['"]zod['"]/m.test(readFileSync(join(PACKAGES, id, 'dist', file), 'utf8')),
      )
      .map((file) => `${id}/${file}`),
  );
  expect(importingFiles).toEqual([]);
});

it("mixes the core's schemas with those of a plug-in's own zod, nested in either order", () => {
  for (const [outer, inner] of [
    [z, shared],
    [shared, z],
  ]) {
    const schema = outer.strictObject({ size: inner.number().positive().default(2).describe('A size.') });
    expect(schema).toBeInstanceOf(z.ZodObject);
    expect(schema.parse({})).toEqual({ size: 2 });
    expect(schema.safeParse({ size: -1 }).error?.issues[0].message).toMatch(/expected number to be >0/);
    expect(outer.toJSONSchema(schema).properties?.size).toMatchObject({ description: 'A size.', default: 2 });
  }
});
