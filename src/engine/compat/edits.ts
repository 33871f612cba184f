// Edits with the results of libxml2 2.9. Where that would crash or corrupt the tree, these throw
// before they change anything.
import { addressOf } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { copyAt } from '../tree/copy.js';
import { hasTag, isContent, isDocument, isLeaf, Kind, KIND_NAMES } from './kinds.js';
import { discard, isAlone, isWithin, link, linkLast, unlink } from './links.js';
import { findByPrefix, setNamespace } from './namespaces.js';
import type { BareNode, BareTree, Doctype } from './tree.js';
import { chain, walk } from './walk.js';

function refuse(action: string, { kind }: BareNode): Error {
  return new Error(`Cannot ${action} a node of type ${KIND_NAMES[kind] ?? ''}`);
}

/** The node's address. What a DTD declares, the content of its entities included, is read-only. */
function writable(node: BareNode): number {
  const { heap, hasDeclarations } = node.tree;
  const address = addressOf(node);
  if (!hasDeclarations) return address;
  const isDtd = (at: number): boolean => heap.word(at + C.NODE_KIND) === Kind.dtd;
  if (isWithin(heap, heap.word(address + C.NODE_PARENT), isDtd))
    throw new Error('The declarations of a DTD cannot be changed');
  return address;
}

export function edit<T>(node: BareNode, change: (address: number) => T): T {
  const address = writable(node);
  return node.tree.edit(() => change(address));
}

function setOwnText(heap: Heap, node: number, text: string): void {
  const isSet = heap.withStrings([text], (string) => heap.c.tree_set_text(node, string));
  // To the core an instruction's empty data is none, but here it is written with its space.
  if (isSet && text === '' && heap.word(node + C.NODE_KIND) === Kind.pi)
    heap.setWord(node + C.NODE_CONTENT, heap.copyIn('').address);
}

export function create(tree: BareTree, kind: number, name?: string, text?: string): BareNode {
  const address = tree.newNode(kind, name, text);
  tree.owner.unattached.add(address);
  if (kind === Kind.pi && text === '') tree.edit((heap) => setOwnText(heap, address, text));
  return tree.nodeAt(address);
}

function deepCopy(node: BareNode, tree: BareTree): BareNode {
  return tree.edit((heap) => {
    const top = copyAt(node.owner, addressOf(node), tree.owner);
    // The core would drop the declarations that it has added, once they are not needed.
    const first = hasTag(node.kind) ? heap.word(top + C.NODE_DECLARATIONS) : 0;
    for (const at of chain(heap, first, C.NAMESPACE_NEXT))
      heap.setWord(at + C.NAMESPACE_IS_IMPLIED, 0);
    return tree.nodeAt(top);
  });
}

/** A copy that is not deep has no attributes and no namespace either. */
export function copy(node: BareNode, tree: BareTree, isDeep = true): BareNode {
  const { kind, name } = node;
  if (kind === Kind.attribute) return create(tree, kind, name, node.text);
  if (!isContent(kind)) throw refuse('copy', node);
  if (isDeep || !hasTag(kind)) return deepCopy(node, tree);
  const shallow = create(tree, kind, name);
  tree.heap.setWord(shallow.address + C.NODE_LINE, Math.max(node.line, 0));
  return shallow;
}

export function remove(node: BareNode): void {
  const address = writable(node);
  node.owner.beginAddition(true);
  unlink(node.tree, address);
}

/** Makes `node` ready to go into `parent`, of `tree`: it is unlinked, or else copied. */
function take(tree: BareTree, parent: BareNode | undefined, node: BareNode): BareNode {
  if (!isContent(node.kind) && node.kind !== Kind.attribute) throw refuse('insert', node);
  if (node.tree !== tree) return copy(node, tree);
  const address = addressOf(node);
  const mayEnclose = parent && (parent === node || tree.heap.word(address + C.NODE_LAST) !== 0);
  if (mayEnclose && isWithin(tree.heap, addressOf(parent), (at) => at === address))
    throw new Error('Cannot insert a node into itself or one of its descendants');
  if (!isAlone(tree.heap, address)) remove(node);
  return node;
}

function addText({ tree, address }: BareNode, text: string): void {
  tree.edit((heap) => heap.withStrings([text], (at) => heap.c.compat_add_text(address, at)));
}

function replaceText({ tree, address }: BareNode, text: string): void {
  tree.edit((heap) => setOwnText(heap, address, text));
}

function sameAttribute(element: BareNode, name: string, href?: string): BareNode | undefined {
  return element.attribute(name, ({ namespace }) => namespace?.href === href);
}

/** Returns the node that is now in the tree. Text that merges leaves `node` whole, and unattached. */
export function append(parent: BareNode, node: BareNode): BareNode {
  const { tree } = parent;
  const merges = isLeaf(parent.kind) && isLeaf(node.kind);
  if (parent.kind !== Kind.element && !merges) throw refuse('add a child to', parent);
  const address = writable(parent);
  tree.owner.beginAddition(true);
  const child = take(tree, parent, node);
  const last = merges ? parent : child.kind === Kind.text ? parent.last : undefined;
  if (last && (merges || last.kind === Kind.text)) {
    addText(last, child.text);
    return last;
  }
  const rival =
    child.kind === Kind.attribute && sameAttribute(parent, child.name ?? '', child.namespace?.href);
  if (rival) unlink(tree, rival.address);
  linkLast(tree, child.address, address);
  return child;
}

function takeBeside(anchor: BareNode, node: BareNode): BareNode {
  if (isDocument(anchor.kind) || anchor.kind === Kind.attribute)
    throw refuse('add a sibling to', anchor);
  if (node.kind === Kind.attribute) throw refuse('make a sibling of', node);
  return take(anchor.tree, anchor.parent, node);
}

