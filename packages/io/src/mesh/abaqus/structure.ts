import { errorAt, quoted } from '../source.js';
import { required, type Block } from './deck.js';
import { nameKey } from './scope.js';

export interface Instance {
  readonly name: string;
  /** Its *Instance line, whose data place it. */
  readonly opening?: Block;
  /** Those of its part, then its own. */
  readonly blocks: readonly Block[];
}

const OPENING = ['part', 'assembly', 'instance'];

/** Sorts a deck's blocks into instances and what lies outside them. Parts count through their instances. */
export function splitDeck(deck: readonly Block[]): { instances: Instance[]; outside: Block[] } {
  const outside: Block[] = [];
  const bodies = new Map<Block, Block[]>();
  const open: Block[] = [];
  for (const block of deck) {
    const inner = open.at(-1);
    if (OPENING.includes(block.keyword)) {
      if (inner && (inner.keyword !== 'assembly' || block.keyword === 'assembly')) throw neverEnds(inner);
      open.push(block);
      if (block.keyword !== 'assembly') bodies.set(block, []);
    } else if (OPENING.some((keyword) => block.keyword === `end${keyword}`)) {
      if (!inner) throw errorAt(block, `${block.title} ends something that never began.`);
      if (block.keyword !== `end${inner.keyword}`) throw neverEnds(inner);
      open.pop();
    } else ((inner && bodies.get(inner)) ?? outside).push(block);
  }
  if (open.length > 0) throw neverEnds(open[open.length - 1]);

  const named = (keyword: string): Map<string, Instance & { opening: Block }> => {
    const found = new Map<string, Instance & { opening: Block }>();
    for (const [opening, blocks] of bodies) {
      if (opening.keyword !== keyword) continue;
      const name = required(opening, 'name');
      if (found.has(nameKey(name)))
        throw errorAt(opening, `a second ${keyword} is called ${quoted(name)}. Rename it.`);
      found.set(nameKey(name), { name, opening, blocks });
    }
    return found;
  };
  const parts = named('part');
  const instances = Array.from(named('instance').values(), (instance): Instance => {
    const partName = required(instance.opening, 'part');
    const part = parts.get(nameKey(partName));
    if (!part) throw errorAt(instance.opening, `there is no part ${quoted(partName)}. Check its spelling.`);
    return { ...instance, blocks: [...part.blocks, ...instance.blocks] };
  });
  if (instances.length > 0) return { instances, outside };

  const hasElements = ({ blocks }: Instance): boolean => blocks.some(({ keyword }) => keyword === 'element');
  const meshed = [...parts.values()].filter(hasElements);
  if (meshed.length > 1) {
    throw errorAt(
      meshed[1].opening,
      `there are ${meshed.length} parts but no *INSTANCE to place them. Export the assembly too, or one part alone.`,
    );
  }
  return { instances: meshed.map(({ name, blocks }) => ({ name, blocks })), outside };
}

function neverEnds(opening: Block): Error {
  return errorAt(
    opening,
    `${opening.title} has no *END ${opening.keyword.toUpperCase()}. The file may be cut off: copy or export it again.`,
  );
}
