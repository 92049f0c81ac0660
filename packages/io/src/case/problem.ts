import { createCracksFromGroup } from '@eigenfracture/core';
import type { Analysis, Boundary, Crack, Field, Gauge, Group, Problem } from '@eigenfracture/core';
import { nodesInBox, roundingTolerance } from './box.js';
import { checkLength, type Context } from './context.js';
import { readField } from './field.js';
import { boundaryGroup } from './groups.js';
import { readMaterial, readRegion } from './material.js';
import type { BoundaryData, CaseData } from './schema.js';
import type { CaseSource } from './source.js';
import { nearest } from './suggest.js';
import type { Path } from './tree.js';

/** Checks a case against its mesh, and turns names and expressions into nodes, cells and functions. */
export function buildProblem(data: CaseData, context: Context): Problem {
  const { source, mesh } = context;
  const analysis = checkedAnalysis(data, context);
  const entries = inWrittenOrder(source, 'boundary', data.boundary);
  const regions = inWrittenOrder(source, 'regions', data.regions);
  const gauges = inWrittenOrder(source, 'gauges', data.gauges);
  const tolerance = [...entries, ...regions].some(([, { box }]) => box) ? roundingTolerance(mesh) : 0;
  return {
    mesh,
    analysis,
    thickness: analysis.startsWith('plane') ? (data.thickness ?? 1) : undefined,
    ...readMaterial(data.material, context),
    regions: regions.map(([name, region]) => readRegion(name, region, tolerance, context)),
    cracks: readCracks(data.cracks ?? [], context),
    boundary: entries.map(([name, entry]) => buildBoundary(name, entry, tolerance, context)),
    bodyForce: data.bodyForce && readVector(data.bodyForce, ['bodyForce'], context),
    ...(data.temperature !== undefined && {
      temperature: readField(source, ['temperature'], data.temperature, context),
    }),
    ...(data.adapt && { adapt: data.adapt }),
    ...(gauges.length > 0 && { gauges: gauges.map(([name, points]) => checkedGauge(name, points, context)) }),
  };
}

function inWrittenOrder<Entry>(
  source: CaseSource,
  key: string,
  entries?: Record<string, Entry> | null,
): [string, Entry][] {
  return entries ? source.keys([key]).map((name) => [name, entries[name]]) : [];
}

function checkedAnalysis({ analysis, thickness }: CaseData, { source, mesh }: Context): Analysis {
  if (mesh.dimension === 2) {
    if (analysis === 'axisymmetric' && thickness !== undefined)
      throw source.error(
        ['thickness'],
        'An axisymmetric body is a whole ring, and has no thickness. Remove this key.',
      );
    if (analysis && analysis !== 'solid') return analysis;
    const fault = analysis ? 'The mesh is 2D, but solid needs a 3D mesh.' : 'A 2D mesh needs this key.';
    throw source.error(
      ['analysis'],
      `${fault} Write plane-strain for a thick body, plane-stress for a thin sheet, or axisymmetric.`,
    );
  }
  if (analysis && analysis !== 'solid') {
    throw source.error(
      ['analysis'],
      `The mesh is 3D, but ${analysis} needs a 2D mesh. Write "analysis: solid".`,
    );
  }
  if (thickness !== undefined)
    throw source.error(['thickness'], 'A 3D mesh has its own thickness. Remove this key.');
  return 'solid';
}

/** Crack i stays that of entry i, for messages: what else a group holds comes last. */
function readCracks(entries: NonNullable<CaseData['cracks']>, context: Context): Crack[] {
  const found = entries.map((entry, i) => {
    if ('points' in entry) return [checkedCrack(entry, ['cracks', i, 'points'], context)];
    const path = ['cracks', i, 'group'];
    const group = groupAt(path, entry.group, context);
    return context.source.at(path, () => createCracksFromGroup(context.mesh, group));
  });
  return [...found.flatMap((cracks) => cracks.slice(0, 1)), ...found.flatMap((cracks) => cracks.slice(1))];
}

