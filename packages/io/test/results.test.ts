import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { gridMesh } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { FieldSeriesWriter, HistoryWriter, hashMesh, ResultDirectory } from '../src/index.js';
import { CASE, folder, read, refusal } from './case-fixture.js';

const createDirectory = () => mkdtempSync(join(folder, 'out-'));
const text = (...path: string[]) => readFileSync(join(...path), 'utf8');
const grid = (...cells: number[]) => gridMesh({ from: cells.map(() => 0), to: cells.map(() => 1), cells });

describe('history.csv', () => {
  const history = (name: string) => {
    const path = join(createDirectory(), 'history.csv');
    return {
      path,
      writer: new HistoryWriter(path, { ...read(CASE).problem, boundary: [{ name, nodes: [0] }] }),
    };
  };

  it('has each row at once, with every digit', () => {
    const { path, writer } = history('côté');
    const boundary = [{ name: 'côté', force: [1 / 3, -2], displacement: [3, 4e-300] }];
    const result = { t: 0.5, elastic: 6, fracture: 7, potential: 0, work: 8, iterations: 9, boundary };
    writer.add(1, { ...result, status: 'converged' });
    expect(text(path)).toBe(
      'step,t,elastic,fracture,work,iterations,converged,côté.fx,côté.fy,côté.ux,côté.uy,crackGrowth,cells\n1,0.5,6,7,8,9,1,0.3333333333333333,-2,3,4e-300,,\n',
    );
    writer.add(2, { ...result, status: 'not-converged' });
    expect(text(path).split('\n')[2]).toMatch(/^2,0.5,6,7,8,9,0,/);
  });

  it.each([
    ['=1+1', "'=1+1.fx"],
    ['-x', "'-x.fx"],
    ['a,"b"', '"a,""b"".fx"'],
    ['a\nb', '"a\nb.fx"'],
  ])('keeps the name %j as text', (name, column) => {
    expect(text(history(name).path)).toContain(`converged,${column},`);
  });
});

/** Decodes an array as VTK's file format documents it. */
function dataArray(xml: string, name: string) {
  const [, type, data] = new RegExp(`type="(\\w+)" Name="${name}"[^>]*>([^<]*)<`).exec(xml)!;
  const count = Buffer.from(data.slice(0, 8), 'base64').readUInt32LE();
  const headerLength = 4 * Math.ceil((4 * (3 + count)) / 3);
  const [, size, last, ...stored] = new Uint32Array(
    Uint8Array.from(Buffer.from(data.slice(0, headerLength), 'base64')).buffer,
  );
  const body = Buffer.from(data.slice(headerLength), 'base64');
  let offset = 0;
  const bytes = Buffer.concat(stored.map((length) => inflateSync(body.subarray(offset, (offset += length)))));
  expect(bytes.length).toBe((count - 1) * size + (last || size));
  const Type = { Float64: Float64Array, Float32: Float32Array, Int32: Int32Array, UInt8: Uint8Array }[type]!;
  return new Type(new Uint8Array(bytes).buffer);
}

function createFields(mesh: ReturnType<typeof grid>, location: 'nodes' | 'cells') {
  const values = (length: number) => new Float64Array(length).map((_, i) => Math.sin(i));
  return {
    displacement: values(mesh.dimension * mesh.nodeCount),
    damage: { location, values: values(location === 'nodes' ? mesh.nodeCount : mesh.cellCount) },
    stress: values(6 * mesh.cellCount),
  };
}

describe('fields', () => {
  it.each([
    { mesh: grid(210, 210), location: 'nodes', type: 9 },
    { mesh: grid(2, 1, 1), location: 'cells', type: 12 },
  ] as const)('come back from a VTU file, with damage on $location', ({ mesh, location, type }) => {
    const path = createDirectory();
    const fields = createFields(mesh, location);
    new FieldSeriesWriter(path, mesh, [0.25]).add(1, fields);
    const xml = text(path, 'fields-0001.vtu');
    const hasArray = (name: string, expected: ArrayLike<number>, components = 3) => {
      const values = dataArray(xml, name).filter((_, i) => i % 3 < components);
      return values.length === expected.length && values.every((value, i) => value === expected[i]);
    };
    expect(hasArray('Points', mesh.coordinates, mesh.dimension)).toBe(true);
    expect(hasArray('displacement', fields.displacement, mesh.dimension)).toBe(true);
    expect(hasArray('connectivity', mesh.cellNodes)).toBe(true);
    expect(hasArray('offsets', mesh.cellStart.subarray(1))).toBe(true);
    expect(hasArray('damage', fields.damage.values)).toBe(true);
    expect(hasArray('stress', fields.stress.map(Math.fround))).toBe(true);
    expect(new Set(dataArray(xml, 'types'))).toEqual(new Set([type]));
    expect(xml.indexOf('Name="damage"') < xml.indexOf('</PointData>')).toBe(location === 'nodes');
  });

  it.each([
    { steps: [0.1, 0.2, 0.4], times: [0.1, 0.2, 0.4] },
    { steps: [0.1, 0.2, 0.1], times: [1, 2, 3] },
    { steps: [0.1, 0.1, 0.2], times: [1, 2, 3] },
  ])('are listed in a collection that is always whole, for t = $steps', ({ steps, times }) => {
    const path = createDirectory();
    const writer = new FieldSeriesWriter(path, grid(1, 1), steps);
    for (const step of [1, 2, 3]) {
      writer.add(step, createFields(grid(1, 1), 'cells'));
      const xml = text(path, 'fields.pvd');
      expect(xml).toMatch(/<Collection>\n(<DataSet [^<>]*\/>\n)+<\/Collection>\n<\/VTKFile>\n$/);
      expect([...xml.matchAll(/timestep="(.*?)"/g)].map(([, time]) => Number(time))).toEqual(
        times.slice(0, step),
      );
    }
  });
});

describe('a result directory', () => {
  const FILES = ['history.csv', 'fields.pvd'];

  it('removes only the files of the previous run', () => {
    const path = createDirectory();
    const first = new ResultDirectory(path, 'summary.json', FILES, 2);
    expect(first.clear()).toBe(false);
    first.writeRecord({ status: 'done' });
    const ownedFiles = [...FILES, 'fields-0001.vtu', 'fields-0002.vtu.unfinished'];
    const otherFiles = ['fields-2024.vtu', 'notes.txt', 'report.html'];
    for (const name of [...ownedFiles, ...otherFiles]) writeFileSync(join(path, name), '');
    const second = new ResultDirectory(path, 'summary.json', ['history.csv'], 1);
    expect(readdirSync(path)).toEqual(expect.arrayContaining(ownedFiles));
    expect(second.clear()).toBe(true);
    second.close();
    expect(readdirSync(path).sort()).toEqual([...otherFiles, 'summary.json']);
  });

  it.each(['history.csv', 'summary.json', 'fields-0002.vtu'])(
    "does not overwrite someone else's %s",
    (name) => {
      const path = createDirectory();
      writeFileSync(join(path, name), '{}');
      expect(refusal(() => new ResultDirectory(path, 'summary.json', FILES, 2))).toContain(
        `${name} would be overwritten`,
      );
      expect(text(path, name)).toBe('{}');
    },
  );
});

it('the mesh hash follows the nodes and cells', () => {
  const moved = grid(2, 2);
  moved.coordinates[8] += 1e-12;
  expect(hashMesh(grid(2, 2))).toBe(hashMesh({ ...grid(2, 2), groups: [] }));
  expect(hashMesh(moved)).not.toBe(hashMesh(grid(2, 2)));
});
