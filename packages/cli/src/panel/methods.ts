import { InputError } from '@eigenfracture/core';
import { suggestion } from '@eigenfracture/io';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { phaseField } from '@eigenfracture/model-phase-field';
import type { PanelMethod } from '@eigenfracture/study';
import type { Installed } from '../plugins.js';
import { pairNamed } from '../plugin/pairs.js';

/** The paper's two models, set up as it has them. */
export const panelMethods: readonly PanelMethod[] = [
  {
    name: eigenerosion.name,
    crack: 'cells',
    model: (epsilon) => eigenerosion({ epsilon, growth: 'none', widthCorrection: false }),
  },
  {
    name: phaseField.name,
    crack: 'nodes',
    model: (epsilon) => phaseField({ epsilon, stationaryStudy: true, tolerance: 1e-5, maxIterations: 2000 }),
  },
];

/** By default the paper's two. Any other name is an eroding model, or a mollifier and activation for `neural`. */
export async function chooseMethods(
  names?: readonly string[],
  plugins?: readonly string[],
): Promise<readonly PanelMethod[]> {
  const papers = names?.map((name) => panelMethods.find((method) => method.name === name)) ?? panelMethods;
  if (!plugins?.length && papers.every((method) => method !== undefined)) return papers;
  const installed = await (await import('../plugins.js')).install(plugins);
  return names?.map((name, i) => papers[i] ?? otherMethod(name, installed)) ?? panelMethods;
}

function otherMethod(name: string, installed: Installed): PanelMethod {
  const listed = installed.models.find((model) => model.name === name);
  const pair = listed ? {} : pairNamed(name, installed);
  if (!pair) {
    const known = [...installed.models, ...installed.offers].map(({ name }) => name);
    throw new InputError(
      `The panel study has no model "${name}". ${suggestion(name, [...new Set(known)], 'models')}`,
    );
  }
  const definition = listed ?? installed.neural;
  const { epsilon, growth } = definition.options.shape;
  if (!epsilon || !growth?.safeParse('none').success) {
    throw new InputError(
      `The panel's crack is critical, and must be kept from growing. So ${name} needs the options epsilon and ` +
        '"growth: none", as erosionOptions gives them. Without those, use "run" on a case of your own.',
    );
  }
  return {
    name,
    crack: 'cells',
    ownCost: true,
    model: (epsilon) => definition({ ...pair, epsilon, growth: 'none' }),
  };
}
