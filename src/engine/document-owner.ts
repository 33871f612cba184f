import type { Diagnostic } from '../base/diagnostic.js';
import { XmlDisposedError } from '../base/errors.js';
import { NodeHandle as AnyHandle } from '../base/node-handle.js';
import type { AsyncOptions, ReadOptions } from '../base/source.js';
import type { Detection } from '../encoding/decoder.js';
import type { Finding } from './findings.js';
import { HandleTable } from './handle-table.js';
import type { Heap } from './heap.js';
import { settle } from './heap-pool.js';
import { Job } from './job.js';
import type { TreeSettings } from './parser.js';
import { NameCache } from './tree/name-cache.js';

export const NodeHandle = AnyHandle<DocumentOwner>;
export type NodeHandle = AnyHandle<DocumentOwner>;

export type HandleFactory = (owner: DocumentOwner, address: number) => NodeHandle;

/** The address of a handle's node. Every use of a handle passes through here. */
export function addressOf(handle: NodeHandle): number {
  const { address, owner } = handle;
  if (address !== 0 && owner.isUsable) return address;
  throw owner.isUsable ? new XmlDisposedError('This node was erased') : owner.goneError();
}

/** What has to be freed. It must not reach the owner, or the owner would never be collected. */
class Allocation {
  /** The roots of the subtrees that are not in the tree, which xmlFreeDoc would miss. */
  unattached: Set<number> | undefined;

  constructor(
    readonly heap: Heap,
    readonly address: number,
  ) {}

  readonly free = (): void => {
    const { heap } = this;
    heap.tenants--;
    if (!heap.failure) {
      // A job that is under way in this heap must not take these nodes for its own document's.
      const { caller } = heap;
      heap.caller = undefined;
      this.unattached?.forEach((node) => heap.c.document_free_node(node));
      heap.c.document_free(this.address);
      heap.caller = caller;
    }
    settle(heap);
  };
}

/**
 * Owns one xmlDoc and all its nodes, attached or not, and the handles to them. A node's `_private`
 * holds the number of its handle, and C tells of each such node that it frees.
 */
export class DocumentOwner {
  /** What the input said about its encoding. */
  detection: Detection | undefined;
  /** What parsing found wrong with the DTD or could not read, which a later validation repeats. */
  dtdFaults: readonly Finding[] = [];
  diagnostics: Diagnostic[] = [];
  /** The resolver, limits and settings that it was parsed with. */
  readOptions: (AsyncOptions<ReadOptions> & { settings?: TreeSettings }) | undefined;
  /** The handle of the document node, and the maker of the others, for {@link nodeAt}. */
  document: NodeHandle | undefined;
  factory: HandleFactory | undefined;
  /** Counts the edits. */
  revision = 0;
  /** Counts the edits that may have moved, renamed or erased a node other than an attribute. */
  layout = 0;
  /** Counts the handles that edits have made stale. */
  erasures = 0;
  #names: NameCache | undefined;
  #areReferencesLoose = false;
  /** Dropped on dispose, so that a stale handle does not keep a heap alive. */
  #allocation: Allocation | undefined;
  #handles: HandleTable<NodeHandle> | undefined;

