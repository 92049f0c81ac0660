import {
  acceptInlineParts,
  defineModel,
  parts,
  type Body,
  type Model,
  type ModelDefinition,
  type PartOption,
} from '@eigenfracture/core';
import { erosionOptions, startErosion, type CrackCost } from '@eigenfracture/erosion';
import { z } from 'zod';
import { createNetworkCost, type NetworkCost } from './measure/cost.js';
import { builtInShapes, type Shapes } from './shapes/built-in.js';
import { chosenShape, completePair } from './shapes/choice.js';
import type { ShapeKind } from './shapes/define.js';

/** A pair whose shortest crack costs less than this, over Gc times its size, draws a warning. */
const LEAST_SOUND_COST = 0.5;

/** A shape: by its name or as itself, and alone or as `use` among its options. */
export type ShapeOption<Kind extends ShapeKind> = PartOption<Kind>;

export type NeuralOptions = z.input<typeof erosionOptions> & {
  readonly mollifier?: ShapeOption<'mollifier'>;
  readonly activation?: ShapeOption<'activation'>;
  readonly normalisation?: 'band' | 'paper';
  readonly widthCorrection?: boolean;
  readonly resolution?: number;
};

/** The neural model, whose options also take mollifiers and activations themselves. */
export interface NeuralDefinition extends Pick<ModelDefinition, 'name' | 'summary' | 'options'> {
  (options?: NeuralOptions): Model;
}

/** The model, with these shapes known by name. */
export function neuralWith(shapes: Shapes): NeuralDefinition {
  return acceptInlineParts(shapes, defineNeural);
}

/** Cells break whole, and Eⁱ = Gc/N ∫ f(φ ∗ χ) dx. */
export const neural = neuralWith(builtInShapes);

/** The model's fracture energy by itself, for a 2D or 3D body. It starts with the declared cracks. */
export function neuralCost(
  body: Body,
  options: Omit<NeuralOptions, 'growth'> & { epsilon: number },
): CrackCost {
  const { known, plain } = parts.registerInlineParts(builtInShapes, options);
  return costOf(body, known, defineNeural(known)(plain).options as Options, options.epsilon);
}

type Options = z.output<ReturnType<typeof optionsFor>>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The schema is its own type.
function optionsFor(shapes: Shapes) {
  return erosionOptions.extend({
    mollifier: parts
      .createChoiceSchema(shapes.mollifier)
      .optional()
      .describe(
        'φ: a name, or { use: name, option: value }. By default fitted, or ball beside another activation',
      ),
    activation: parts
      .createChoiceSchema(shapes.activation)
      .optional()
      .describe('f, given in the same way. By default fitted, or ramp beside another mollifier'),
    normalisation: z
      .enum(['band', 'paper'])
      .default('band')
      .describe(
        'band makes a long straight crack cost Gc; paper is Gc/2ε over the body, and suits only the step',
      ),
    widthCorrection: z
      .boolean()
      .default(true)
      .describe('Weighs each broken cell by how much crack runs through it, and not by its size alone'),
    resolution: z
      .int()
      .min(4)
      .max(64)
      .optional()
      .describe('Samples of the integral across ε; by default 16 in 2D and 8 in 3D'),
  });
}

function costOf(body: Body, shapes: Shapes, options: Options, epsilon: number): NetworkCost {
  const pair = completePair(options);
  const mollifier = chosenShape(shapes, 'mollifier', pair.mollifier);
  const activation = chosenShape(shapes, 'activation', pair.activation);
  return createNetworkCost(body, { ...options, mollifier, activation, epsilon });
}

function defineNeural(shapes: Shapes): ModelDefinition {
  return defineModel({
    name: 'neural',
    summary:
      'Eigenerosion whose cost is a network: smooth the crack with a mollifier, activate, and integrate',
    options: optionsFor(shapes),
    convergence: { rate: 1 },
    start(body, options) {
      const settings: Record<string, unknown> = {};
      const cost = (epsilon: number): CrackCost => {
        const cost = costOf(body, shapes, options, epsilon);
        Object.assign(settings, cost.settings);
        if (options.growth !== 'none' && cost.shortCrackCost < LEAST_SOUND_COST) {
          body.warn(
            `With this pair a crack of one cell costs ${cost.shortCrackCost.toFixed(2)} Gc for its size, so new ` +
              'cracks start too easily. For growth, take an activation that rises from 0 at once, such as ramp.',
          );
        }
        return cost;
      };
      const state = startErosion(body, { ...options, cost });
      return { ...state, settings: { ...state.settings, ...settings } };
    },
  });
}
