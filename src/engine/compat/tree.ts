// The tree as the libxmljs APIs see it: nothing is checked, and no namespace is ever repaired. So a
// name may point at a declaration anywhere in its document. That is safe because no node that
// declares a namespace, and none that has a handle, is freed before the document is.
import { addressOf, NodeHandle, type DocumentOwner } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { memoryUsage } from '../heap-pool.js';
import { Job } from '../job.js';
import { emptyDocument } from '../tree/copy.js';
import { textWithin } from '../tree/read.js';
import { hasTag, isLeaf, Kind } from './kinds.js';
import { dropInPool } from './pool.js';
import { chain, walk } from './walk.js';

/** A declaration of a namespace. */
export class BareNamespace {
  /** The public object that stands for it. */
  view: unknown;
  /** By tree, for each that has a name in it. */
  readonly addresses = new WeakMap<BareTree, number>();

  constructor(
    readonly prefix: string | null,
    readonly href: string,
  ) {}
}

/** A node of any kind, the document included. */
export class BareNode extends NodeHandle {
  /** The public object that stands for it. */
  view: unknown;
  readonly tree: BareTree;
  readonly kind: number;

  constructor(tree: BareTree, address: number) {
    super(tree.owner, address);
    this.tree = tree;
    this.kind = tree.heap.word(address + C.NODE_KIND);
  }

  #word(field: number): number {
    return this.tree.heap.word(addressOf(this) + field);
  }

  #link(field: number): BareNode | undefined {
    const address = this.#word(field);
    return address === 0 ? undefined : this.tree.nodeAt(address);
  }

  #list(field: number): BareNode[] {
    const { tree } = this;
    const nodes: BareNode[] = [];
    for (let at = this.#word(field); at !== 0; at = tree.heap.word(at + C.NODE_NEXT))
      nodes.push(tree.nodeAt(at));
    return nodes;
  }

  get name(): string | undefined {
    return this.#word(C.NODE_NAME) === 0 ? undefined : this.owner.names.localName(this.address);
  }

  get text(): string {
    const { kind, tree } = this;
    const { heap } = tree;
    if (isLeaf(kind)) return heap.string(this.#word(C.NODE_CONTENT)) ?? '';
    // libxml2 leaves out a reference that it cannot expand, where the core keeps it.
    const isPlain =
      (kind === Kind.element || kind === Kind.attribute) &&
      (!tree.hasDeclarations || this.#holdsOneText());
    return isPlain ? textWithin(heap, addressOf(this)) : this.#stringFrom('compat_text');
  }

  #holdsOneText(): boolean {
    const first = this.#word(C.NODE_FIRST);
    return (
      first !== 0 &&
      first === this.#word(C.NODE_LAST) &&
      this.tree.heap.word(first + C.NODE_KIND) === Kind.text
    );
  }

  get path(): string {
    return this.#stringFrom('compat_path');
  }

  #stringFrom(call: 'compat_text' | 'compat_path'): string {
    const { heap } = this.tree;
    return new Job().run(heap, () => {
      const string = heap.c[call](addressOf(this));
      return string === 0 ? '' : heap.takeString(string);
    });
  }

  /** A node that libxml2 gives no line takes its neighbour's, or else has -1. */
  get line(): number {
    const hasLine = ({ kind }: BareNode): boolean =>
      kind === Kind.element || (isLeaf(kind) && kind !== Kind.cdata);
    const source = [this, this.previous, this.parent].find((node) => node && hasLine(node));
    return source ? source.#word(C.NODE_LINE) : -1;
  }

  get parent(): BareNode | undefined {
    return this.#link(C.NODE_PARENT);
  }

  get next(): BareNode | undefined {
    return this.#link(C.NODE_NEXT);
  }

  get previous(): BareNode | undefined {
    return this.#link(C.NODE_PREVIOUS);
  }

  get last(): BareNode | undefined {
    return this.#link(C.NODE_LAST);
  }

  get children(): BareNode[] {
    return this.#list(C.NODE_FIRST);
  }

  get attributes(): BareNode[] {
    return hasTag(this.kind) ? this.#list(C.NODE_ATTRIBUTES) : [];
  }

  /** A negative index gives the first child. */
  child(index: number): BareNode | undefined {
    let at = this.#word(C.NODE_FIRST);
    for (let i = 0; at !== 0 && i < index; i++) at = this.tree.heap.word(at + C.NODE_NEXT);
    return at === 0 ? undefined : this.tree.nodeAt(at);
  }

  /** The nearest element among the siblings on one side. */
  element(side: 'next' | 'previous'): BareNode | undefined {
    let node = this[side];
    while (node && node.kind !== Kind.element) node = node[side];
    return node;
  }

  /** The first attribute of this local name, in any namespace or else among those that `accept` takes. */
  attribute(name: string, accept?: (attribute: BareNode) => boolean): BareNode | undefined {
    if (this.kind !== Kind.element) return undefined;
    const { tree } = this;
    const { heap } = tree;
    for (let at = this.#word(C.NODE_ATTRIBUTES); at !== 0; at = heap.word(at + C.NODE_NEXT)) {
      if (this.owner.names.localName(at) !== name) continue;
      const attribute = tree.nodeAt(at);
      if (accept?.(attribute) ?? true) return attribute;
    }
    return undefined;
  }

  get namespace(): BareNamespace | undefined {
    const address =
      hasTag(this.kind) || this.kind === Kind.attribute ? this.#word(C.NODE_NAMESPACE) : 0;
    return address === 0 ? undefined : this.tree.namespaceAt(address);
  }

  /** The namespaces that the node itself declares. */
  get declarations(): BareNamespace[] {
    const first = hasTag(this.kind) ? this.#word(C.NODE_DECLARATIONS) : 0;
    return chain(this.tree.heap, first, C.NAMESPACE_NEXT).map((at) => this.tree.namespaceAt(at));
  }
}

