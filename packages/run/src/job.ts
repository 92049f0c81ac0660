import { Schedule, type Mesh, type ModelDefinition, type StepResult } from '@eigenfracture/core';
import { joinPath, splitPath, type Case, type ModelEntry } from '@eigenfracture/io';
import type { MeasuredCurve } from '@eigenfracture/report';
import { checkedMeasured } from './measured.js';
import { builtInModels } from './models.js';
import type { CaseOptions } from './options.js';
import { checkUnits } from './run/warnings.js';
import { createWarningCollector, type Session } from './session.js';

/** A model with its options set, and its definition. */
export interface Entry extends ModelEntry {
  readonly definition: ModelDefinition;
}

/** A checked case with the models to run on it. */
export interface Job extends Session {
  readonly title: string;
  readonly userCase: Case;
  readonly entries: readonly Entry[];
  readonly measured: readonly MeasuredCurve[];
  /** Those that concern the case, whichever model runs. */
  readonly warnings: readonly string[];
  /** Ends a followed path early. */
  readonly shouldEndPath?: (steps: readonly StepResult[]) => boolean;
}

/** Selects the names to run, given those that the case lists. */
type ModelSelector = (listed: readonly string[]) => readonly string[];

/** Reads and checks all input. */
export async function prepareJob(
  session: Session,
  file: string,
  choose: ModelSelector,
  meshes?: Map<string, Mesh>,
): Promise<Job> {
  const { options } = session;
  const warnings: string[] = [];
  const warn = createWarningCollector(session, warnings);
  const userCase = await session.compute(() =>
    options.storage.readCase(file, { overrides: options.set, warn, meshes }),
  );
  const entries = chooseEntries(userCase, await loadDefinitions(userCase, options), choose);
  const measured = checkedMeasured(userCase, options.storage);
  session.emit({ type: 'case', case: userCase, planned: new Schedule(userCase.stages).expectedCount });
  checkUnits(userCase.problem, warn);
  return { ...session, title: getTitle(file), userCase, entries, measured, warnings };
}

export async function loadDefinitions(
  userCase: Case,
  { definitions = builtInModels }: CaseOptions,
): Promise<readonly ModelDefinition[]> {
  return typeof definitions === 'function' ? definitions(userCase) : definitions;
}

export function chooseEntries(
  userCase: Case,
  definitions: readonly ModelDefinition[],
  choose: ModelSelector,
): Entry[] {
  const names = choose(userCase.modelNames);
  const installed = definitions.map(({ name }) => name);
  if (names.length === 0) {
    const fix = `Add "models: { NAME: {} }" with one of: ${installed.join(', ')}.`;
    throw userCase.errorAt(['models'], `The case names no model. ${fix}`);
  }
  return userCase
    .models(names, definitions)
    .map((entry) => ({ ...entry, definition: definitions[installed.indexOf(entry.model.name)] }));
}

export function selectNamedOrFirst(model: string | undefined): ModelSelector {
  return (listed) => (model === undefined ? listed.slice(0, 1) : [model]);
}

/** If so, neither the number of steps nor their t is known beforehand. */
export function followsPath({ stages }: Case): boolean {
  return stages.some((stage) => 'follow' in stage);
}

/** The case's file name, without its extension. */
export function getTitle(file: string): string {
  return splitPath(file).name.replace(/(?<=.)\.[^.]*$/, '');
}

/** Converts a user's name to one safe path segment. */
export function toDirectoryName(name: string): string {
  return name.replace(/[\p{Cc}/\\:*?"<>|]|^\.|[. ]$|^$/gu, '_');
}

export function getOutputDirectory(file: string, { out }: CaseOptions, suffix: string): string {
  return out ?? joinPath('results', toDirectoryName(`${getTitle(file)}-${suffix}`));
}
