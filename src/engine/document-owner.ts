import { XmlDisposedError } from '../base/errors.js';
import type { Detection } from '../encoding/decoder.js';
import type { Finding } from './finding.js';
import type { Heap } from './heap.js';
import { settle } from './heaps.js';
import { Job } from './job.js';

/** The base of every handle to a node. Only the engine reads or writes its fields. */
export abstract class NodeHandle {
  /** @internal 0 once the node is freed. */
  address: number;
  /** @internal */
  readonly owner: DocumentOwner;

  /** @internal */
  constructor(owner: DocumentOwner, address: number) {
    this.owner = owner;
    this.address = address;
  }
}

/** The address of a handle's node. Every use of a handle passes through here. */
export function addressOf(handle: NodeHandle): number {
  const { address, owner } = handle;
  if (address !== 0 && owner.isUsable) return address;
  throw owner.isUsable ? new XmlDisposedError('This node was erased') : owner.goneError();
}

/** What has to be freed. It must not reach the owner, or the owner would never be collected. */
class Allocation {
  /** The roots of the subtrees that are not in the tree, which xmlFreeDoc would miss. */
  readonly unattached = new Set<number>();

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
      for (const node of this.unattached) heap.c.document_free_node(node);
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
  /** Dropped on dispose, so that a stale handle does not keep a heap alive. */
  #allocation: Allocation | undefined;
  /** By number. 0 is no handle's. */
  #handles: (NodeHandle | undefined)[] = [undefined];
  readonly #freeNumbers: number[] = [];

  /** Takes the document at `address`. */
  constructor(heap: Heap, address: number) {
    const allocation = (this.#allocation = new Allocation(heap, address));
    heap.tenants++;
    heap.finalizers.register(this, allocation.free, allocation);
  }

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

  get #live(): Allocation {
    if (!this.#allocation || this.#allocation.heap.failure) throw this.goneError();
    return this.#allocation;
  }

  get heap(): Heap {
    return this.#live.heap;
  }

  get address(): number {
    return this.#live.address;
  }

  get unattached(): Set<number> {
    return this.#live.unattached;
  }

  /** The one handle of a node, which `create` makes on first use. Not for the document node. */
  handleAt(
    address: number,
    create: (owner: DocumentOwner, address: number) => NodeHandle,
  ): NodeHandle {
    const { heap } = this.#live;
    const known = this.#handles[heap.word(address)];
    if (known) return known;
    const number = this.#freeNumbers.pop() ?? this.#handles.length;
    heap.setWord(address, number);
    return (this.#handles[number] = create(this, address));
  }

  /** Every change to the tree runs in here, so that the handles of freed nodes go stale. */
  edit<T>(change: (heap: Heap) => T, job: Job = new Job()): T {
    const { heap, address, unattached } = this.#live;
    heap.c.document_will_change(address);
    job.nodeFreed = (number): void => {
      const handle = this.#handles[number];
      if (!handle) return;
      unattached.delete(handle.address);
      handle.address = 0;
      this.#handles[number] = undefined;
      this.#freeNumbers.push(number);
    };
    try {
      return job.run(heap, () => change(heap));
    } finally {
      job.nodeFreed = undefined;
    }
  }

  dispose(): void {
    const allocation = this.#allocation;
    if (!allocation) return;
    this.#allocation = undefined;
    this.#handles = [];
    allocation.heap.finalizers.unregister(allocation);
    allocation.free();
  }
}
