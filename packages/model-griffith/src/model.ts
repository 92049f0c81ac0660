import { defineModel, InputError } from '@eigenfracture/core';
import { z } from 'zod';
import { GriffithSimulator } from './simulator.js';

/** A sharp crack in 2D. It uses the problem's mesh as the geometry, and remeshes it as the crack grows. */
export const griffith = defineModel({
  name: 'griffith',
  summary:
    'A sharp crack in 2D that grows where G reaches Gc, on quadratic triangles of its own: the reference',
  options: z.object({
    refinement: z
      .number()
      .min(0.5)
      .max(8)
      .default(1)
      .describe(
        "Divides the size of the cells and of the crack's segments. Try 2 to see how far a result has converged.",
      ),
  }),
  simulate: (problem, body, { refinement }) => new GriffithSimulator(problem, body, refinement),
  start() {
    throw new InputError(
      "The model griffith has no eigendeformation on the body's mesh. Run it in a Simulation.",
    );
  },
});
