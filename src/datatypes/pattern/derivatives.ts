/*
 * Partial derivatives of a pattern. What may still come is a set of terms, and a term is a stack of
 * nodes to match in turn. A repeat carries its remaining counts on the stack, so it is never unrolled.
 */
import { contains, type CharacterSet } from './character-sets.js';
import type { PatternNode } from './parser.js';

type Node = { readonly id: number; readonly nullable: boolean } & (
  | { readonly kind: 'set'; readonly set: CharacterSet }
  | { readonly kind: 'choice'; readonly items: readonly Node[] }
  | { readonly kind: 'pair'; readonly first: Node; readonly second: Node }
  | { readonly kind: 'repeat'; readonly item: Node; readonly min: number; readonly max: number }
);

/** Equal terms are one object, until `forget`. */
export interface Term {
  readonly id: number;
  /** Shared by the terms that differ in their counts alone. */
  readonly shape: number;
  readonly node: Node;
  readonly min: number;
  readonly max: number;
  /** Absent in the term that matches only the end. */
  readonly next: Term | undefined;
  readonly nullable: boolean;
}

const EMPTY: Node = { id: 0, nullable: true, kind: 'choice', items: [] };
const END: Term = { id: 0, shape: 0, node: EMPTY, min: 0, max: 0, next: undefined, nullable: true };

/** Brings together the terms that `#merge` may join. */
function byCounts(a: Term | undefined, b: Term | undefined): number {
  for (; a && b && a !== b; a = a.next, b = b.next) {
    const order = a.shape - b.shape || a.min - b.min || (a.max === b.max ? 0 : b.max - a.max);
    if (order !== 0) return order;
  }
  return 0;
}

/** Whether `a` matches all that `b` does. They have one shape. */
function covers(a: Term | undefined, b: Term | undefined): boolean {
  for (; a && b && a !== b; a = a.next, b = b.next)
    if (a.min > b.min || a.max < b.max) return false;
  return true;
}

export class Derivatives {
  /** Every set of the pattern. */
  readonly sets: CharacterSet[] = [];
  /** The nodes and terms that have been visited. The caller resets it. */
  steps = 0;
  readonly #root: Node;
  readonly #terms = new Map<string, Term>();
  readonly #shapes = new Map<string, number>();
  #ids = 0;

  constructor(tree: PatternNode) {
    this.#root = this.#compile(tree);
  }

  get size(): number {
    return this.#terms.size;
  }

  start(): Term[] {
    return [this.#push(this.#root, END)];
  }

  /** Frees the terms. Those that are still held keep their meaning. */
  forget(): void {
    this.#terms.clear();
    this.#shapes.clear();
  }

  /** What may come after the character, in a fixed order. */
  after(terms: readonly Term[], code: number): Term[] {
    const found = new Set<Term>();
    const visited = new Set<Term>();
    for (let term of terms) {
      while (term.next && !visited.has(term)) {
        visited.add(term);
        const { node, next } = term;
        if (node.kind === 'pair') {
          // Both halves go on the stack, so that terms with one tail walk it once.
          term = this.#push(node.first, this.#push(node.second, next));
          continue;
        }
        const isRepeat = node.kind === 'repeat';
        if (isRepeat) this.#consume(node.item, this.#afterOnce(node, term, next), code, found);
        else this.#consume(node, next, code, found);
        if (isRepeat ? term.min > 0 : !node.nullable) break;
        term = next;
      }
    }
    return this.#reduce([...found].sort(byCounts));
  }

  #compile(tree: PatternNode): Node {
    const id = ++this.#ids;
    switch (tree.kind) {
      case 'set':
        this.sets.push(tree.set);
        return { id, nullable: false, kind: 'set', set: tree.set };
      case 'choice': {
        const items = tree.items.map((item) => this.#compile(item));
        return { id, nullable: items.some((item) => item.nullable), kind: 'choice', items };
      }
      case 'sequence':
        return tree.items.reduceRight<Node>((second, item) => {
          const first = this.#compile(item);
          if (second === EMPTY) return first;
          const nullable = first.nullable && second.nullable;
          return { id: ++this.#ids, nullable, kind: 'pair', first, second };
        }, EMPTY);
      case 'repeat': {
        if (tree.max === 0) return EMPTY;
        const item = this.#compile(tree.item);
        const min = item.nullable ? 0 : tree.min;
        return { id, nullable: min === 0, kind: 'repeat', item, min, max: tree.max };
      }
    }
  }

  #term(node: Node, min: number, max: number, next: Term): Term {
    this.steps++;
    const key = `${node.id} ${min} ${max} ${next.id}`;
    let term = this.#terms.get(key);
    if (!term) {
      const id = ++this.#ids;
      const shapeKey = `${node.id} ${next.shape}`;
      const shape = this.#shapes.get(shapeKey) ?? id;
      this.#shapes.set(shapeKey, shape);
      const nullable = next.nullable && (node.kind === 'repeat' ? min === 0 : node.nullable);
      this.#terms.set(key, (term = { id, shape, node, min, max, next, nullable }));
    }
    return term;
  }

  #push(node: Node, next: Term): Term {
    return node.kind === 'repeat'
      ? this.#term(node, node.min, node.max, next)
      : this.#term(node, 0, 0, next);
  }

  #afterOnce(repeat: Node, { min, max }: { min: number; max: number }, next: Term): Term {
    return max === 1 ? next : this.#term(repeat, Math.max(min - 1, 0), max - 1, next);
  }

  /** Finds what is left when `node` itself takes the character, and `next` follows it. */
  #consume(node: Node, next: Term, code: number, found: Set<Term>): void {
    this.steps++;
    for (; node.kind === 'pair'; node = node.second) {
      this.#consume(node.first, this.#push(node.second, next), code, found);
      if (!node.first.nullable) return;
    }
    if (node.kind === 'repeat')
      this.#consume(node.item, this.#afterOnce(node, node, next), code, found);
    else if (node.kind === 'choice')
      for (const item of node.items) this.#consume(item, next, code, found);
    else if (contains(node.set, code)) found.add(next);
  }

  /** Keeps ambiguous counts, as in (a|aa){1,9999}, from giving a term for each way to count. */
  #reduce(sorted: readonly Term[]): Term[] {
    const kept: Term[] = [];
    for (let term of sorted) {
      for (let last = kept.at(-1); last?.shape === term.shape; last = kept.at(-1)) {
        const merged = covers(last, term)
          ? last
          : covers(term, last)
            ? term
            : this.#merge(last, term);
        if (!merged) break;
        kept.pop();
        term = merged;
      }
      kept.push(term);
    }
    return kept;
  }

  /** One term for both, if they differ in one count alone and its ranges touch. */
  #merge(a: Term, b: Term): Term | undefined {
    const above: Term[] = [];
    for (; a.next && b.next && a.min === b.min && a.max === b.max; a = a.next, b = b.next)
      above.push(a);
    if (!a.next || a.next !== b.next || a.min > b.max + 1 || b.min > a.max + 1) return undefined;
    const joined = this.#term(a.node, Math.min(a.min, b.min), Math.max(a.max, b.max), a.next);
    return above.reduceRight(
      (next, { node, min, max }) => this.#term(node, min, max, next),
      joined,
    );
  }
}
