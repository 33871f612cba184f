// Finds and iterates the children or descendants that pass a test.
import { XmlError } from '../../base/errors.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import { afterSubtree, following, stepsUp } from './read.js';

/** Elements pass it. `undefined` matches anything, and a `namespaceUri` of '' no namespace. */
export interface ElementTest {
  readonly name: string | undefined;
  readonly localName: string | undefined;
  readonly namespaceUri: string | undefined;
}

export const ANY_ELEMENT: ElementTest = {
  name: undefined,
  localName: undefined,
  namespaceUri: undefined,
};

function passes(owner: DocumentOwner, node: number, test: ElementTest): boolean {
  if (owner.heap.word(node + C.NODE_KIND) !== C.KIND_ELEMENT) return false;
  if (test === ANY_ELEMENT) return true;
  const { names } = owner;
  if (test.name !== undefined) return names.qualifiedName(node) === test.name;
  return (
    (test.localName === undefined || names.localName(node) === test.localName) &&
    (test.namespaceUri === undefined || (names.namespace(node)?.uri ?? '') === test.namespaceUri)
  );
}

/** The first sibling from `node` on that passes, or 0. With no test, any node does. */
function seek(
  owner: DocumentOwner,
  node: number,
  test: ElementTest | undefined,
  step: number = C.NODE_NEXT,
): number {
  let at = node;
  if (test) while (at !== 0 && !passes(owner, at, test)) at = owner.heap.word(at + step);
  return at;
}

/** The first child of `parent` that passes, from the child `from` on. */
export function firstPassing(
  parent: NodeHandle,
  test: ElementTest | undefined,
  from?: NodeHandle,
): NodeHandle | undefined {
  const address = addressOf(parent);
  const { owner } = parent;
  const start = from ? addressOf(from) : owner.heap.word(address + C.NODE_FIRST);
  return owner.nodeAt(seek(owner, start, test));
}

export function lastPassing(
  parent: NodeHandle,
  test: ElementTest | undefined,
): NodeHandle | undefined {
  const address = addressOf(parent);
  const { owner } = parent;
  return owner.nodeAt(seek(owner, owner.heap.word(address + C.NODE_LAST), test, C.NODE_PREVIOUS));
}

/**
 * Iterates lazily. Across a step it holds only handles, never addresses, and with each node it notes
 * the sibling that comes next. So it goes on from the right place when the node is erased, moved or
 * replaced, and does not visit what is inserted just after it.
 */
export class Cursor implements IterableIterator<NodeHandle> {
  #top: NodeHandle;
  readonly #owner: DocumentOwner;
  readonly #test: ElementTest | undefined;
  readonly #isDeep: boolean;
  #layout = -1;
  #isDone = false;
  #current: NodeHandle | undefined;
  #parent: NodeHandle;
  #sibling: NodeHandle | undefined;
  /** The last node visited that then stayed where it was. */
  #kept: NodeHandle | undefined;

  constructor(top: NodeHandle, test: ElementTest | undefined, isDeep: boolean) {
    addressOf(top);
    this.#top = this.#parent = top;
    this.#owner = top.owner;
    this.#test = test;
    this.#isDeep = isDeep;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<NodeHandle, undefined> {
    const owner = this.#owner;
    const node = this.#isDone
      ? undefined
      : this.#layout === owner.layout
        ? this.#step()
        : this.#resume();
    if (node) {
      const { heap } = owner;
      const { address } = node;
      const next = heap.word(address + C.NODE_NEXT);
      this.#current = node;
      this.#sibling = owner.nodeAt(seek(owner, next, this.#isDeep ? ANY_ELEMENT : this.#test));
      if (this.#isDeep)
        this.#parent = owner.nodeAt(heap.word(address + C.NODE_PARENT)) as NodeHandle;
    } else {
      this.#isDone = true;
    }
    // One literal for both outcomes, which lets the compiler do without the object.
    return { value: node, done: node === undefined } as IteratorResult<NodeHandle, undefined>;
  }

  #step(): NodeHandle | undefined {
    const current = (this.#kept = this.#current as NodeHandle);
    return this.#isDeep ? this.#from(this.#after(current)) : this.#sibling;
  }

  #after({ address }: NodeHandle): number {
    const { heap } = this.#owner;
    return this.#isDeep
      ? following(heap, address, this.#top.address)
      : heap.word(address + C.NODE_NEXT);
  }

  #from(start: number): NodeHandle | undefined {
    const owner = this.#owner;
    const test = this.#test;
    if (!this.#isDeep || !test) return owner.nodeAt(seek(owner, start, test));
    const { heap } = owner;
    const top = this.#top.address;
    let at = start;
    while (at !== 0 && !passes(owner, at, test)) at = following(heap, at, top);
    return owner.nodeAt(at);
  }

  #isUnder(node: NodeHandle | undefined, parent: NodeHandle): node is NodeHandle {
    if (!node || node.address === 0) return false;
    return this.#owner.heap.word(node.address + C.NODE_PARENT) === parent.address;
  }

  #isWithin(node: NodeHandle): boolean {
    if (node.address === 0) return false;
    return this.#isDeep ? stepsUp(node, this.#top) >= 0 : this.#isUnder(node, this.#top);
  }

  /** The first step, and each one after an edit. */
  #resume(): NodeHandle | undefined {
    const owner = this.#owner;
    const { heap } = owner;
    // After documents swap their contents, the nodes have another document above them.
    if (this.#top.owner !== owner) this.#top = owner.document as NodeHandle;
    if (this.#parent.owner !== owner) this.#parent = this.#top;
    const top = addressOf(this.#top);
    this.#layout = owner.layout;
    const [current, parent, sibling] = [this.#current, this.#parent, this.#sibling];
    if (current && (parent === this.#top || this.#isWithin(parent))) {
      const stays = this.#isUnder(current, parent);
      if (stays) this.#kept = current;
      const inside = stays && this.#isDeep ? heap.word(current.address + C.NODE_FIRST) : 0;
      if (inside !== 0) return this.#from(inside);
      if (!sibling) return this.#from(afterSubtree(heap, parent.address, top));
      if (this.#isUnder(sibling, parent)) return this.#from(sibling.address);
    }
    const kept = this.#kept;
    if (kept && this.#isWithin(kept)) return this.#from(this.#after(kept));
    const first = this.#from(heap.word(top + C.NODE_FIRST));
    if (!kept || !first) return first;
    throw new XmlError(
      'The iteration lost its place, as the nodes around it were all removed: iterate over toArray()',
    );
  }
}
