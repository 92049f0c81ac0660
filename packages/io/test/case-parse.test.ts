import { describe, expect, it } from 'vitest';
import { parseCase } from '../src/case/parse.js';
import { CASE, read, refusal } from './case-fixture.js';

const warn = () => {};
const ON_A_FILE = CASE.replace(/mesh: .*/, 'mesh: parts\\block.inp').replace('group: bottom', 'group: base');
const FILES: Record<string, string> = {
  'parts/block.inp':
    '*Include, input=nodes.inp\n*Element, type=CPE4\n1, 1, 2, 3, 4\n*Nset, nset=base\n1, 2\n',
  'parts/nodes.inp': '*Node\n1, 0, 0\n2, 2, 0\n3, 2, 1\n4, 0, 1\n',
};

function readFile(path: string) {
  if (!(path in FILES)) throw new Error('it was not uploaded');
  return new TextEncoder().encode(FILES[path]);
}

describe('a case without a file system', () => {
  it('is the same from text, from bytes and from a file', () => {
    const { values, steps } = read(CASE);
    for (const content of [
      CASE,
      `\ufeff${CASE.replaceAll('\n', '\r\n')}`,
      Buffer.from(`\ufeff${CASE}`, 'utf16le'),
    ]) {
      expect(parseCase(content, { warn })).toMatchObject({ file: 'case.yaml', values, steps });
    }
  });

  it('fetches the mesh and what it includes', () => {
    expect(parseCase(ON_A_FILE, { warn, readFile }).problem.mesh.nodeCount).toBe(4);
  });

  it('says which file it lacks, and where the case names it', () => {
    expect(refusal(() => parseCase(ON_A_FILE, { warn, file: 'a.yaml' }))).toMatch(
      /^a.yaml:2: mesh: Cannot read parts\/block.inp/,
    );
    expect(refusal(() => parseCase(ON_A_FILE, { warn, readFile, overrides: ['mesh=b.msh'] }))).toContain(
      'Cannot read b.msh: it was not uploaded.',
    );
  });
});
