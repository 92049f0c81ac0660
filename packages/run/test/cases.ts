import { MemoryStorage } from '../src/index.js';

export const PLATE = `mesh: { grid: { from: [0, 0], to: [2, 1], cells: [14, 7] } }
analysis: plane-strain
material: { E: 1000, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0.5], [0.57, 0.5]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  grip: { group: top, ux: 0, uy: t }
gauges: { mouth: [[0, 0.25], [0, 0.75]] }
steps: [{ to: 0.06, count: 6 }]
models:
  eigenerosion: {}
  phase-field: { length: 0.3 }
`;

export async function all<Event>(events: AsyncIterable<Event>) {
  const list: Event[] = [];
  for await (const event of events) list.push(event);
  return list;
}

/** A storage with the case, and options that write `out` without a report. */
export function folder(text = PLATE, files: Record<string, string> = {}) {
  const storage = new MemoryStorage({ 'case.yaml': text, ...files });
  function table(path: string) {
    const [header, ...rows] = storage
      .readText(path)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, Number(row[i] || NaN)])));
  }
  return {
    storage,
    table,
    options: { storage, out: 'out', report: false },
    json: (path: string) => JSON.parse(storage.readText(path)),
  };
}
