import { getBoundingBox, getCellCentre, type MaterialField, type Mesh, type Warn } from '@eigenfracture/core';
import { formatPoint, span } from './box.js';
import type { CaseFiles } from './files.js';
import type { ImageData } from './material-schema.js';
import { readGreys, type Greys } from './png.js';
import type { CaseSource } from './source.js';
import type { Path } from './tree.js';

/** In pixels. A centre on the line between two goes to the later, however it was rounded. */
const NUDGE = 1e-6;

/** The images of a case, each read once. */
export class CaseImages {
  readonly bytes = new Map<string, Uint8Array>();
  private readonly decoded = new Map<string, Greys>();

  constructor(
    private readonly source: CaseSource,
    private readonly files: CaseFiles,
    private readonly warn: Warn,
    /** Whether the mesh will be refined, so that its new cells must be able to look for themselves. */
    private readonly isAdaptive = false,
  ) {}

  /** For each of these cells, or for all, the value of the pixel under its centre. */
  valuesOn(
    mesh: Mesh,
    cells: Int32Array | undefined,
    { image, box, range }: ImageData,
    path: Path,
  ): MaterialField {
    const { width, height, levels, white } = this.read(image, [...path, 'image']);
    const { from, to } = getBoundingBox(mesh);
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => span(box ?? [from, to], axis));
    const columnOf = (x: number): number => ((x - left) / (right - left)) * width + NUDGE;
    const rowOf = (y: number): number => ((top - y) / (top - bottom)) * height + NUDGE;
    const within = (place: number, count: number): number => Math.max(0, Math.min(count - 1, place | 0));
    const valueAt = (x: number, y: number): number => {
      const share = levels[within(rowOf(y), height) * width + within(columnOf(x), width)] / white;
      return (1 - share) * range[0] + share * range[1];
    };
    const values = new Float64Array(mesh.cellCount);
    for (let k = 0; k < (cells ?? values).length; k++) {
      const cell = cells ? cells[k] : k;
      const [x, y] = getCellCentre(mesh, cell);
      const [column, row] = [columnOf(x), rowOf(y)];
      if (!(column >= 0 && row >= 0 && column <= width + 2 * NUDGE && row <= height + 2 * NUDGE)) {
        throw this.source.error(
          [...path, 'box'],
          `The image does not cover the cell at ${formatPoint([x, y])}. Widen the box, or give the image in a ` +
            'region that has the same box.',
        );
      }
      values[cell] = valueAt(x, y);
    }
    return this.isAdaptive ? valueAt : values;
  }

  private read(name: string, path: Path): Greys {
    const { source, files, warn } = this;
    let greys = this.decoded.get(name);
    if (greys) return greys;
    const bytes = source.at(path, () => files.find(name).bytes());
    greys = source.at(path, () => readGreys(bytes, name, (message) => warn(source.located(path, message))));
    this.bytes.set(name, bytes);
    this.decoded.set(name, greys);
    return greys;
  }
}
