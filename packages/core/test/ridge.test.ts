import { describe, expect, it } from 'vitest';
import { DamageRidge } from '../src/fracture/damage-ridge.js';
import { createBody, getNodePoint, vec } from '../src/index.js';
import { material, unitMesh } from './specimens.js';

const N = 50;
const START = [0.2, 0.503, 0];

describe.each(['grid', 'triangles'])('DamageRidge on %s', (shape) => {
  const mesh = unitMesh(shape, N);
  const cracks = [{ points: [[0, START[1]], START.slice(0, 2)] }];
  const body = createBody({ mesh, analysis: 'plane-strain', material, boundary: [], cracks });
  const cases = [0, 20, -45, 70].flatMap((degrees) => [0.7, 1.2].map((halfWidth) => [degrees, halfWidth]));

  it.each(cases)(
    'tracks incremental growth at %d°, with a band half-width of %d cells',
    (degrees, halfWidth) => {
      const direction = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180), 0];
      const values = new Float64Array(mesh.nodeCount);
      const ridge = new DamageRidge(body, { damage: () => ({ location: 'nodes', values }) });
      for (let length = 0.1; length < 0.41; length += 0.03) {
        const end = vec.plus(START, direction, length);
        values.forEach((_, node) => {
          const point = getNodePoint(mesh, node);
          const distance = N * vec.distance(point, vec.projectOntoSegment(point, START, end));
          values[node] =
            distance < halfWidth
              ? 1 - (0.04 * distance) / halfWidth
              : 0.9 * Math.exp((halfWidth - distance) / 3);
        });
        const { crack } = ridge.update();
        const tips = crack.fronts.flat();
        expect(tips).toHaveLength(1);
        expect(N * vec.distance(tips[0].point, end)).toBeLessThan(halfWidth + 1.5);
        // The ridge oscillates within a wide band, which adds length.
        expect(N * Math.abs(crack.getGrowth() - length)).toBeLessThan(halfWidth < 1 ? 2 : 5);
      }
    },
  );
});
