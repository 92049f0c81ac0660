import {
  acceptInlineParts,
  defineModel,
  type Model,
  type ModelDefinition,
  type PartOption,
} from '@eigenfracture/core';
import type { z } from 'zod';
import { Family } from './family.js';
import { optionsFor } from './options.js';
import { builtInParts } from './parts/built-in.js';
import type { PhaseFieldParts } from './parts/define.js';
import { PhaseField } from './phase-field.js';
import { StationaryCrack } from './stationary.js';

type Schema = ReturnType<typeof optionsFor>;

export type PhaseFieldOptions = Omit<z.input<Schema>, keyof PhaseFieldParts> & {
  readonly [Kind in keyof PhaseFieldParts]?: PartOption<Kind>;
};

/** The phase field, whose options also take degradations, dissipations and splits themselves. */
export interface PhaseFieldDefinition extends Pick<ModelDefinition<Schema>, 'name' | 'summary' | 'options'> {
  (options?: PhaseFieldOptions): Model;
}

/** The model, with these parts known by name. */
export function phaseFieldWith(given: PhaseFieldParts): PhaseFieldDefinition {
  return acceptInlineParts(given, define);
}

/** A crack smeared over a length: Ambrosio and Tortorelli's AT1 and AT2, Wu's cohesive model, or one of your own. */
export const phaseField = phaseFieldWith(builtInParts);

function define(known: PhaseFieldParts): ModelDefinition<Schema> {
  return defineModel({
    name: 'phase-field',
    summary:
      'Phase field (AT1, AT2 or cohesive): a crack smeared over a length, found by alternate minimisation',
    options: optionsFor(known),
    // With ℓ ∝ √h, the errors of the smearing, ℓ/L, and of the mesh, h/ℓ, fall alike.
    convergence: { lengths: ['length', 'epsilon'], rate: 0.5, cells: 3, options: { notches: 'broken' } },
    start(body, options) {
      const State = options.stationaryStudy ? StationaryCrack : PhaseField;
      return new State(body, new Family(body, options, known), options);
    },
  });
}