export interface Doctype {
  name: string | null;
  externalId: string | null;
  systemId: string | null;
}

/** A document, with what its declaration says. */
export class BareTree {
  readonly heap: Heap;
  readonly document: BareNode;
  /** The classes of the public objects, where two APIs share the code that makes them. */
  viewClasses: unknown;
  version: string | null;
  encoding: string | null;
  /** It was parsed with a DOCTYPE, so some nodes may lie in a DTD. */
  readonly hasDeclarations: boolean;
  #isEditing = false;
  readonly #namespaces = new Map<number, BareNamespace>();
  readonly #create = (_: DocumentOwner, address: number): BareNode => new BareNode(this, address);

  /** Takes a document that has no handles yet, and that has taken `bytes` of its heap. */
  constructor(
    readonly owner: DocumentOwner,
    public bytes: number,
    readonly url?: string,
  ) {
    const heap = (this.heap = owner.heap);
    this.document = new BareNode(this, owner.address);
    owner.loosenReferences();
    this.hasDeclarations = heap.word(owner.address + C.DOCUMENT_DOCTYPE) !== 0;
    this.version = heap.string(heap.word(owner.address + C.DOCUMENT_VERSION)) ?? null;
    this.encoding = heap.string(heap.word(owner.address + C.DOCUMENT_ENCODING)) ?? null;
  }

  static empty(version: string, encoding: string | null): BareTree {
    const heap = dropInPool.acquire();
    const before = memoryUsage().liveBytes;
    const tree = new BareTree(emptyDocument(heap), memoryUsage().liveBytes - before);
    return Object.assign(tree, { version, encoding });
  }

  nodeAt(address: number): BareNode {
    if (address === this.document.address) return this.document;
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- it has no other handles
    return this.owner.handleAt(address, this.#create) as BareNode;
  }

  /** `standsFor` is the declaration, of another document, that this one is a copy of. */
  namespaceAt(address: number, standsFor?: BareNamespace): BareNamespace {
    let namespace = this.#namespaces.get(address);
    if (!namespace) {
      const read = (field: number): string | undefined =>
        this.heap.string(this.heap.word(address + field));
      namespace =
        standsFor ??
        new BareNamespace(read(C.NAMESPACE_PREFIX) ?? null, read(C.NAMESPACE_URI) ?? '');
      namespace.addresses.set(this, address);
      this.#namespaces.set(address, namespace);
    }
    return namespace;
  }

  get root(): BareNode | undefined {
    const first = this.document.child(0);
    return first?.kind === Kind.element ? first : first?.element('next');
  }

  get doctypeNode(): BareNode | undefined {
    const address = this.heap.word(this.owner.address + C.DOCUMENT_DOCTYPE);
    return address === 0 ? undefined : this.nodeAt(address);
  }

  get doctype(): Doctype | undefined {
    const node = this.doctypeNode;
    const read = (field: number): string | null =>
      this.heap.string(this.heap.word(addressOf(node as BareNode) + field)) ?? null;
    return (
      node && {
        name: read(C.NODE_NAME),
        externalId: read(C.DOCTYPE_PUBLIC_ID),
        systemId: read(C.DOCTYPE_SYSTEM_ID),
      }
    );
  }

  /** `undefined` when the declaration does not say. */
  get standalone(): boolean | undefined {
    return [false, true][this.heap.word(this.owner.address + C.DOCUMENT_STANDALONE)];
  }

  /**
   * A new node, which the caller links or notes as unattached. It frees none, so it can do without
   * {@link edit}.
   */
  newNode(kind: number, name?: string, text?: string): number {
    const heap = this.owner.beginAddition(true);
    const before = heap.c.memory_live_bytes();
    const mark = heap.loanMark;
    try {
      const { address } = this.document;
      return heap.check(heap.c.tree_new_node(address, kind, heap.lend(name), heap.lend(text)));
    } finally {
      heap.endLoans(mark);
      if (!this.#isEditing && !heap.failure) this.bytes += heap.c.memory_live_bytes() - before;
    }
  }

  /** Every change that may free a node runs in here. */
  edit<T>(change: (heap: Heap) => T): T {
    if (this.#isEditing) return change(this.heap);
    const before = this.heap.c.memory_live_bytes();
    this.#isEditing = true;
    try {
      return this.owner.edit(change);
    } finally {
      this.#isEditing = false;
      if (!this.heap.failure) this.bytes += this.heap.c.memory_live_bytes() - before;
    }
  }

  /** The document and its nodes, attached or not, with each attribute and its value. */
  countNodes(): number {
    const { heap, owner } = this;
    let count = 0;
    const enter = (node: number, kind: number): boolean => {
      const first = hasTag(kind) ? heap.word(node + C.NODE_ATTRIBUTES) : 0;
      count += (kind === Kind.attribute ? 2 : 1) + 2 * chain(heap, first).length;
      return true;
    };
    for (const top of [owner.address, ...owner.unattached]) walk(heap, top, { enter });
    return count;
  }
}
