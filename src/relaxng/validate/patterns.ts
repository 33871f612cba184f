// Patterns as validation uses them. Equal ones are one object, so each can remember its derivatives.
import type { Work } from '../../base/work.js';
import type { SimpleType } from '../../datatypes/index.js';
import type { NameClass } from '../name-class.js';
import type { Constant } from '../syntax.js';
import type { Memo } from './memo.js';

/** The sorts of leaves, as bits. Text, data, values and lists are all `TEXT`. */
export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 4;

/** Above the number of any name. */
export const LAST_NAME = 2 ** 30 - 1;

export type Kind =
  | 'notAllowed'
  | 'empty'
  | 'text'
  | 'data'
  | 'value'
  | 'list'
  | 'element'
  | 'attribute'
  | 'choice'
  | 'group'
  | 'interleave'
  | 'oneOrMore'
  /** `first` is what is left of the content of the element pattern `second`. */
  | 'inside';

const NONE: readonly never[] = [];

/** One class for every kind, so that the code that walks them sees one shape. */
export class Pattern {
  /** The content of a leaf, the exceptions of data, or the first operand. */
  first: Pattern = this;
  second: Pattern = this;
  /** Those of a choice, by `id`. None is a choice. */
  items: readonly Pattern[] = NONE;
  names: NameClass = NONE;
  types: readonly SimpleType[] = NONE;
  constant: Constant | undefined = undefined;
  /** The sorts of leaves in it, and the range of their names' numbers. Walks skip what cannot match. */
  holds = 0;
  leastName = LAST_NAME;
  mostName = 0;
  /** How deep a walk of it recurses. */
  height = 0;
  memo: Memo | undefined = undefined;
  /** The next in its bucket of the table. */
  twin: Pattern | undefined = undefined;

  constructor(
    readonly kind: Kind,
    readonly id: number,
    readonly nullable: boolean,
  ) {}

  /** The alternatives that it stands for. */
  get members(): readonly Pattern[] {
    return this.kind === 'choice' ? this.items : this.kind === 'notAllowed' ? NONE : [this];
  }

  cover({ holds, leastName, mostName, height }: Pattern): void {
    if (height >= this.height) this.height = height + 1;
    this.holds |= holds;
    if (leastName < this.leastName) this.leastName = leastName;
    if (mostName > this.mostName) this.mostName = mostName;
  }
}

/** About what a pattern or a memo keeps, in words. */
export const OBJECT_STEPS = 48;

const byId = (a: Pattern, b: Pattern): number => a.id - b.id;
const mix = (hash: number, id: number): number => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + id;

/** Makes the patterns of one schema. */
export class Patterns {
  readonly notAllowed = new Pattern('notAllowed', 0, false);
  readonly empty = new Pattern('empty', 1, true);
  readonly text: Pattern;
  /** The words that have been kept since `forget`. */
  kept = 0;
  readonly #table = new Map<number, Pattern>();
  #count = 2;

  /** `work` is that of the compilation, and later that of the document at hand. */
  constructor(public work: Pick<Work, 'spend'>) {
    this.text = this.leaf('text', TEXT, this.notAllowed);
  }

  /** Counts memory that `forget` frees. */
  keep(words: number): void {
    this.kept += words;
    this.work.spend(words);
  }

  /** Patterns that are still held keep their meaning, but an equal one may be made again. */
  forget(): void {
    this.#table.clear();
    this.kept = 0;
  }

  /** Always a new one. Its range of names is that of text, until the caller sets it. */
  leaf(kind: Kind, sort: number, content: Pattern): Pattern {
    const leaf = this.#make(kind, kind === 'text');
    leaf.first = content;
    leaf.height = content.height + 1;
    leaf.holds = sort;
    leaf.leastName = 0;
    return leaf;
  }

  choice(alternatives: readonly Pattern[]): Pattern {
    if (alternatives.length < 2) return alternatives[0] ?? this.notAllowed;
    const all: Pattern[] = [];
    for (const each of alternatives) {
      if (each.kind === 'choice') for (const item of each.items) all.push(item);
      else if (each !== this.notAllowed) all.push(each);
      this.work.spend(1 + 4 * each.items.length);
    }
    const items = all.sort(byId).filter((item, index) => item !== all[index + 1]);
    if (items.length < 2) return items[0] ?? this.notAllowed;
    const hash = items.reduce((sum, { id }) => mix(sum, id), 0) >> 1;
    for (let known = this.#table.get(hash); known; known = known.twin) {
      const others = known.items;
      if (others.length === items.length && items.every((item, index) => item === others[index]))
        return known;
    }
    const nullable = items.some((item) => item.nullable);
    const choice = this.#enter(hash, this.#make('choice', nullable));
    choice.items = items;
    for (const item of items) choice.cover(item);
    this.keep(items.length);
    return choice;
  }

  either(a: Pattern, b: Pattern): Pattern {
    if (a === b || b === this.notAllowed) return a;
    return a === this.notAllowed ? b : this.choice([a, b]);
  }

  /** A group or an interleave. */
  both(kind: Kind, first: Pattern, second: Pattern): Pattern {
    if (first === this.notAllowed || second === this.empty) return first;
    if (second === this.notAllowed || first === this.empty) return second;
    return this.#binary(kind, first, second);
  }

  oneOrMore(item: Pattern): Pattern {
    if (item.holds === 0 || item.kind === 'oneOrMore') return item;
    return this.#binary('oneOrMore', item, this.empty);
  }

  inside(content: Pattern, element: Pattern): Pattern {
    return content === this.notAllowed ? content : this.#binary('inside', content, element);
  }

  #make(kind: Kind, nullable: boolean): Pattern {
    this.keep(OBJECT_STEPS);
    return new Pattern(kind, this.#count++, nullable);
  }

  #enter(hash: number, pattern: Pattern): Pattern {
    pattern.twin = this.#table.get(hash);
    this.#table.set(hash, pattern);
    return pattern;
  }

  #binary(kind: Kind, first: Pattern, second: Pattern): Pattern {
    const hash = mix(mix(first.id, second.id), 0) >> 1;
    for (let known = this.#table.get(hash); known; known = known.twin)
      if (known.first === first && known.second === second && known.kind === kind) return known;
    const isInside = kind === 'inside';
    const pattern = this.#make(kind, first.nullable && (isInside || second.nullable));
    pattern.first = first;
    pattern.second = second;
    pattern.cover(first);
    if (!isInside) pattern.cover(second);
    return this.#enter(hash, pattern);
  }
}
