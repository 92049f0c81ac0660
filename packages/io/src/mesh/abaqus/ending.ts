import { Topology, type Mesh, type Warn } from '@eigenfracture/core';
import { errorAt, nameOfPlace } from '../source.js';
import { fields, type Block, type Deck } from './deck.js';

const SETS = ['nset', 'elset', 'surface'];
/** Abaqus/CAE writes this many members of a set on a line. */
const FULL_LINE = 16;
const CHECK = 'Check that it is not cut off.';

/** A flat deck has no closing line, so a cut shows only in what its last lines lack. */
export function checkEnding(deck: Deck, nodes: { unused: number; all: number }, warn: Warn): void {
  const { blocks, unfinished, writer } = deck;
  const last = blocks[blocks.length - 1];
  const place = last.rows.at(-1) ?? last;
  const { unused, all } = nodes;
  const truncated = unfinished.find(({ block, isData }) =>
    block.keyword === 'element'
      ? !isData || (block === last && unused > 0)
      : SETS.includes(block.keyword) && !(isData && endsInWholeEntry(block)),
  );
  if (truncated)
    throw errorAt(
      truncated,
      `the file ends in ${truncated.block.title} without a line end. It looks cut off: copy it again, or if it is whole, end its last line.`,
    );
  // A last node may well be a reference point.
  if (last.keyword === 'element' ? unused > 0 : last.keyword === 'node' && unused > 2) {
    const signs = `the file ends among the ${last.keyword}s, and ${unused} of its ${all} nodes are unused`;
    // A few unused nodes are common, and so are more in a script's mesh with holes, but Abaqus/CAE never ends here.
    const isCertain = writer === 'cae' || unused > all / 4;
    if (unused > 10 && isCertain && last.keyword === 'element')
      throw errorAt(
        place,
        `${signs}. It looks cut off: copy it again, or if it is whole, add a last line *END.`,
      );
    return warn(`${nameOfPlace(place)}: ${signs}. ${CHECK}`);
  }
  const open = unfinished.find(({ block }) => SETS.includes(block.keyword) || !block.isKnown);
  if (open)
    return warn(`${nameOfPlace(open)}: the file ends in ${open.block.title} without a line end. ${CHECK}`);
  const sign = signOfCut(deck, last);
  if (sign) warn(`${nameOfPlace(place)}: the file ends ${sign}. ${CHECK}`);
}

/** Editors may omit the last line end. A cut leaves a comma, or an entry that is shorter than its predecessor. */
function endsInWholeEntry({ keyword, rows, parameters }: Block): boolean {
  const text = rows.at(-1)?.text ?? ',';
  const entries = rows.slice(-2).flatMap((row) => fields(row.text));
  if (text.endsWith(',')) return false;
  if (keyword === 'surface') return /,\s*S\w+$/i.test(text);
  if (parameters.has('generate')) return fields(text).length === 3;
  return entries[entries.length - 1].length >= (entries.at(-2)?.length ?? 0);
}

function signOfCut({ blocks, writer }: Deck, last: Block): string | undefined {
  const count = (name: string): number => blocks.filter(({ keyword }) => keyword === name).length;
  const isSet = ({ keyword }: Block): boolean => keyword === 'nset' || keyword === 'elset';
  const lastLine = ({ rows }: Block): string => rows.at(-1)?.text ?? '';
  const listsNothing = last.rows.length === 0 && !(last.keyword === 'nset' && last.parameters.has('elset'));
  if ([...SETS, 'node', 'element'].includes(last.keyword) && listsNothing)
    return `before the data of ${last.title}`;
  if (count('step') > count('endstep')) return 'before *END STEP';
  if (writer === 'cae' && count('part') > 0 && count('assembly') === 0) return 'before its *ASSEMBLY';
  if (writer === 'cae' && last.keyword === 'element') return 'among the elements';
  if (!isSet(last)) return undefined;
  if (writer === 'cae' && fields(lastLine(last)).length === FULL_LINE)
    return `after a full line of ${last.title}`;
  // Some programs end every line with a comma, and Abaqus/CAE a line with one entry.
  const ends = blocks.filter((block) => isSet(block) && !block.parameters.has('generate')).map(lastLine);
  const endsPlainly = writer === 'meshio' || ends.some((line) => line.includes(',') && !line.endsWith(','));
  return endsPlainly && /,.*,$/.test(lastLine(last)) ? `with a comma in ${last.title}` : undefined;
}

/** The last cells of a free mesh lie scattered, so losing them leaves every node in use, and holes of one cell. */
export function checkHoles({ blocks }: Deck, mesh: Mesh, warn: Warn): void {
  const last = blocks[blocks.length - 1];
  if (last.keyword !== 'element') return;
  const topology = Topology.of(mesh);
  const neighbours = new Map<number, number[]>();
  for (const facet of topology.boundaryFacets) {
    const nodes = topology.getFacetNodes(facet);
    for (const node of nodes) neighbours.getOrInsert(node, []).push(...nodes);
  }
  const isOnHole = (node: number): boolean => {
    const rim = new Set([node]);
    for (const next of rim) {
      if (rim.size > 2 ** mesh.dimension) return false;
      for (const other of neighbours.get(next) ?? []) rim.add(other);
    }
    return topology.getNodeCells(node).length > 2 && rim.size < neighbours.size;
  };
  if ([...neighbours.keys()].some(isOnHole))
    warn(
      `${nameOfPlace(last.rows.at(-1) ?? last)}: the file ends among the elements, and the mesh has holes the size of a cell. ${CHECK}`,
    );
}