function linkBeside(anchor: BareNode, node: number, side: 'next' | 'previous'): void {
  const { tree, address } = anchor;
  const at = (field: number): number => tree.heap.word(address + field);
  if (side === 'next') link(tree, node, at(C.NODE_PARENT), address, at(C.NODE_NEXT));
  else link(tree, node, at(C.NODE_PARENT), at(C.NODE_PREVIOUS), address);
}

/** As {@link append}. Text merges only with an `anchor` that is text. */
export function addSibling(anchor: BareNode, node: BareNode, side: 'next' | 'previous'): BareNode {
  if (anchor === node) return node;
  return edit(anchor, () => {
    const sibling = takeBeside(anchor, node);
    if (anchor.kind !== Kind.text || sibling.kind !== Kind.text) {
      linkBeside(anchor, sibling.address, side);
      return sibling;
    }
    if (side === 'next') addText(anchor, sibling.text);
    else setOwnText(anchor.tree.heap, anchor.address, sibling.text + anchor.text);
    return anchor;
  });
}

/** A node with no parent stays where it is. Text does not merge. */
export function replace(old: BareNode, node: BareNode | string): void {
  if (old === node) return;
  edit(old, (address) => {
    const given = typeof node === 'string' ? create(old.tree, Kind.text, undefined, node) : node;
    const fresh = takeBeside(old, given);
    if (!old.parent) return;
    linkBeside(old, fresh.address, 'next');
    unlink(old.tree, address);
  });
}

/** Takes the place of the root, if there is one. Returns the node that is now in the tree. */
export function setRoot(tree: BareTree, node: BareNode): BareNode {
  const { root, document } = tree;
  if (node.kind === Kind.attribute) throw refuse('make the root of', node);
  if (node === root) return node;
  return edit(document, (address) => {
    const fresh = take(tree, undefined, node);
    if (root) replace(root, fresh);
    else linkLast(tree, fresh.address, address);
    if (fresh !== node) remove(node);
    return fresh;
  });
}

export function setName(node: BareNode, name: string): void {
  if (!hasTag(node.kind) && node.kind !== Kind.pi && node.kind !== Kind.entity_ref) return;
  const { heap } = node.tree;
  edit(node, (address) =>
    heap.withStrings([name], (text) => heap.c.tree_rename(address, text, 0, 0)),
  );
}

/** The children that an element loses stay usable. */
export function setText(node: BareNode, text: string): void {
  const { tree, kind } = node;
  if (!isLeaf(kind) && kind !== Kind.element && kind !== Kind.attribute) return;
  if (kind === Kind.element && tree.heap.word(addressOf(node) + C.NODE_FIRST) === 0) {
    const address = writable(node);
    // To C, a text that begins with NUL is as empty as ''.
    if (text.charCodeAt(0)) linkLast(tree, tree.newNode(Kind.text, undefined, text), address);
    return;
  }
  edit(node, (address) => {
    for (const child of chain(tree.heap, tree.heap.word(address + C.NODE_FIRST)))
      discard(tree, child);
    setOwnText(tree.heap, address, text);
  });
}

/** Returns the attribute's address. A prefix that is not in scope stays part of the name. */
export function setAttribute(element: BareNode, qualifiedName: string, value: string): number {
  if (element.kind !== Kind.element) throw refuse('set an attribute of', element);
  const { tree } = element;
  const colon = qualifiedName.indexOf(':');
  const namespace = colon > 0 ? findByPrefix(element, qualifiedName.slice(0, colon)) : undefined;
  const name = namespace ? qualifiedName.slice(colon + 1) : qualifiedName;
  const known = sameAttribute(element, name, namespace?.href);
  const address = writable(element);
  const attribute = known?.address ?? tree.newNode(Kind.attribute, name, value);
  if (known) replaceText(known, value);
  else linkLast(tree, attribute, address);
  if (namespace) setNamespace(tree.nodeAt(attribute), namespace);
  return attribute;
}

export function setDoctype(tree: BareTree, { name, externalId, systemId }: Doctype): void {
  const { heap, document, doctypeNode } = tree;
  edit(document, (address) => {
    const dtd = heap.withStrings([name ?? undefined], (text) =>
      heap.check(heap.c.doctype_new(address, text)),
    );
    tree.owner.unattached.add(dtd);
    if (externalId !== null)
      heap.setWord(dtd + C.DOCTYPE_PUBLIC_ID, heap.copyIn(externalId).address);
    if (systemId !== null) heap.setWord(dtd + C.DOCTYPE_SYSTEM_ID, heap.copyIn(systemId).address);
    if (doctypeNode) unlink(tree, doctypeNode.address);
    const before = document.kind === Kind.html_document ? document.child(0) : tree.root;
    if (before) linkBeside(before, dtd, 'previous');
    else linkLast(tree, dtd, address);
  });
}

/** libxml2 2.9 makes one node of CDATA sections that follow each other. */
export function mergeSections(tree: BareTree): void {
  const { heap } = tree;
  const isSection = (node: number): boolean =>
    node !== 0 && heap.word(node + C.NODE_KIND) === Kind.cdata;
  const enter = (node: number): boolean => {
    if (!isSection(node)) return true;
    let text = '';
    for (let next; isSection((next = heap.word(node + C.NODE_NEXT)));) {
      text += heap.string(heap.word(next + C.NODE_CONTENT)) ?? '';
      discard(tree, next);
    }
    if (text !== '') addText(tree.nodeAt(node), text);
    return false;
  };
  edit(tree.document, (address) => walk(heap, address, { enter }));
}