function groupAt(path: Path, key: string | number, { source, mesh, warn }: Context): Group {
  return source.at(path, () => boundaryGroup(mesh, key, (message) => warn(source.located(path, message))));
}

function checkedGauge(name: string, points: number[][], context: Context): Gauge {
  points.forEach((point, i) => checkLength(point, ['gauges', name, i], context));
  return { name, points };
}

function checkedCrack(crack: Crack, path: Path, context: Context): Crack {
  crack.points.forEach((point, i) => checkLength(point, [...path, i], context));
  if (crack.points.length < context.mesh.dimension) {
    throw context.source.error(path, 'In 3D a crack is a plane polygon. Give at least three corners.');
  }
  return crack;
}

function buildBoundary(name: string, entry: BoundaryData, tolerance: number, context: Context): Boundary {
  const { source, mesh } = context;
  const at = (key: string): Path => ['boundary', name, key];
  const { nodes, facets } = select(name, entry, tolerance, context);
  if (mesh.dimension === 2 && entry.uz !== undefined) {
    throw source.error(at('uz'), 'A 2D mesh has only ux and uy. Remove this key.');
  }
  const domain = { ...context, nodes };
  const scalar = (key: 'ux' | 'uy' | 'uz' | 'pressure'): Field | undefined =>
    entry[key] === undefined ? undefined : readField(source, at(key), entry[key], domain);
  const displacement = (['ux', 'uy', 'uz'] as const).slice(0, mesh.dimension).map(scalar);
  return {
    name,
    nodes,
    facets: facets?.length ? facets : undefined,
    displacement: displacement.some((field) => field !== undefined) ? displacement : undefined,
    traction: entry.traction && readVector(entry.traction, at('traction'), domain),
    force: entry.force && readVector(entry.force, at('force'), domain),
    pressure: scalar('pressure'),
    ...readRigid(name, entry, domain),
  };
}

function readRigid(
  name: string,
  entry: BoundaryData,
  domain: Context,
): Pick<Boundary, 'rigid' | 'rotation' | 'moment'> {
  const { source, mesh } = domain;
  const [rotation, moment] = (['rotation', 'moment'] as const).map((key) => {
    const [path, given] = [['boundary', name, key], entry[key]];
    if (given === undefined) return undefined;
    if (!entry.rigid) throw source.error(path, `Only a rigid entry has a ${key}. Add "rigid: true".`);
    const values = [given].flat();
    if (values.length !== (mesh.dimension === 2 ? 1 : 3)) {
      const form = mesh.dimension === 2 ? 'one value, about z' : 'three values, about x, y and z';
      throw source.error(path, `The mesh is ${mesh.dimension}D, so a ${key} is ${form}.`);
    }
    return values.map((value) => (value === null ? undefined : readField(source, path, value, domain)));
  });
  return entry.rigid ? { rigid: true, rotation, moment: moment?.map((field) => field ?? 0) } : {};
}

function select(
  name: string,
  { group, box }: BoundaryData,
  tolerance: number,
  context: Context,
): Pick<Boundary, 'nodes' | 'facets'> {
  const { source, mesh } = context;
  const path = ['boundary', name];
  if (box && group !== undefined) throw source.error(path, 'This has both a group and a box. Keep one.');
  if (box) {
    box.forEach((corner, i) => checkLength(corner, [...path, 'box', i], context));
    return { nodes: source.at([...path, 'box'], () => nodesInBox(mesh, box, tolerance)) };
  }
  if (group !== undefined) return groupAt([...path, 'group'], group, context);
  const otherNames = source.keys(['boundary']).filter((key) => key !== name);
  const meant = source.overrideOf(path) && nearest(name, otherNames);
  const fix = meant ? `Did you mean "${meant}"?` : 'Add "group: NAME" or "box: [CORNER, CORNER]".';
  throw source.error(path, `This selects no nodes. ${fix}`);
}

function readVector(
  values: readonly (number | string)[],
  path: Path,
  domain: Context & { nodes?: ArrayLike<number> },
): Field[] {
  checkLength(values, path, domain);
  return values.map((value, axis) => readField(domain.source, [...path, axis], value, domain));
}
