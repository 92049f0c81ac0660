import { InputError, type Group, type Mesh, type Warn } from '@eigenfracture/core';
import { folded, suggestion } from './suggest.js';

const KINDS = ['points', 'lines', 'surfaces', 'volumes'];

/**
 * The group for a support or a load. Groups of different dimensions may share a name or a number:
 * then edges (in 3D, faces) come first, then lower dimensions, and solid cells last.
 */
export function boundaryGroup(mesh: Mesh, key: string | number, warn: Warn): Group {
  const rank = ({ dimension }: Group): number => (dimension < mesh.dimension ? dimension : -1);
  const matches = matching(mesh.groups, key).sort((a, b) => rank(b) - rank(a));
  if (matches.length === 0) throw unknownGroup(mesh.groups, key, 'groups');
  const preferred = matches.filter(({ dimension }) => dimension === matches[0].dimension);
  const group = onlyOne(preferred, key);
  if (group.nodes.length === 0) {
    throw new InputError(
      `The group ${label(group)} has no node on the solid cells. Embed it in the body when meshing.`,
    );
  }
  const rival = matches.find((other) => rank(other) >= 0 && !sameItems(other.nodes, group.nodes));
  if (rival) {
    warn(
      `${key} is both a group of ${KINDS[group.dimension]}, which is used, and one of ${KINDS[rival.dimension]}. ` +
        'For the other, give it a name of its own or select it by box.',
    );
  }
  return group;
}

/** The group for a region, which must have solid cells. */
export function regionGroup(mesh: Mesh, key: string): Group {
  const solid = mesh.groups.filter(({ cells }) => cells.length > 0);
  const matches = matching(solid, key);
  if (matches.length > 0) return onlyOne(matches, key);
  const [other] = matching(mesh.groups, key);
  if (!other) throw unknownGroup(solid, key, 'groups of cells');
  const choices = suggestion('', solid.map(label), 'groups of cells');
  throw new InputError(`The group ${label(other)} has no solid cells, which a region needs. ${choices}`);
}

/** Text is first a name, exact and then in any letter case or Unicode form. A number is first a number. */
function matching(groups: readonly Group[], key: string | number): Group[] {
  const text = String(key);
  const byNumber = ({ number }: Group): boolean => number !== undefined && String(number) === text;
  const byName = [
    ({ name }: Group): boolean => name?.normalize() === text.normalize(),
    ({ name }: Group): boolean => name !== undefined && folded(name) === folded(text),
  ];
  const tests = typeof key === 'number' ? [byNumber, ...byName] : [...byName, byNumber];
  return tests.map((test) => groups.filter(test)).find((found) => found.length > 0) ?? [];
}

function onlyOne([group, ...others]: readonly Group[], key: string | number): Group {
  const rival = others.find((other) => !sameItems(other.nodes, group.nodes));
  if (!rival) return group;
  const both = [group, rival].map(
    (one) => `"${label(one)}"${one.number === undefined ? '' : ` (${one.number})`}`,
  );
  throw new InputError(`"${key}" may be the group ${both.join(' or ')}. Give its exact name or its number.`);
}

function unknownGroup(groups: readonly Group[], key: string | number, plural: string): InputError {
  const labels = [...new Set(groups.map(label))];
  return new InputError(`The mesh has no group "${key}". ${suggestion(String(key), labels, plural)}`);
}

function label({ name, number }: Group): string {
  return name ?? String(number);
}

function sameItems(a: Int32Array, b: Int32Array): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}
