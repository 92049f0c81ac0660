import { getBoundingBox, createBody, InputError, type Body } from '@eigenfracture/core';
import { MemoryStorage, parseMesh, type Case } from '@eigenfracture/io';
import { sketchOf, specimenPicture } from '@eigenfracture/report';
import { builtInModels, describeFailure } from '@eigenfracture/run';
import { CASE, SHARP_CRACK, type Files, type Inspection, type Problem } from '../messages.js';

/** Checks a case as far as that takes no solve, and draws it. */
export function inspect(files: Files): Inspection {
  const problems: Problem[] = [];
  const warn = (message: string): void => void problems.push(located('warning', message));
  let userCase: Case | undefined;
  let body: Body | undefined;
  try {
    userCase = new MemoryStorage(files).readCase(CASE, { warn });
    if (userCase.plugins.length > 0)
      warn(userCase.errorAt(['plugins'], 'The playground loads no plug-in. The command does.').message);
    body = createBody(userCase.problem, warn);
    if (userCase.modelNames.length === 0)
      throw userCase.errorAt(['models'], 'The case names no model. Add "models: { eigenerosion: {} }".');
    userCase.models(userCase.modelNames, builtInModels);
  } catch (error) {
    const cause =
      userCase && error instanceof InputError && error.path
        ? userCase.errorAt(error.path, error.message)
        : error;
    const faults = describeFailure(cause).message.split(/\n(?=case\.yaml:)/);
    problems.unshift(...faults.map((message) => located('error', message)));
  }
  return { problems, specimen: userCase && specimenOf(userCase, body) };
}

function located(severity: Problem['severity'], text: string): Problem {
  const [, line, message = text] = /^case\.yaml:(\d+)(?::\d+)?: (.*)/s.exec(text) ?? [];
  return { severity, message, line: line === undefined ? undefined : Number(line) };
}

function hasSharpCrack({ problem }: Case, body?: Body): boolean {
  const model = builtInModels.find(({ name }) => name === SHARP_CRACK)?.();
  try {
    return Boolean(body && model?.simulate?.(problem, body));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function specimenOf(userCase: Case, body?: Body): Inspection['specimen'] {
  const { problem, steps, modelNames } = userCase;
  const { mesh } = problem;
  const reference = hasSharpCrack(userCase, body) ? SHARP_CRACK : undefined;
  return {
    picture: specimenPicture(mesh, sketchOf(problem, steps), { cells: true }),
    size: `${mesh.nodeCount.toLocaleString('en')} nodes, ${mesh.cellCount.toLocaleString('en')} cells`,
    groups: mesh.groups.map(({ name, number }) => name ?? String(number)),
    models: [...new Set([...modelNames, reference ?? []].flat())],
    reference,
  };
}

/** A case that holds a mesh by its lowest nodes and pulls it by its highest, for its owner to edit. */
export function starterFor(file: string, files: Files): string {
  const mesh = parseMesh(files[file], file, {
    readFile: (path) => new MemoryStorage(files).read(path) ?? missing(path),
  });
  const { from, to } = getBoundingBox(mesh);
  const list = (values: readonly number[]): string =>
    `[${values.map((x) => Number(x.toPrecision(10))).join(', ')}]`;
  const side = (y: number): string => `[${list(from.with(1, y))}, ${list(to.with(1, y))}]`;
  const held = mesh.dimension === 3 ? 'ux: 0, uz: 0' : 'ux: 0';
  const groups = mesh.groups.map(({ name, number }) => JSON.stringify(name ?? number)).join(', ');
  // A long crack in a strip of the height H grows at a displacement of √(2 Gc H / E).
  const reach = Number((3 * Math.sqrt((2 * 0.3 * (to[1] - from[1])) / 3000)).toPrecision(2));
  return `# A start for this mesh. Set its material, supports and loads.
# Its groups: ${groups || 'none'}
mesh: ${JSON.stringify(file)}
analysis: ${mesh.dimension === 3 ? 'solid' : 'plane-strain'}
material: { E: 3000, nu: 0.35, Gc: 0.3 }
boundary:
  base: { box: ${side(from[1])}, ${held}, uy: 0 }
  grip: { box: ${side(to[1])}, ${held}, uy: t }
steps:
  - { to: ${reach}, count: 30 }
models:
  eigenerosion: {}
`;
}

function missing(path: string): never {
  throw new InputError(`drop in ${path} together with the mesh`);
}
