import type { Warn } from '@eigenfracture/core';
import { BOUNDING_ENTITIES, type Listing } from '../listing.js';
import { quoted } from '../source.js';
import type { DataArray, VtuFile } from './arrays.js';

/** Whole numbers that mark no part of the body. */
const BOOKKEEPING = /^vtk|^gmsh:(geometrical|dim_tags)$|^(global|pedigree).*ids?$/i;
/** Arrays with such names hold tags, even as floating-point numbers. */
const TAG_NAME = /physical|ref$|tag|mark|material|region|domain|group|label|entity|ids?$/i;
/** meshio joins the names of sets by the first of these that none of them has. */
const SEPARATORS = [...'-_#+/'];

interface Tags {
  readonly name: string;
  readonly values: Float64Array;
  /** The points or cells with each tag. */
  readonly members: Map<number, number[]>;
  /** If meshio made the array of sets, the name that goes with each tag. */
  readonly sets?: readonly string[];
}

/** Makes groups of the whole numbers in the cell data and the point data. docs/meshes.md has the rules for their names. */
export function listTags(vtu: VtuFile, listing: Listing, storedCellCount: number, warn: Warn): void {
  const { elements, file } = listing;
  for (const section of ['PointData', 'CellData']) {
    const onCells = section === 'CellData';
    const count = onCells ? storedCellCount : listing.coordinates.length / 3;
    const all = vtu.arrays
      .filter((array) => array.section === section)
      .flatMap((array) => tagsOf(array, count, vtu, onCells ? elements : undefined) ?? []);
    const physical = all.find(({ name }) => name === 'gmsh:physical');
    const plain = all.filter(({ sets }) => !sets);
    const numbered =
      physical ?? plain.find((tags) => !isMask(tags)) ?? plain.find(({ name }) => TAG_NAME.test(name));
    const add = (members: number[], name?: string, number?: number): void => {
      listing.countMembers(members.length, vtu);
      listing.groups.push({ name, number, dimension: 0, [onCells ? 'elements' : 'nodes']: members });
    };

    for (const tags of all) {
      const { name, members, sets, values } = tags;
      for (const [tag, listed] of [...members].sort(([a], [b]) => a - b)) {
        if (!sets) {
          const isMarked = isMask(tags) && tag === 1 && tags !== physical;
          if (tags === numbered)
            add(listed, isMarked ? name : tags === physical ? undefined : `${name}=${tag}`, tag);
          else if (isMarked || !isMask(tags)) add(listed, isMarked ? name : `${name}=${tag}`);
        } else if (tag >= 0 && sets[tag] !== BOUNDING_ENTITIES) {
          // The bounding entities overwrite the tags of some cells, but not their physical groups.
          const [first] = listed;
          const isSame = (index: number): boolean => elements[index].dimension === elements[first].dimension;
          const whole =
            sets.includes(BOUNDING_ENTITIES) && physical?.members.get(physical.values[first])?.filter(isSame);
          add(whole || listed, sets[tag]);
        }
      }
      const meet = ({ corners }: { corners: number[] }): boolean =>
        corners.some((a) => corners.some((b) => values[a] >= 0 && values[b] > values[a]));
      if (sets && !onCells && elements.some(meet)) {
        warn(
          `${file}: meshio has put the point sets ${sets.map(quoted).join(', ')} into one array, where a point that was ` +
            'in two of them is left in the later one only. Some of them meet: check their corners, or select by box.',
        );
      }
    }
  }
}

const isMask = ({ members }: Tags): boolean =>
  members.has(1) && [...members.keys()].every((tag) => tag === 0 || tag === 1);

/** With `elements`, only their values count, which omits those of ghost cells. */
function tagsOf(
  array: DataArray,
  count: number,
  vtu: VtuFile,
  elements?: Listing['elements'],
): Tags | undefined {
  const { name, components, isInteger } = array;
  if (components !== 1 || BOOKKEEPING.test(name) || !(isInteger || TAG_NAME.test(name))) return undefined;
  const stored = array.values();
  if (stored.length !== count)
    throw vtu.damaged(`the array ${quoted(name)} has ${stored.length} values, not ${count}`);
  const values = elements
    ? stored.slice(0, elements.length).map((_, i) => stored[elements[i].label])
    : stored;
  if (!values.every(Number.isInteger)) return undefined;
  const members = Map.groupBy(values.keys(), (index) => values[index]);
  // Labels, of which each point or cell has its own.
  if (members.size === values.length && values.length > 100) return undefined;
  const mayBeSets = vtu.isFromMeshio && isInteger && !/^(gmsh:physical|medit:ref)$/.test(name);
  return { name, values, members, sets: mayBeSets ? setNames(name, [...members.keys()]) : undefined };
}

/** The names that meshio has joined, if they can stand for these tags, with −1 for none. */
function setNames(key: string, tags: readonly number[]): string[] | undefined {
  const count = tags.reduce((most, tag) => Math.max(most, tag), -1) + 1;
  if (count === 0 || tags.some((tag) => tag < -1)) return undefined;
  const splits = SEPARATORS.filter((_, i) =>
    SEPARATORS.slice(0, i + 1).every((one) => key.includes(one)),
  ).map((one) => key.split(one));
  const fitting = [repeatedlyJoined(key) ?? [], ...splits, [key]].filter((names) => names.length >= count);
  // The last sets may have no tag left, so an exact count is only the likeliest.
  return fitting.find((names) => names.length === count) ?? fitting[0];
}

/** For point sets, meshio 5 joins the names by what it has joined already: a and b give "aa-bb". */
function repeatedlyJoined(name: string): string[] | undefined {
  for (let count = 2; count * count <= name.length && name.length < 20_000; count++) {
    const length = (name.length + count - 1) / count;
    for (let start = 1; Number.isInteger(length) && start < length; start++) {
      const key = name.slice(start, start + length);
      const names = name.split(key);
      const again = names.join(key[start]);
      // In the key, blanks have been replaced.
      const isKey =
        again.length === length && [...again].every((sign, i) => sign === ' ' || sign === [...key][i]);
      if (SEPARATORS.includes(key[start]) && isKey) return names;
    }
  }
  return undefined;
}
