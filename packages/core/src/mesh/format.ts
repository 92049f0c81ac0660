import type { Mesh } from './mesh.js';
import type { Vector } from './vector.js';

export function formatPoint({ dimension }: Mesh, point: Vector): string {
  const scale = Math.max(...point.map(Math.abs));
  const rounded = point.map((x) => (Math.abs(x) < 1e-9 * scale ? 0 : Number(x.toPrecision(6))));
  return `(${rounded.slice(0, dimension).join(', ')})`;
}

export const formatCount = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;
