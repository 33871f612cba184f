import { XmlError } from '../base/errors.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../engine/document-owner.js';
import { Cursor, lastPassing, type ElementTest } from '../engine/tree/cursor.js';
import { INSPECT, type Inspect } from './inspect.js';
import { eraseAll } from './placement.js';
import type { XmlChild, XmlNode, XPathNode } from './types.js';

/**
 * Some nodes of a tree, in document order. A view of children or descendants is lazy, and shows the
 * tree as it is when it is read. While iterating, it is safe to erase, move or replace the current
 * node.
 */
export abstract class NodesView<T extends XPathNode = XmlChild> implements Iterable<T> {
  abstract [Symbol.iterator](): IterableIterator<T>;

  /** @internal All its nodes. The array may be shared, and must not be changed. */
  protected list(): readonly T[] {
    return this.toArray();
  }

  /** How many nodes it has. */
  get length(): number {
    return this.list().length;
  }

  /** The same as {@link length}. */
  get size(): number {
    return this.length;
  }

  get isEmpty(): boolean {
    return this.first === undefined;
  }

  get first(): T | undefined {
    return this[Symbol.iterator]().next().value as T | undefined;
  }

  get last(): T | undefined {
    return this.list().at(-1);
  }

  /** The node at `index`. A negative one counts from the end. */
  at(index: number): T | undefined {
    if (!Number.isInteger(index)) throw new TypeError('An index must be an integer');
    return index === 0 ? this.first : index === -1 ? this.last : this.list().at(index);
  }

  /** A lazy view of the nodes that `keep` accepts. */
  filter<S extends T>(keep: (node: T, index: number) => node is S): NodesView<S>;
  filter(keep: (node: T, index: number) => unknown): NodesView<T>;
  filter(keep: (node: T, index: number) => unknown): NodesView<T> {
    if (typeof keep !== 'function') throw new TypeError('A filter must be a function');
    return new FilteredView(this, keep);
  }

  /** A lazy view of the nodes of one type. */
  ofType<K extends T['type']>(type: K): NodesView<Extract<T, { type: K }>> {
    return this.filter((node): node is Extract<T, { type: K }> => node.type === type);
  }

  /** The first node that `keep` accepts. */
  find(keep: (node: T, index: number) => unknown): T | undefined {
    return this.filter(keep).first;
  }

  some(keep: (node: T, index: number) => unknown): boolean {
    return !this.filter(keep).isEmpty;
  }

  every(keep: (node: T, index: number) => unknown): boolean {
    return !this.some((node, index) => !keep(node, index));
  }

  map<R>(change: (node: T, index: number) => R): R[] {
    return Array.from(this, change);
  }

  forEach(visit: (node: T, index: number) => void): void {
    let index = 0;
    for (const node of this) visit(node, index++);
  }

  toArray(): T[] {
    const nodes: T[] = [];
    for (const node of this) nodes.push(node);
    return nodes;
  }

  /** Erases all its nodes, and returns how many. If one is the root element, it erases none. */
  erase(): number {
    const nodes: readonly XPathNode[] = this.list();
    if (nodes.some(({ type }) => type === 'namespace'))
      throw new XmlError('A namespace node cannot be erased: use removeNamespace');
    eraseAll(nodes as readonly XmlNode[]);
    return nodes.length;
  }

  /** @internal */
  [INSPECT](_depth: number, options: unknown, inspect: Inspect): string {
    try {
      return `NodesView ${inspect(this.list(), options)}`;
    } catch (error) {
      if (error instanceof XmlError) return 'NodesView (disposed)';
      throw error;
    }
  }
}

class FilteredView<T extends XPathNode> extends NodesView<T> {
  readonly #source: NodesView<T>;
  readonly #keep: (node: T, index: number) => unknown;

  constructor(source: NodesView<T>, keep: (node: T, index: number) => unknown) {
    super();
    this.#source = source;
    this.#keep = keep;
  }

  *[Symbol.iterator](): IterableIterator<T> {
    const keep = this.#keep;
    let index = 0;
    for (const node of this.#source) if (keep(node, index++)) yield node;
  }
}

interface Listing {
  readonly owner: DocumentOwner;
  readonly layout: number;
  readonly test: ElementTest | undefined;
  readonly isDeep: boolean;
  readonly nodes: readonly XmlChild[];
}

/** The last few listings under each node, so that a loop over `children.at(i)` is linear. */
const listings = new WeakMap<NodeHandle, readonly Listing[]>();
const MOST_LISTINGS = 4;
/** So few are listed again faster than they are kept. */
const FEW = 16;

function isSameTest(a: ElementTest | undefined, b: ElementTest | undefined): boolean {
  if (!a || !b) return a === b;
  return a.name === b.name && a.localName === b.localName && a.namespaceUri === b.namespaceUri;
}

/** The children or descendants of `top`. With no test, it has children of every type. */
export class TreeView<T extends XmlChild> extends NodesView<T> {
  readonly #top: NodeHandle;
  readonly #test: ElementTest | undefined;
  readonly #isDeep: boolean;

  constructor(top: NodeHandle, test: ElementTest | undefined, isDeep: boolean) {
    super();
    addressOf(top);
    this.#top = top;
    this.#test = test;
    this.#isDeep = isDeep;
  }

  [Symbol.iterator](): IterableIterator<T> {
    return new Cursor(
      this.#top,
      this.#test,
      this.#isDeep,
    ) as IterableIterator<unknown> as IterableIterator<T>;
  }

  override get last(): T | undefined {
    return this.#isDeep ? super.last : (lastPassing(this.#top, this.#test) as T | undefined);
  }

  protected override list(): readonly T[] {
    const top = this.#top;
    addressOf(top);
    const { owner } = top;
    const [test, isDeep] = [this.#test, this.#isDeep];
    const { layout } = owner;
    const kept = listings.get(top) ?? [];
    const current = kept[0]?.owner === owner && kept[0].layout === layout ? kept : [];
    const known = current.find((each) => each.isDeep === isDeep && isSameTest(each.test, test));
    if (known) return known.nodes as readonly T[];
    const nodes = this.toArray();
    if (nodes.length > FEW)
      listings.set(top, [...current, { owner, layout, test, isDeep, nodes }].slice(-MOST_LISTINGS));
    return nodes;
  }
}

const isErased = (node: XPathNode): boolean =>
  (node.type === 'namespace' ? node.parent : node).address === 0;

/** The nodes that a query found, less those that have been erased since. */
export class FoundView<T extends XPathNode> extends NodesView<T> {
  readonly #owner: DocumentOwner;
  #nodes: readonly T[];
  #erasures: number;

  constructor(owner: DocumentOwner, nodes: readonly T[]) {
    super();
    this.#owner = owner;
    this.#nodes = nodes;
    this.#erasures = owner.erasures;
  }

  protected override list(): readonly T[] {
    const owner = this.#owner;
    if (!owner.isUsable) throw owner.goneError();
    if (this.#erasures !== owner.erasures) this.#nodes = this.#nodes.filter((n) => !isErased(n));
    this.#erasures = owner.erasures;
    return this.#nodes;
  }

  [Symbol.iterator](): IterableIterator<T> {
    const nodes = this.list();
    const owner = this.#owner;
    const erasures = this.#erasures;
    let index = 0;
    return {
      next(): IteratorResult<T, undefined> {
        let value = nodes[index++];
        if (owner.erasures !== erasures) while (value && isErased(value)) value = nodes[index++];
        return { value, done: value === undefined } as IteratorResult<T, undefined>;
      },
      [Symbol.iterator](): IterableIterator<T> {
        return this;
      },
    };
  }
}
