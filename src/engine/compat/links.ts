// Where a node stands. These are plain writes to memory, for use within `tree.edit` or after `beginAddition`.
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { hasTag, Kind } from './kinds.js';
import type { BareTree } from './tree.js';
import { chain, walk } from './walk.js';

/** Makes neighbours of `previous` and `next`, either of which may be 0, as may `parent`. */
function join(heap: Heap, parent: number, previous: number, next: number, kind: number): void {
  const isAttribute = kind === Kind.attribute;
  if (previous !== 0) heap.setWord(previous + C.NODE_NEXT, next);
  else if (parent !== 0)
    heap.setWord(parent + (isAttribute ? C.NODE_ATTRIBUTES : C.NODE_FIRST), next);
  if (next !== 0) heap.setWord(next + C.NODE_PREVIOUS, previous);
  else if (parent !== 0 && !isAttribute) heap.setWord(parent + C.NODE_LAST, previous);
}

/** Puts an unlinked node between two neighbours. Nodes with no parent can be siblings too. */
export function link(
  { heap, owner }: BareTree,
  node: number,
  parent: number,
  previous: number,
  next: number,
): void {
  const kind = heap.word(node + C.NODE_KIND);
  join(heap, parent, previous, node, kind);
  join(heap, parent, node, next, kind);
  heap.setWord(node + C.NODE_PARENT, parent);
  if (parent !== 0) owner.unattached.delete(node);
  if (kind === Kind.dtd) heap.setWord(owner.address + C.DOCUMENT_DOCTYPE, node);
  heap.c.ids_note(node);
}

export function linkLast(tree: BareTree, node: number, parent: number): void {
  const { heap } = tree;
  let last = heap.word(parent + C.NODE_LAST);
  if (heap.word(node + C.NODE_KIND) === Kind.attribute) {
    last = heap.word(parent + C.NODE_ATTRIBUTES);
    for (let at = last; at !== 0; at = heap.word(at + C.NODE_NEXT)) last = at;
  }
  link(tree, node, parent, last, 0);
}

/** Whether the node has no parent and no siblings. */
export function isAlone(heap: Heap, node: number): boolean {
  const siblings = heap.word(node + C.NODE_PREVIOUS) | heap.word(node + C.NODE_NEXT);
  return siblings === 0 && heap.word(node + C.NODE_PARENT) === 0;
}

/** The node lives on, and is freed with the document. */
export function unlink({ heap, owner }: BareTree, node: number): void {
  const parent = heap.word(node + C.NODE_PARENT);
  const previous = heap.word(node + C.NODE_PREVIOUS);
  join(heap, parent, previous, heap.word(node + C.NODE_NEXT), heap.word(node + C.NODE_KIND));
  heap.setWord(node + C.NODE_PARENT, 0);
  heap.setWord(node + C.NODE_PREVIOUS, 0);
  heap.setWord(node + C.NODE_NEXT, 0);
  owner.unattached.add(node);
  if (heap.word(owner.address + C.DOCUMENT_DOCTYPE) === node)
    heap.setWord(owner.address + C.DOCUMENT_DOCTYPE, 0);
}

/** Unlinks a node, and frees it unless a handle or a name elsewhere may lead into it. */
export function discard(tree: BareTree, top: number): void {
  const { heap } = tree;
  unlink(tree, top);
  const hasHandle = (node: number): boolean => heap.word(node) !== 0;
  const state = { isNeeded: false };
  walk(heap, top, {
    enter(node, kind) {
      state.isNeeded ||=
        hasHandle(node) ||
        (hasTag(kind) &&
          (heap.word(node + C.NODE_DECLARATIONS) !== 0 ||
            chain(heap, heap.word(node + C.NODE_ATTRIBUTES)).some(hasHandle)));
      return !state.isNeeded;
    },
  });
  if (state.isNeeded) return;
  tree.owner.unattached.delete(top);
  heap.c.document_free_node(top);
}

/** Whether `test` holds for the node or an ancestor. */
export function isWithin(heap: Heap, node: number, test: (node: number) => boolean): boolean {
  let at = node;
  while (at !== 0 && !test(at)) at = heap.word(at + C.NODE_PARENT);
  return at !== 0;
}
