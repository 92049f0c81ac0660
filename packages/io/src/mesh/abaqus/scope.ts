import type { Warn } from '@eigenfracture/core';
import { Labels } from '../labels.js';
import { BOUNDING_ENTITIES, type Listing } from '../listing.js';
import { errorAt, nameOfPlace, quoted, type Place } from '../source.js';
import { fields, isLabel, parseLabel, required, unquoted, type Block, type Row } from './deck.js';
import type { TypedElement } from './types.js';

export type Kind = 'node' | 'element';

export interface NamedSet {
  /** As the file first spells it. */
  readonly name: string;
  /** Indices into the listing. */
  readonly members: Set<number>;
}

/** What all the scopes of a deck share. */
export interface Model {
  readonly listing: Listing;
  /** The listing's elements, with their types. */
  readonly elements: TypedElement[];
  readonly userTypes: ReadonlyMap<string, number>;
  /** By `nameKey`. */
  readonly instances: Map<string, Scope>;
  readonly warn: Warn;
}

export function nameKey(name: string): string {
  return name.toLowerCase();
}

/** An instance, or the level above the instances: each has its own numbers and names. */
export class Scope {
  readonly labels = { node: new Labels(), element: new Labels() };
  readonly sets = { node: new Map<string, NamedSet>(), element: new Map<string, NamedSet>() };

  constructor(
    readonly model: Model,
    readonly blocks: readonly Block[],
    readonly instance?: string,
  ) {}

  /** A set that is named again grows. */
  addToSet(kind: Kind, name: string, members: readonly number[], place: Place): void {
    this.model.listing.countMembers(members.length, place);
    const set = this.sets[kind].getOrInsertComputed(nameKey(name), () => ({ name, members: new Set() }));
    for (const member of members) set.members.add(member);
  }

  /** The scope that an entry such as `Plate-1.top` or `Assembly.Plate-1.7` points into, and the rest of it. */
  qualified(entry: string): [Scope, string] {
    const parts = unquoted(entry).split('.');
    const instance = this.model.instances.get(nameKey(parts.at(-2) ?? ''));
    return instance ? [instance, parts[parts.length - 1]] : [this, unquoted(entry)];
  }

  /** The members that a number or a set's name stands for. A number that is not defined stands for none. */
  resolve(kind: Kind, entry: string, place: Place): number[] {
    const [scope, name] = isLabel(entry) ? [this, entry] : this.qualified(entry);
    if (isLabel(name)) {
      const index = scope.labels[kind].get(Number(name));
      return index === undefined ? [] : [index];
    }
    const set = this.sets[kind].get(nameKey(unquoted(entry))) ?? scope.sets[kind].get(nameKey(name));
    if (!set) {
      throw errorAt(
        place,
        `${quoted(entry)} is neither a number nor the name of an earlier ${kind} set. Check its spelling.`,
      );
    }
    this.model.listing.countMembers(set.members.size, place);
    return [...set.members];
  }

  /** *Nset and *Elset. */
  readSet(kind: Kind, block: Block): void {
    const { parameters } = block;
    const name = required(block, kind === 'node' ? 'nset' : 'elset');
    if (name === BOUNDING_ENTITIES) return;
    const owner = parameters.has('instance') ? this.instanceOf(block) : this;
    const fromElements = kind === 'node' && parameters.has('elset');
    const elements = fromElements ? owner.resolve('element', required(block, 'elset'), block) : [];
    const nodes = elements.flatMap((index) => this.model.elements[index].corners);
    this.addToSet(kind, name, nodes, block);

    let firstMissing: [Row, string] | undefined;
    for (const row of block.rows) {
      if (parameters.has('generate')) {
        this.addToSet(kind, name, owner.generate(kind, row), row);
        continue;
      }
      for (const entry of fields(row.text).filter(Boolean)) {
        const members = owner.resolve(kind, entry, row);
        if (members.length === 0) firstMissing ??= [row, entry];
        this.addToSet(kind, name, members, row);
      }
    }
    if (firstMissing) {
      const [row, entry] = firstMissing;
      this.model.warn(
        `${nameOfPlace(row)}: set ${quoted(name)} lists ${kind}s that are not defined, first ${quoted(entry)}. They are left out.`,
      );
    }
  }

  private instanceOf(block: Block): Scope {
    const name = required(block, 'instance');
    const instance = this.model.instances.get(nameKey(name));
    if (instance) return instance;
    throw errorAt(
      block,
      `there is no instance ${quoted(name)}. Check its spelling against the *INSTANCE lines.`,
    );
  }

  /** A range may span gaps in the numbering, and be far longer than the mesh. */
  private generate(kind: Kind, row: Row): number[] {
    const range = fields(row.text).map((entry) => parseLabel(entry, row));
    const [first, last, step = 1] = range;
    if (range.length > 3 || !(last >= first) || step < 1) {
      throw errorAt(
        row,
        `GENERATE takes first, last and a positive step, in rising order, not ${quoted(row.text)}.`,
      );
    }
    const labels = this.labels[kind];
    const length = Math.floor((last - first) / step) + 1;
    this.model.listing.countMembers(Math.min(length, labels.all.length), row);
    const wanted =
      length <= labels.all.length
        ? Array.from({ length }, (_, i) => first + i * step)
        : labels.all.filter((label) => label >= first && label <= last && (label - first) % step === 0);
    return wanted.map((label) => labels.get(label)).filter((index) => index !== undefined);
  }
}
