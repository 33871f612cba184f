// Changes trees. Names, characters and places have been checked by src/tree/.
import { checkText } from '../../base/names.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { ResolvedName } from './attributes.js';
import { fieldOf, kindAt } from './read.js';

/** Gives a new node to its owner, which would otherwise never free it. */
export function own(owner: DocumentOwner, address: number): number {
  owner.unattached.add(owner.heap.check(address));
  return address;
}

function renameAt(heap: Heap, node: number, { localName, prefix, uri }: ResolvedName): number {
  return heap.withStrings([localName, prefix, uri], (nameAt, prefixAt, uriAt) =>
    heap.c.tree_rename(node, nameAt, prefixAt, uriAt),
  );
}

/** An unattached node of one of the `KINDS`. */
export function createNode(
  owner: DocumentOwner,
  kind: number,
  name: ResolvedName | string | undefined,
  text: string | undefined,
): NodeHandle {
  const address = owner.editInPlace((heap) => {
    const node = heap.withStrings(
      [typeof name === 'object' ? name.localName : name, text],
      (nameAt, textAt) => own(owner, heap.c.tree_new_node(owner.address, kind, nameAt, textAt)),
    );
    if (typeof name === 'object' && name.uri !== '') renameAt(heap, node, name);
    return node;
  });
  return owner.nodeAt(address) as NodeHandle;
}

/**
 * A new last child, in the namespace that `prefix` has at `parent`. That cannot be `xml`. It gives
 * `undefined`, and changes nothing, for a name that `NameCache.intern` does not take. Otherwise it
 * checks `text`.
 */
export function appendElement(
  parent: NodeHandle,
  prefix: string | undefined,
  localName: string,
  text: string,
): unknown {
  const address = addressOf(parent);
  const { owner } = parent;
  const name = owner.names.intern(localName);
  if (name === 0) return undefined;
  checkText(text);
  const heap = owner.beginAddition(true);
  const mark = heap.loanMark;
  try {
    const textAt = text === '' ? 0 : heap.lend(text);
    const prefixAt = prefix === undefined ? 0 : heap.lend(prefix);
    return owner.nodeAt(heap.check(heap.c.tree_append_element(address, name, prefixAt, textAt)));
  } finally {
    heap.endLoans(mark);
  }
}

/** A string changes the local name alone. */
export function rename(node: NodeHandle, name: ResolvedName | string): void {
  const address = addressOf(node);
  node.owner.edit((heap) =>
    typeof name === 'string'
      ? heap.withStrings([name], (at) => heap.c.tree_rename(address, at, 0, 0))
      : renameAt(heap, address, name),
  );
}

/** Whether a view may hold a place among the children of `node`. A lone leaf is not one. */
function hasStructure(node: NodeHandle): boolean {
  if (fieldOf(node, C.NODE_KIND) !== C.KIND_ELEMENT) return false;
  const first = fieldOf(node, C.NODE_FIRST);
  if (first !== fieldOf(node, C.NODE_LAST)) return true;
  return first !== 0 && kindAt(node.owner, first) === C.KIND_ELEMENT;
}

export function setText(node: NodeHandle, text: string): void {
  const address = addressOf(node);
  const change = (heap: Heap): number =>
    heap.withStrings([text], (at) => heap.c.tree_set_text(address, at));
  if (hasStructure(node)) node.owner.edit(change);
  else node.owner.editInPlace(change);
}

/** The faults of a DTD go with it. */
function noteLeaving(owner: DocumentOwner, address: number): void {
  if (owner.heap.word(owner.address + C.DOCUMENT_DOCTYPE) === address) owner.dtdFaults = [];
}

/** Moves a node within its document. With no `parent`, it detaches it. */
export function move(node: NodeHandle, parent?: NodeHandle, before?: NodeHandle): void {
  const address = addressOf(node);
  const parentAt = parent ? addressOf(parent) : 0;
  const beforeAt = before ? addressOf(before) : 0;
  const { owner } = node;
  owner.edit((heap) => {
    if (!parent) noteLeaving(owner, address);
    heap.check(heap.c.tree_move(address, parentAt, beforeAt));
    if (parent) owner.unattached.delete(address);
    else owner.unattached.add(address);
  });
}

/** Erases nodes of one document, and passes over those that went with an earlier one. */
export function erase(owner: DocumentOwner, nodes: readonly NodeHandle[]): void {
  owner.edit((heap) => {
    for (const { address } of nodes) {
      if (address === 0) continue;
      noteLeaving(owner, address);
      heap.c.tree_erase(address);
    }
  });
}

/** Puts `sorted` into the places of `places`, the same children of `parent` in their old order. */
export function reorder(
  parent: NodeHandle,
  places: readonly NodeHandle[],
  sorted: readonly NodeHandle[],
): void {
  const address = addressOf(parent);
  parent.owner.edit((heap) => {
    const order: number[] = [];
    let place = 0;
    for (let at = heap.word(address + C.NODE_FIRST); at !== 0; at = heap.word(at + C.NODE_NEXT))
      order.push(at === places[place]?.address ? (sorted[place++] as NodeHandle).address : at);
    order.forEach((node, i) => {
      heap.setWord(node + C.NODE_PREVIOUS, i === 0 ? 0 : (order[i - 1] as number));
      heap.setWord(node + C.NODE_NEXT, order[i + 1] ?? 0);
    });
    heap.setWord(address + C.NODE_FIRST, order[0] ?? 0);
    heap.setWord(address + C.NODE_LAST, order.at(-1) ?? 0);
    heap.c.ids_note(address);
  });
}
