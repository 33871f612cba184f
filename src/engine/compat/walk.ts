import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { isDocument, Kind } from './kinds.js';

/** Follows `link` from the node at `first`, which may be 0. */
export function chain(heap: Heap, first: number, link: number = C.NODE_NEXT): number[] {
  const all: number[] = [];
  for (let at = first; at !== 0; at = heap.word(at + link)) all.push(at);
  return all;
}

export interface Visitor {
  /** Returns whether to visit the node's children, which only elements and documents have. */
  enter(node: number, kind: number): boolean;
  /** Called for every node, after its children. */
  leave?(node: number, kind: number): void;
}

/** Visits `top` and all below it, in document order. */
export function walk(heap: Heap, top: number, visitor: Visitor): void {
  for (let node = top; ; node = heap.word(node + C.NODE_NEXT)) {
    let kind = heap.word(node + C.NODE_KIND);
    while (visitor.enter(node, kind) && (kind === Kind.element || isDocument(kind))) {
      const first = heap.word(node + C.NODE_FIRST);
      if (first === 0) break;
      node = first;
      kind = heap.word(node + C.NODE_KIND);
    }
    for (;;) {
      visitor.leave?.(node, kind);
      if (node === top) return;
      if (heap.word(node + C.NODE_NEXT) !== 0) break;
      node = heap.word(node + C.NODE_PARENT);
      kind = heap.word(node + C.NODE_KIND);
    }
  }
}
