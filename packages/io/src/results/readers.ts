// Parses a run's output files, for when its checkpoint is missing or, in an older format, lacks the data.
import type { Fields, Mesh } from '@eigenfracture/core';
import { unzlibSync } from 'fflate';
import { bytesOf } from '../bytes.js';
import { joinPath, type FileStorage } from '../storage/storage.js';
import { decodeText } from '../text.js';
import { parseCsv } from './csv.js';
import type { RecordedStep } from './history.js';
import { getVtuFileName } from './series.js';

/** The steps in a history.csv, with the rows of tips.csv. They lack the potential. */
export function parseHistory(history: Uint8Array, tips: Uint8Array = new Uint8Array()): RecordedStep[] {
  const tipRows = parseRows(tips);
  return parseRows(history).map((row) => {
    const getValue = (name: string): number => row.get(name) ?? NaN;
    const getNamesWithSuffix = (suffix: string): string[] =>
      [...row.keys()].filter((name) => name.endsWith(suffix)).map((name) => name.slice(0, -suffix.length));
    const boundary = getNamesWithSuffix('.fx').map((name) => {
      const getVector = (...parts: string[]): number[] | undefined => {
        const values = parts.flatMap((part) => row.get(`${name}.${part}`) ?? []);
        return values.length > 0 ? values : undefined;
      };
      const normal = getVector('fn', 'un');
      return {
        name,
        force: getVector('fx', 'fy', 'fz') ?? [],
        displacement: getVector('ux', 'uy', 'uz') ?? [],
        moment: getVector('moment', 'mx', 'my', 'mz'),
        rotation: getVector('rotation', 'rx', 'ry', 'rz'),
        normal: normal && { pressure: NaN, force: normal[0], displacement: normal[1] },
      };
    });
    return {
      t: getValue('t'),
      status: getValue('converged') === 1 ? 'converged' : 'not-converged',
      iterations: getValue('iterations'),
      elastic: getValue('elastic'),
      fracture: getValue('fracture'),
      potential: NaN,
      work: getValue('work'),
      boundary,
      gauges: getNamesWithSuffix('.opening').map((name) => ({ name, opening: getValue(`${name}.opening`) })),
      crackGrowth: row.get('crackGrowth'),
      cells: row.get('cells'),
      tips: tipRows
        .filter((tip) => tip.get('step') === getValue('step'))
        .map((tip) => ({
          tip: tip.get('tip') ?? NaN,
          position: [...'xyz'].map((axis) => tip.get(axis) ?? 0),
          G: tip.get('G'),
          KI: tip.get('KI'),
          KII: tip.get('KII'),
          KIII: tip.get('KIII'),
        })),
    };
  });
}

function parseRows(bytes: Uint8Array): Map<string, number | undefined>[] {
  const [header, ...records] = parseCsv(decodeText(bytes), ',');
  if (!header) return [];
  const names = header.cells.map((name) => name.replace(/^'(?=\s*[=+\-@])/, ''));
  return records.map(
    ({ cells }) => new Map(names.map((name, i) => [name, cells[i] ? Number(cells[i]) : undefined])),
  );
}

/** The mesh and fields in the VTU file of a step, as `FieldSeriesWriter` wrote it. Undefined if there is none. */
export function readFields(
  directory: string,
  step: number,
  dimension: 2 | 3,
  storage: FileStorage,
): (Fields & { mesh: Mesh }) | undefined {
  const bytes = storage.read(joinPath(directory, getVtuFileName(step)));
  if (!bytes) return undefined;
  const text = new TextDecoder().decode(bytes);
  const readArray = (name: string): ArrayBuffer => {
    const start = text.indexOf('>', text.indexOf(` Name="${name}"`)) + 1;
    return inflateArray(text.slice(start, text.indexOf('<', start)));
  };
  const readVectors = (name: string): Float64Array =>
    new Float64Array(readArray(name)).filter((_, i) => i % 3 < dimension);
  const coordinates = readVectors('Points');
  const cellStart = Int32Array.from([0, ...new Int32Array(readArray('offsets'))]);
  const cellNodes = new Int32Array(readArray('connectivity'));
  const counts = { nodeCount: coordinates.length / dimension, cellCount: cellStart.length - 1 };
  const lineage = text.includes(' Name="splits"') && {
    lineage: { splits: new Int32Array(readArray('splits')), parents: new Int32Array(readArray('parents')) },
  };
  return {
    mesh: { dimension, ...counts, coordinates, cellStart, cellNodes, groups: [], ...lineage },
    displacement: readVectors('displacement'),
    damage: {
      location: text.includes('<CellData Scalars="damage"') ? 'cells' : 'nodes',
      values: new Float64Array(readArray('damage')),
    },
    stress: Float64Array.from(new Float32Array(readArray('stress'))),
  };
}

/** The header, with the number of blocks first and each one's size last, is encoded separately from the blocks. */
function inflateArray(encoded: string): ArrayBuffer {
  const [count] = new Uint32Array(Uint8Array.fromBase64(encoded.slice(0, 16)).buffer);
  const headerLength = 4 * Math.ceil((4 * (3 + count)) / 3);
  const sizes = new Uint32Array(Uint8Array.fromBase64(encoded.slice(0, headerLength)).buffer).subarray(3);
  const blocks = Uint8Array.fromBase64(encoded.slice(headerLength));
  let offset = 0;
  return bytesOf(Array.from(sizes, (size) => unzlibSync(blocks.subarray(offset, (offset += size))))).buffer;
}
