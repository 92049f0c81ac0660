import type { ZoomDescription } from '../zoom/description.js';

export interface Scene extends ZoomDescription {
  /** Four vertices for each polygon, of which a triangle repeats its last. */
  readonly corners: Int32Array;
  readonly positions: Int32Array;
  /** For each run and frame, the level at each vertex or polygon. */
  readonly frames: readonly (readonly Uint8Array[])[];
  /** The edges that only one polygon has. */
  readonly outline: readonly number[][];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Unpacks what `meshZoom` packed. */
export async function unpack({ description = '', payload = '' }: DOMStringMap): Promise<Scene> {
  const described = JSON.parse(description) as ZoomDescription;
  const { polygons, vertices, runs } = described;
  const bytes = Uint8Array.fromBase64(payload);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  const buffer = await new Response(stream).arrayBuffer();
  let offset = 0;
  const summed = (length: number, stride: number): Int32Array => {
    const values = new Int32Array(buffer, offset, length);
    offset += values.byteLength;
    for (let i = stride; i < length; i++) values[i] += values[i - stride];
    return values;
  };
  const levels = (length: number): Uint8Array => new Uint8Array(buffer, (offset += length) - length, length);
  const corners = summed(4 * polygons, 4);
  const positions = summed(2 * vertices, 2);
  const frames = runs.map(({ indices, onNodes }) =>
    Array.from({ length: indices.length + 1 }, () => levels(onNodes ? vertices : polygons)),
  );

  const open = new Map<number, number[]>();
  for (let i = 0; i < corners.length; i++) {
    const [a, b] = [corners[i], corners[(i & ~3) + ((i + 1) & 3)]];
    const key = Math.min(a, b) * vertices + Math.max(a, b);
    if (a !== b && !open.delete(key)) open.set(key, [a, b]);
  }
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  positions.forEach((value, i) => {
    low[i & 1] = Math.min(low[i & 1], value);
    high[i & 1] = Math.max(high[i & 1], value);
  });
  return { ...described, corners, positions, frames, outline: [...open.values()], low, high };
}
