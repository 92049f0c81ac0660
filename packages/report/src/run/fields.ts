import type { Fields, Mesh } from '@eigenfracture/core';
import { fileName, showFigure } from '../page/figure.js';
import { shortened, type Content } from '../page/markup.js';
import { deformedPicture } from '../picture/deformed.js';
import { Painter } from '../picture/picture.js';
import { greatestPrincipal, stressLimit } from '../picture/stress.js';
import { planeOf } from '../picture/view.js';
import type { Run, Snapshot } from './run.js';
import { inUnit, unitsOf } from './units.js';

const NO_DAMAGE = { location: 'cells', values: [] } as const;

export function snapshotOf(
  mesh: Mesh,
  index: number,
  { displacement, stress }: Omit<Fields, 'damage'>,
): Snapshot {
  return { index, displacement: new Float32Array(displacement), stress: greatestPrincipal(mesh, stress) };
}

/** For each run, the stress at its first snapshot, which is at the peak, and the shape at its last. */
export async function fieldFigures(runs: readonly Run[]): Promise<Content> {
  const shown = runs.flatMap((run) => (run.snapshots?.length ? [{ run, snapshots: run.snapshots }] : []));
  if (shown.length === 0) return undefined;
  const limit = stressLimit(shown.map(({ snapshots }) => snapshots[0].stress));
  const figures: Content[] = [];
  for (const { run, snapshots } of shown) {
    const { mesh, model, cracks } = run;
    const units = unitsOf(run);
    const [first, last] = [snapshots[0], snapshots[snapshots.length - 1]];
    const title = ({ index }: Snapshot, what: string): string =>
      `${shortened(model, 30)}, step ${index + 1}: ${what}`;
    const [across, up] = planeOf(mesh);
    const label = inUnit('Greatest principal stress', units.stress);
    const along = mesh.dimension === 3 ? `The greatest along ${'xyz'[3 - across - up]} of each` : 'Each';
    const damage = cracks.findLast(({ index }) => index <= last.index)?.damage ?? NO_DAMAGE;
    const painter = new Painter(mesh, undefined, { length: units.length });
    const values = first.stress.map((value) => Math.max(-1, Math.min(1, value / limit)));
    const shapeLabel = inUnit('Displacement', units.length);
    figures.push(
      showFigure({
        name: fileName('stress', model),
        svg: await painter.svg(
          title(first, 'stress'),
          { location: 'cells', values },
          { label, factor: limit },
        ),
        caption: `${along} cell’s mean. The most stressed cells, as at a tip, lie beyond the end of the colours.`,
      }),
      showFigure({
        name: fileName('deformed', model),
        svg: await deformedPicture(
          mesh,
          title(last, 'deformed shape'),
          last.displacement,
          damage,
          shapeLabel,
        ),
        caption: mesh.dimension === 2 && 'The dashed outline is the body at rest.',
      }),
    );
  }
  return figures;
}
