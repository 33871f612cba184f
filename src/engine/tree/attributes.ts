// The attributes of an element.
import { checkValue } from '../../base/names.js';
import { addressOf, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import { fieldOf, linked, textWithin } from './read.js';

/** By qualified name, or by local name when there is a `uri`, which is '' for no namespace. */
function addressIn(element: NodeHandle, name: string, uri: string | undefined): number {
  let at = fieldOf(element, C.NODE_ATTRIBUTES);
  if (at === 0) return 0;
  const { heap, names } = element.owner;
  for (; at !== 0; at = heap.word(at + C.NODE_NEXT)) {
    const isSought =
      uri === undefined
        ? names.qualifiedName(at) === name
        : names.localName(at) === name && (names.namespace(at)?.uri ?? '') === uri;
    if (isSought) break;
  }
  return at;
}

export function findAttribute(element: NodeHandle, name: string, uri?: string): unknown {
  return element.owner.nodeAt(addressIn(element, name, uri));
}

export function attributeValue(
  element: NodeHandle,
  name: string,
  uri?: string,
): string | undefined {
  const at = addressIn(element, name, uri);
  return at === 0 ? undefined : textWithin(element.owner.heap, at);
}

export function hasAttributeDeclarations(element: NodeHandle): boolean {
  const { owner } = element;
  return owner.heap.c.doctype_declares_attributes(owner.address) !== 0;
}

/** The value that the DTD gives an attribute of `element` that is absent. */
export function attributeDefault(
  element: NodeHandle,
  prefix: string | undefined,
  localName: string,
): string | undefined {
  const { heap, names, address } = element.owner;
  return heap.withStrings(
    [names.qualifiedName(addressOf(element)), prefix, localName],
    (elementName, prefixAt, nameAt) =>
      heap.string(heap.c.doctype_default(address, elementName, prefixAt, nameAt)),
  );
}

/** Qualified names and values, in order. */
export function attributeEntries(element: NodeHandle): [string, string][] {
  const entries: [string, string][] = [];
  let at = fieldOf(element, C.NODE_ATTRIBUTES);
  const { heap, names } = element.owner;
  for (; at !== 0; at = heap.word(at + C.NODE_NEXT))
    entries.push([names.qualifiedName(at), textWithin(heap, at)]);
  return entries;
}

export function attributeCount(element: NodeHandle): number {
  let count = 0;
  let at = fieldOf(element, C.NODE_ATTRIBUTES);
  for (const { heap } = element.owner; at !== 0; at = heap.word(at + C.NODE_NEXT)) count++;
  return count;
}

export function attributeNodes(element: NodeHandle): NodeHandle[] {
  const nodes: NodeHandle[] = [];
  for (let node = linked(element, C.NODE_ATTRIBUTES); node; node = linked(node, C.NODE_NEXT))
    nodes.push(node);
  return nodes;
}

/** A name that has been checked. A `uri` of '' is no namespace. */
export interface ResolvedName {
  readonly prefix: string | undefined;
  readonly localName: string;
  readonly uri: string;
}

function lastAttribute(element: NodeHandle): number {
  let last = 0;
  let at = fieldOf(element, C.NODE_ATTRIBUTES);
  for (const { heap } = element.owner; at !== 0; at = heap.word(at + C.NODE_NEXT)) last = at;
  return last;
}

/** Appends attributes, and declares their prefixes where that is needed. It looks for no duplicate. */
export function addAttributes(
  element: NodeHandle,
  attributes: readonly (readonly [ResolvedName, string])[],
): void {
  const address = addressOf(element);
  element.owner.editInPlace((heap) => {
    let last = lastAttribute(element);
    for (const [{ localName, prefix, uri }, value] of attributes) {
      last = heap.withStrings([localName, prefix, prefix && uri, value], (name, at, uriAt, text) =>
        heap.check(heap.c.tree_add_attribute(address, last, name, at, uriAt, text)),
      );
    }
  });
}

/**
 * {@link addAttributes} for one without a prefix. It returns false, and changes nothing, if the
 * element has that name already or `NameCache.intern` does not take it. Otherwise it checks `value`.
 */
export function addPlainAttribute(element: NodeHandle, name: string, value: string): boolean {
  const address = addressOf(element);
  const { owner } = element;
  const { heap, names } = owner;
  let last = 0;
  for (let at = heap.word(address + C.NODE_ATTRIBUTES); at !== 0; at = heap.word(at + C.NODE_NEXT))
    if (names.qualifiedName((last = at)) === name) return false;
  const interned = names.intern(name);
  if (interned === 0) return false;
  checkValue(value);
  owner.beginAddition(false);
  const mark = heap.loanMark;
  try {
    heap.check(heap.c.tree_add_plain_attribute(address, last, interned, heap.lend(value)));
    return true;
  } finally {
    heap.endLoans(mark);
  }
}

export function eraseAttributes(element: NodeHandle, attributes: readonly NodeHandle[]): void {
  element.owner.editInPlace((heap) => {
    for (const attribute of attributes) heap.c.tree_erase(addressOf(attribute));
  });
}
