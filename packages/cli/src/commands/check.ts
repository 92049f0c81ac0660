import { checkModel } from '@eigenfracture/conformance';
import { ComputationError, InputError, type ModelDefinition } from '@eigenfracture/core';
import type { PluginOptions } from '../options.js';
import type { Offer } from '../plugin/exports.js';
import { pairNamed } from '../plugin/pairs.js';
import { install, type Installed } from '../plugins.js';
import { counted } from '../terminal/format.js';
import { print } from '../terminal/messages.js';

interface Subject {
  readonly title: string;
  readonly definition: ModelDefinition;
  readonly options?: Record<string, unknown>;
}

/** The `check` command. */
export async function checkPlugin(target: string, { plugin = [] }: PluginOptions): Promise<void> {
  const faults: string[] = [];
  for (const { title, definition, options } of await subjectsOf(target, plugin)) {
    if (solvesByItself(definition))
      throw new InputError(
        `${title} solves on a mesh of its own, and these checks are for eigendeformations.`,
      );
    print(title);
    const results = checkModel(definition, options);
    // A fault of the plug-in itself stops every check, with the same words but for their numbers.
    const causeOf = (detail: string): string => (detail.includes(title) ? title : detail);
    const causes = new Set<string>();
    let repeats = 0;
    for (const { name, passed, detail } of results) {
      if (!passed && causes.has(causeOf(detail))) repeats++;
      else print(`  ${passed ? 'pass' : 'FAIL'}  ${name}\n        ${detail}`);
      if (!passed) causes.add(causeOf(detail));
    }
    if (repeats > 0) print(`  The same fault stops ${counted(repeats, 'more check')}.`);
    const failed = results.filter(({ passed }) => !passed).length;
    if (failed > 0) faults.push(`${title} failed ${failed} of ${counted(results.length, 'check')}.`);
    else print(`${title} passed all ${counted(results.length, 'check')}.`);
  }
  if (faults.length > 0) throw new ComputationError(faults.join('\n'));
}

function solvesByItself(definition: ModelDefinition): boolean {
  return definition.options.safeParse({}).success && definition().simulate !== undefined;
}

async function subjectsOf(target: string, plugins: readonly string[]): Promise<Subject[]> {
  const known = await install(plugins);
  const model = known.models.find(({ name }) => name === target);
  if (model) return [{ title: `The model ${target}`, definition: model }];
  const pair = pairNamed(target, known);
  if (pair) {
    const title = `The pair ${pair.mollifier}+${pair.activation}`;
    return [{ title, definition: known.neural, options: { ...pair } }];
  }

  const builtIn = (['degradation', 'dissipation', 'split'] as const)
    .filter((kind) => Object.hasOwn(known.shapes[kind], target))
    .map((kind) => subjectOf(known, kind, target));
  if (builtIn.length > 0) return builtIn;

  const installed = await install([target], undefined, '');
  const { offers } = installed;
  if (offers.length === 0) {
    throw new InputError(
      `${target} has only what is built in. To check that, give its name, as in "check neural".`,
    );
  }
  return offers.map(({ kind, name }) => subjectOf(installed, kind, name));
}

/** A part is checked within its model. */
function subjectOf(
  { models, shapes, neural, phaseField }: Installed,
  kind: Offer['kind'],
  name: string,
): Subject {
  const title = `The ${kind} ${name}`;
  if (kind === 'model') return { title, definition: models.filter((model) => model.name === name)[0] };
  if (kind === 'mollifier' || kind === 'activation')
    return { title, definition: neural, options: { [kind]: name } };
  // One that takes the steepness needs a dissipation with an elastic stage.
  const isCohesive = kind === 'degradation' && shapes.degradation[name].shape.length > 2;
  return {
    title,
    definition: phaseField,
    options: { [kind]: name, ...(isCohesive && { variant: 'cohesive' }) },
  };
}
