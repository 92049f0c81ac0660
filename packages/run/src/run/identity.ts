import { hashContent, joinPath, hashMesh, hashSelections, splitPath } from '@eigenfracture/io';
import type { Entry, Job } from '../job.js';
import type { PluginPackage } from '../options.js';

const MAX_LISTED_CHANGES = 6;

/** All inputs that determine a run's results. It is a part of summary.json. */
export interface Identity {
  readonly model: { readonly name: string; readonly use: string };
  readonly case: Readonly<Record<string, unknown>>;
  readonly mesh: {
    readonly hash: string;
    readonly selections: string;
    readonly dimension: number;
    readonly nodes: number;
    readonly cells: number;
  };
  /** The SHA-256 of each plug-in, by the name of its file or package. */
  readonly pluginHashes: Readonly<Record<string, string>>;
  /** The same for the images of material values, if there are any. */
  readonly imageHashes?: Readonly<Record<string, string>>;
}

export function createIdentity(
  { userCase, options }: Pick<Job, 'userCase' | 'options'>,
  { name, model }: Entry,
): Identity {
  const { problem, values, file, plugins, images } = userCase;
  const { mesh } = problem;
  const paths = [
    ...plugins.map((plugin) => joinPath(splitPath(file).directory, plugin)),
    ...(options.plugin ?? []),
  ];
  const pluginHashes = paths.flatMap((path) => {
    const code = options.storage.read(path);
    return code ? [[splitPath(path).name, hashContent(code)]] : [];
  });
  for (const { name, hash } of getPluginPackages({ userCase, options })) pluginHashes.push([name, hash]);
  const imageHashes = [...images].map(([path, bytes]) => [path, hashContent(bytes)]);
  return roundTripJson({
    model: { name, use: model.name },
    case: { ...values, models: { [name]: { use: model.name, ...model.options } } },
    mesh: {
      hash: hashMesh(mesh),
      selections: hashSelections(problem),
      dimension: mesh.dimension,
      nodes: mesh.nodeCount,
      cells: mesh.cellCount,
    },
    pluginHashes: Object.fromEntries(pluginHashes),
    imageHashes: images.size > 0 ? Object.fromEntries(imageHashes) : undefined,
  });
}

export function getPluginPackages({ userCase, options }: Pick<Job, 'userCase' | 'options'>): PluginPackage[] {
  const specifiers = [...userCase.plugins, ...(options.plugin ?? [])];
  return specifiers.flatMap((specifier) => options.pluginPackages?.get(specifier) ?? []);
}

/** Adds to a stored identity the defaults of the options that the model has gained since. */
export function migrateIdentity<Stored extends Identity>(stored: Stored, { definition }: Entry): Stored {
  const { use, ...options } = getModelOptions(stored);
  const parsed = definition.options.safeParse(options);
  if (use !== definition.name || !parsed.success) return stored;
  const models = roundTripJson({ [stored.model.name]: { use, ...parsed.data } });
  return { ...stored, case: { ...stored.case, models } };
}

/** The differences other than the load steps, as phrases such as "material.E from 210 to 200". */
export function findChanges(previous: Identity, current: Identity): string[] {
  const changes: string[] = [];
  if (previous.mesh.hash !== current.mesh.hash) {
    const [from, to] = [previous.mesh.cells, current.mesh.cells];
    changes.push(from === to ? "the mesh's nodes or cells" : `the mesh from ${from} to ${to} cells`);
  }
  changes.push(...findDifferences(getPhysicalValues(previous), getPhysicalValues(current), []));
  if (previous.model.use !== current.model.use) {
    changes.push(`the model from ${previous.model.use} to ${current.model.use}`);
  } else {
    changes.push(
      ...findDifferences(getModelOptions(previous), getModelOptions(current), ['models', current.model.name]),
    );
  }
  for (const [key, description] of [
    ['pluginHashes', 'the code of the plug-in'],
    ['imageHashes', 'the image'],
  ] as const) {
    for (const [file, hash] of Object.entries(current[key] ?? {})) {
      if ((previous[key]?.[file] ?? hash) !== hash) changes.push(`${description} ${file}`);
    }
  }
  if (changes.length === 0 && previous.mesh.selections !== current.mesh.selections) {
    changes.push('what the boundary entries or regions select, or their order');
  }
  return changes;
}

export function haveSameSteps(previous: Identity, current: Identity): boolean {
  return findDifferences(previous.case.steps, current.case.steps, []).length === 0;
}

export function formatChanges(changes: readonly string[]): string {
  const more = changes.length > MAX_LISTED_CHANGES ? `; and ${changes.length - MAX_LISTED_CHANGES} more` : '';
  return changes.slice(0, MAX_LISTED_CHANGES).join('; ') + more;
}

/** The value as it is read back from a file. */
function roundTripJson<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}

/** The mesh and the plug-ins count by their content, not their names. Measured curves and units only show in reports. */
function getPhysicalValues(identity: Identity): object {
  return { ...identity.case, mesh: 0, plugins: 0, steps: 0, models: 0, measured: 0, units: 0 };
}

function getModelOptions(identity: Identity): Record<string, unknown> {
  return Object.values(identity.case.models ?? {})[0] ?? {};
}

function findDifferences(previous: unknown, current: unknown, path: readonly string[]): string[] {
  if (isNested(previous) && isNested(current)) {
    const keys = new Set([...Object.keys(previous), ...Object.keys(current)]);
    return [...keys].flatMap((key) => findDifferences(previous[key], current[key], [...path, key]));
  }
  const [from, to] = [previous, current].map((value) => JSON.stringify(value) ?? 'none');
  return from === to ? [] : [`${path.join('.')} from ${from} to ${to}`];
}

function isNested(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
