import { parts } from '@eigenfracture/core';
import { z } from 'zod';
import { softening } from './parts/built-in.js';
import type { PhaseFieldParts } from './parts/define.js';
import { gamma } from './parts/splits.js';

const anisotropy = z
  .strictObject({
    ratio: z.number().positive().describe('A crack at right angles to the plane costs this many times Gc.'),
    angle: z
      .number()
      .optional()
      .describe("From x to the plane, in degrees. By default, the material's axis 1, or 0."),
    normal: z.array(z.number()).min(2).max(3).optional().describe("The plane's normal, in place of angle."),
  })
  .refine(({ angle, normal }) => !normal || (angle === undefined && normal.some(Boolean)), {
    path: ['normal'],
    message: 'give either an angle, or a normal that is not zero',
  });

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The schema is its own type.
export function optionsFor(known: PhaseFieldParts) {
  return z
    .strictObject({
      length: z
        .number()
        .positive()
        .optional()
        .describe(
          'The length ℓ = 2ε. By default, AT1 and AT2 take it from the strength; else it is three median cells.',
        ),
      epsilon: z.number().positive().optional().describe("The paper's ε = ℓ/2, in place of length."),
      variant: z
        .enum(['AT2', 'AT1', 'cohesive'])
        .default('AT2')
        .describe(
          "AT2 damages from the first load; AT1 is elastic up to its strength; cohesive has the material's strength at any length.",
        ),
      softening: softening
        .optional()
        .describe('Of the cohesive variant: how the stress falls as a crack opens. By default linear.'),
      split: parts
        .createChoiceSchema(known.split)
        .optional()
        .describe(
          'What a crack still carries: a name, or { use: name, option: value }. By default none, or no-tension if cohesive.',
        ),
      gamma: gamma
        .optional()
        .describe('Of the star-convex split: more raises the compressive strength. By default 0.'),
      degradation: parts
        .createChoiceSchema(known.degradation)
        .optional()
        .describe("g(d), in place of the variant's."),
      dissipation: parts
        .createChoiceSchema(known.dissipation)
        .optional()
        .describe("w(d), in place of the variant's."),
      anisotropy: anisotropy
        .optional()
        .describe(
          '{ ratio, angle } or { ratio, normal }: a crack costs Gc along that plane, and ratio × Gc across it.',
        ),
      notches: z
        .enum(['sound', 'broken'])
        .optional()
        .describe(
          "The flanks of meshed slits and sharp notches at the start. By default sound; only broken ones tend to Griffith's load.",
        ),
      irreversibility: z
        .enum(['bounds', 'history'])
        .default('bounds')
        .describe(
          'bounds minimises the energy; history drives the crack with the largest energy density so far.',
        ),
      quadrature: z
        .enum(['exact', 'paper'])
        .default('exact')
        .describe(
          "Gauss points on a quadrilateral: 3 × 3, or the paper's 2 × 2. Triangles are exact either way.",
        ),
      tolerance: z
        .number()
        .positive()
        .max(0.1)
        .default(1e-4)
        .describe('A step ends when an iteration changes no damage by more.'),
      maxIterations: z
        .number()
        .int()
        .positive()
        .default(10_000)
        .describe('A step that needs more is marked as not converged.'),
      acceleration: z.boolean().default(true).describe('Extrapolates the iteration where that is safe.'),
      stability: z
        .boolean()
        .default(true)
        .describe('Leaves a state in which damage grows evenly in several places, if it is unstable.'),
      stationaryStudy: z
        .boolean()
        .default(false)
        .describe(
          "The paper's set-up for a crack that does not grow: v is 0 on the nodes of a declared crack, which still " +
            'carries some load, and unbounded elsewhere, so it may heal. For the panel only.',
        ),
    })
    .refine(({ length, epsilon }) => length === undefined || epsilon === undefined, {
      path: ['epsilon'],
      message: 'give either length or epsilon (length = 2 epsilon), not both',
    })
    .refine((given) => !given.softening || (given.variant === 'cohesive' && !given.degradation), {
      path: ['softening'],
      message: 'it belongs to "variant: cohesive" with its own degradation',
    })
    .refine((given) => given.gamma === undefined || given.split === 'star-convex', {
      path: ['gamma'],
      message: 'it belongs to "split: star-convex"',
    })
    .overwrite((given) => ({
      ...given,
      split: given.split ?? (given.variant === 'cohesive' ? 'no-tension' : 'none'),
    }));
}

export type Options = z.output<ReturnType<typeof optionsFor>>;
