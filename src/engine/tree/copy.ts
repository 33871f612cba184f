// Copies nodes and documents, within a heap or between two. See native/tree/tape.h.
import { addressOf, DocumentOwner, type NodeHandle } from '../document-owner.js';
import type { Heap } from '../heap.js';
import { acquireHeap } from '../heap-pool.js';
import { Job } from '../job.js';
import { own } from './edit.js';

/** Lends `use` a tape in `heap` of the node at `address` in `source`. */
function withTape<T>(source: Heap, address: number, heap: Heap, use: (tape: number) => T): T {
  let tape = 0;
  let moved = 0;
  try {
    new Job().run(source, () => (tape = source.check(source.c.tree_pack(address))));
    if (source === heap) return use(tape);
    const size = source.word(tape);
    moved = heap.allocate(size);
    heap.u8.set(source.u8.subarray(tape, tape + size), moved);
    return use(moved);
  } finally {
    source.c.memory_free(tape);
    heap.c.memory_free(moved);
  }
}

/** The address of an unattached copy in `target`. The node is neither an attribute nor a document. */
export function copyAt(source: DocumentOwner, address: number, target: DocumentOwner): number {
  return withTape(source.heap, address, target.heap, (tape) =>
    target.editInPlace((heap) => own(target, heap.c.tree_unpack(tape, target.address))),
  );
}

export function copyNode<T extends NodeHandle>(node: T, target: DocumentOwner): T {
  return target.nodeAt(copyAt(node.owner, addressOf(node), target)) as T;
}

/** Owns the document that `make` returns, or frees it if memory ran out on the way. */
export function ownDocument(heap: Heap, make: () => number): DocumentOwner {
  let address = 0;
  try {
    new Job().run(heap, () => (address = heap.check(make())));
  } catch (error) {
    heap.c.document_free(address);
    throw error;
  }
  return new DocumentOwner(heap, address);
}

/** It has no children and no declaration. */
export function emptyDocument(heap: Heap = acquireHeap()): DocumentOwner {
  return ownDocument(heap, () => heap.c.tree_new_document());
}

export function copyDocument(source: DocumentOwner): DocumentOwner {
  const heap = source.heap.pool.acquire();
  const copy = withTape(source.heap, source.address, heap, (tape) =>
    ownDocument(heap, () => heap.c.tree_unpack(tape, 0)),
  );
  copy.detection = source.detection;
  copy.dtdFaults = source.dtdFaults;
  copy.readOptions = source.readOptions;
  return copy;
}
