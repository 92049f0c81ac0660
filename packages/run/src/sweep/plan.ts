import { InputError, type Mesh, type ModelDefinition } from '@eigenfracture/core';
import { joinPath, type Case } from '@eigenfracture/io';
import { chooseEntries, loadDefinitions, selectNamedOrFirst, type Entry } from '../job.js';
import { createIdentity, type Identity } from '../run/identity.js';
import { computeMeanCellSize } from '../run/warnings.js';
import { createWarningCollector, type Session } from '../session.js';
import type { SweepRun } from './scheduler.js';
import { combinations, folderOf, type Variable } from './variables.js';

export const LOGS = 'logs';

/** One combination of values. */
export interface Task extends Pick<SweepRun, 'name' | 'folder' | 'log'> {
  readonly values: readonly string[];
  /** Absent if these values make no valid case. `refusal` then says why. */
  readonly valid?: {
    readonly identity: Identity;
    readonly cellSize: number;
    readonly entry: Entry;
    readonly run: SweepRun;
  };
  readonly refusal?: string;
}

/** Checks the case with each combination. Throws only if none is valid. */
export async function planTasks(
  session: Session,
  file: string,
  variables: readonly Variable[],
  named: string | undefined,
  out: string,
): Promise<Task[]> {
  const modelAt = variables.findIndex(({ path }) => path === 'model');
  if (modelAt >= 0 && named !== undefined) {
    throw new InputError('Give either --model or --vary model=…, not both.');
  }
  const { options } = session;
  // Each mesh is read once, and each list of plug-ins is loaded once.
  const meshes = new Map<string, Mesh>();
  const definitionCache = new Map<string, Promise<readonly ModelDefinition[]>>();
  const warn = createWarningCollector(session, []);
  const readCase = (overrides: readonly string[]): Case =>
    options.storage.readCase(file, { overrides, warn, meshes });
  // `model.epsilon` is the option of whichever model runs.
  const isOption = (change: string): boolean => change.startsWith('model.');

  const tasks: Task[] = [];
  for (const values of combinations(variables)) {
    const name = folderOf(variables, values);
    const paths = { name, folder: joinPath(out, name), log: joinPath(out, `${LOGS}/${name}.log`) };
    const varied = variables.flatMap(({ path }, i) => (i === modelAt ? [] : [`${path}=${values[i]}`]));
    const changes = [...(options.set ?? []), ...varied];
    try {
      const model =
        values[modelAt] ??
        named ??
        onlyModelIn(variables) ??
        readCase(changes.filter((change) => !isOption(change))).modelNames.at(0);
      const set = changes.map((change) =>
        isOption(change) ? `models."${model}"${change.slice('model'.length)}` : change,
      );
      const userCase = readCase(set);
      const definitions = await definitionCache.getOrInsertComputed(JSON.stringify(userCase.plugins), () =>
        loadDefinitions(userCase, options),
      );
      const [entry] = chooseEntries(userCase, definitions, selectNamedOrFirst(model));
      const { mesh, adapt } = userCase.problem;
      const identity = createIdentity({ userCase, options }, entry);
      const cellSize = typeof adapt === 'object' ? adapt.size : computeMeanCellSize(mesh);
      const run = { ...paths, model: entry.name, set };
      tasks.push({ ...paths, values, valid: { identity, cellSize, entry, run } });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tasks.push({ ...paths, values, refusal: asVaried(error.message, varied) });
    }
  }
  if (!tasks.some(({ valid }) => valid)) throw new InputError(`${tasks[0].refusal}`);
  return tasks;
}

/** To vary the options of one model is to mean that model. */
function onlyModelIn(variables: readonly Variable[]): string | undefined {
  const names = new Set(variables.flatMap(({ path }) => /^models\.("[^"]+"|[^.]+)/.exec(path)?.[1] ?? []));
  return names.size === 1 ? [...names][0].replaceAll('"', '') : undefined;
}

/** The case reader takes every change for a `--set`. */
function asVaried(message: string, varied: readonly string[]): string {
  return varied.reduce(
    (text, change) => text.replaceAll(`--set ${change}:`, () => `--vary ${change}:`),
    message,
  );
}