  /** Takes the document at `address`. */
  constructor(heap: Heap, address: number) {
    this.#allocation = new Allocation(heap, address);
    heap.tenants++;
    DocumentOwner.watchNewest();
    DocumentOwner.#newest = this;
    if (DocumentOwner.#isWatchDue) return;
    DocumentOwner.#isWatchDue = true;
    void Promise.resolve().then(DocumentOwner.#watchAtLast);
  }

  /**
   * Registering a finalizer costs a fifth of parsing a short message, which is mostly disposed
   * before the next is parsed. So the newest owner waits here until then, or until the running code
   * has ended. No finalizer could run sooner.
   */
  static #newest: DocumentOwner | undefined;
  static #isWatchDue = false;

  /** Lets the collector take the newest owner from now on. */
  static watchNewest(): void {
    const owner = DocumentOwner.#newest;
    const allocation = owner && owner.#allocation;
    if (allocation) allocation.heap.finalizers.register(owner, allocation.free, allocation);
    DocumentOwner.#newest = undefined;
  }

  static readonly #watchAtLast = (): void => {
    DocumentOwner.#isWatchDue = false;
    DocumentOwner.watchNewest();
  };

  get isUsable(): boolean {
    return this.#allocation !== undefined && this.#allocation.heap.failure === undefined;
  }

  goneError(): XmlDisposedError {
    const cause = this.#allocation?.heap.failure;
    if (!cause) return new XmlDisposedError('This document was disposed');
    return new XmlDisposedError(
      'This document was lost when WebAssembly stopped in the memory that held it',
      { cause },
    );
  }

  /** Not a getter: a private one is a call into V8's runtime, even from optimised code. */
  #live(): Allocation {
    if (!this.#allocation || this.#allocation.heap.failure) throw this.goneError();
    return this.#allocation;
  }

  get heap(): Heap {
    return this.#live().heap;
  }

  get address(): number {
    return this.#live().address;
  }

  get unattached(): Set<number> {
    return (this.#live().unattached ??= new Set());
  }

  get names(): NameCache {
    return (this.#names ??= new NameCache(this.heap, this.address));
  }

  /** The one handle of a node, which `create` makes on first use. Not for the document node. */
  handleAt(address: number, create: HandleFactory): NodeHandle {
    const { heap } = this.#live();
    const handles = (this.#handles ??= new HandleTable());
    const number = heap.word(address);
    const known = number !== 0 && handles.get(number);
    if (known) return known;
    const handle = create(this, address);
    heap.setWord(address, handles.add(handle));
    return handle;
  }

  /** The handle of any node, in a document that has its {@link factory}. NULL gives `undefined`. */
  nodeAt(address: number): NodeHandle | undefined {
    if (address === 0) return undefined;
    if (address === this.#live().address) return this.document;
    return this.handleAt(address, this.factory as HandleFactory);
  }

  /** To be called before an edit or a query. See references_loosen in native/tree/doctype.c. */
  loosenReferences(): void {
    if (!this.#areReferencesLoose) this.heap.c.references_loosen(this.address);
    this.#areReferencesLoose = true;
  }

  /**
   * In place of {@link edit}, for one call into C that frees no node and says itself when it fails.
   * `isChild` is false for an attribute.
   */
  beginAddition(isChild: boolean): Heap {
    const { heap, address } = this.#live();
    if (isChild) this.layout++;
    if (this.revision++ > 0) return heap;
    this.loosenReferences();
    heap.c.document_will_change(address);
    return heap;
  }

  /** Every change to the tree runs in here, so that the handles of freed nodes go stale. */
  edit<T>(change: (heap: Heap) => T, job?: Job): T {
    this.layout++;
    return this.editInPlace(change, job);
  }

  /** {@link edit} for a change that leaves each node where it is, so that views need not look again. */
  editInPlace<T>(change: (heap: Heap) => T, job: Job = new Job()): T {
    const allocation = this.#live();
    const heap = this.beginAddition(false);
    job.nodeFreed = (number): void => {
      const handle = this.#handles?.get(number);
      if (!handle) return;
      allocation.unattached?.delete(handle.address);
      handle.address = 0;
      this.erasures++;
      this.#handles?.delete(number);
    };
    try {
      return job.run(heap, () => change(heap));
    } finally {
      job.nodeFreed = undefined;
      this.#names?.forgetFreeable();
    }
  }

  dispose(): void {
    const allocation = this.#allocation;
    if (!allocation) return;
    this.#allocation = undefined;
    this.#handles = undefined;
    this.#names = undefined;
    this.layout++;
    if (DocumentOwner.#newest === this) DocumentOwner.#newest = undefined;
    else allocation.heap.finalizers.unregister(allocation);
    allocation.free();
  }
}
