import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as core from '@eigenfracture/core';
import { InputError, type ModelDefinition } from '@eigenfracture/core';
import type { Case } from '@eigenfracture/io';
import { builtInShapes, neuralWith, type NeuralDefinition } from '@eigenfracture/model-neural';
import { builtInParts, phaseFieldWith, type PhaseFieldDefinition } from '@eigenfracture/model-phase-field';
import { builtInModels, formulaShapes, type PluginPackage } from '@eigenfracture/run';
import { importModelPackages } from './models.js';
import { accountable } from './plugin/accountable.js';
import { offersOf, type Offer, type Parts } from './plugin/exports.js';
import { hashPackage } from './plugin/package.js';

type CreateError = (message: string) => Error;

/** The built-in models and shapes, with those of plug-ins. */
export interface Installed {
  readonly models: ModelDefinition[];
  /** Each under one name. The two models below also know their aliases. */
  readonly shapes: Parts;
  readonly neural: NeuralDefinition;
  readonly phaseField: PhaseFieldDefinition;
  /** What the plug-ins brought. */
  readonly offers: readonly Offer[];
  /** The plug-ins that are packages or directories, by specifier. */
  readonly packages: ReadonlyMap<string, PluginPackage>;
}

/** Loads the case's `plugins`, and then those of `--plugin`. */
export async function install(
  specifiers: readonly string[] = [],
  userCase?: Case,
  label = '--plugin: ',
): Promise<Installed> {
  const parts = copyOf({ ...builtInShapes, ...builtInParts });
  const taken: Record<Offer['kind'], Record<string, object>> = {
    model: Object.fromEntries(builtInModels.map((model) => [model.name, model])),
    ...parts,
  };
  const offers: Offer[] = [];
  const packages = new Map<string, PluginPackage>();
  const register = async (specifier: string, folder: string, fault: CreateError): Promise<void> => {
    for (const offer of await loadPlugin(specifier, folder, fault, packages)) {
      const { kind, name, definition } = offer;
      if (Object.values(taken[kind]).includes(definition)) continue;
      if (Object.hasOwn(taken[kind], name)) {
        const article = kind === 'activation' ? 'an' : 'a';
        throw fault(
          `There is already ${article} ${kind} named "${name}". Give the one in ${specifier} another name.`,
        );
      }
      taken[kind][name] = definition;
      offers.push(offer);
    }
  };
  if (userCase) {
    for (const [i, specifier] of userCase.plugins.entries()) {
      await register(specifier, dirname(userCase.file), (message) =>
        userCase.errorAt(['plugins', i], message),
      );
    }
  }
  for (const specifier of specifiers) {
    await register(specifier, '.', (message) => new InputError(label + message));
  }

  const shapes = copyOf(parts);
  for (const { kind, aliases, definition } of offers)
    for (const alias of aliases) taken[kind][alias] ??= definition;
  const { mollifier, activation, ...ofPhaseField } = parts;
  const neural = neuralWith({
    mollifier: { ...mollifier, formula: mollifier.formula ?? formulaShapes.mollifier },
    activation: { ...activation, formula: activation.formula ?? formulaShapes.activation },
  });
  const phaseField = phaseFieldWith(ofPhaseField);
  const models = [
    ...builtInModels.map((model) => [neural, phaseField].find(({ name }) => name === model.name) ?? model),
    ...offers.flatMap((offer) => (offer.kind === 'model' ? [accountable(offer.definition)] : [])),
  ];
  return { models, shapes, neural, phaseField, offers, packages };
}

function copyOf(parts: Parts): Parts {
  return Object.fromEntries(
    Object.entries(parts).map(([kind, known]) => [kind, { ...known }]),
  ) as unknown as Parts;
}

/** Adds the plug-in to `packages` if it is a package or a directory. */
async function loadPlugin(
  specifier: string,
  folder: string,
  fault: CreateError,
  packages: Map<string, PluginPackage>,
): Promise<Offer[]> {
  const [{ createJiti }, zod, { getIncompatibility, readManifest }] = await Promise.all([
    import('jiti'),
    // The whole of zod. The build turns the name 'zod' into the core's part of it.
    import('zod/v4'),
    import('./compatibility.js'),
  ]);
  // A lone file needs no node_modules: it borrows our packages.
  const jiti = createJiti(resolve(folder, 'case.js'), {
    virtualModules: { '@eigenfracture/core': core, zod, ...(await importModelPackages()) },
    interopDefault: false,
    fsCache: false,
  });

  const file = resolve(folder, specifier.replaceAll('\\', '/'));
  const isFile = /^[./\\]/.test(specifier) || (/\.[cm]?[jt]s$/.test(specifier) && existsSync(file));
  const location =
    jiti.esmResolve(isFile ? file : specifier, { try: true }) ?? (isFile ? undefined : besideUs(specifier));
  if (location === undefined) {
    throw fault(
      isFile
        ? `There is no file ${file}.`
        : `${specifier} is neither a file nor an installed package. Start a path with ./, or run "npm install" for a package.`,
    );
  }

  const incompatibility = getIncompatibility(location);
  if (incompatibility) throw fault(incompatibility);

  if (!isFile || statSync(file, { throwIfNoEntry: false })?.isDirectory()) {
    const manifest = readManifest(location);
    const directory = isFile ? file : (manifest?.directory ?? dirname(fileURLToPath(location)));
    const { name = specifier, version } = manifest?.directory === realpathSync(directory) ? manifest : {};
    packages.set(specifier, { name, version, hash: hashPackage(directory) });
  }

  let exported: unknown;
  try {
    exported = await jiti.import(location);
  } catch (error) {
    const cause = error instanceof Error ? error.message.split('\nRequire stack')[0] : String(error);
    throw fault(`Cannot load ${specifier}: ${cause.replace(/\s*\n\s*/g, ' ')}`);
  }
  const offers = offersOf(exported, specifier);
  if (offers.length > 0) return offers;
  throw fault(
    `${specifier} exports no model, mollifier or activation, and no degradation, dissipation or split. ` +
      'Export what defineModel, defineMollifier, defineDegradation or the like returns.',
  );
}

/** A package that is installed beside this program, as after a global install. */
function besideUs(name: string): string | undefined {
  try {
    return import.meta.resolve(name);
  } catch {
    return undefined;
  }
}
