import { parts, type PartChoice } from '@eigenfracture/core';
import type { Shapes } from './built-in.js';
import type { ShapeDefinition, ShapeKind } from './define.js';
import { guarded, type Shape } from './shape.js';

export interface Pair {
  readonly mollifier: PartChoice;
  readonly activation: PartChoice;
}

/** The fitted shapes suit only each other. Any other shape gets a partner that makes no crack free. */
export function completePair({ mollifier, activation }: Partial<Pair>): Pair {
  const isFitted = parts.getName(mollifier ?? activation ?? 'fitted') === 'fitted';
  return {
    mollifier: mollifier ?? (isFitted ? 'fitted' : 'ball'),
    activation: activation ?? (isFitted ? 'fitted' : 'ramp'),
  };
}

/** The shape that a valid choice names. */
export function chosenShape(shapes: Shapes, kind: ShapeKind, choice: PartChoice): Shape {
  const { part, options, subject, setting } = parts.resolveChoice<ShapeDefinition>(shapes[kind], choice);
  const { shape } = part;
  return { subject, setting, at: guarded(subject, (x) => shape(x, options)) };
}
