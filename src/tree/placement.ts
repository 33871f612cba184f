// Where a node may go. Every check comes before the first change, so a refusal changes nothing.
import { XmlError } from '../base/errors.js';
import { addressOf, NodeHandle } from '../engine/document-owner.js';
import { copyNode } from '../engine/tree/copy.js';
import { erase, move } from '../engine/tree/edit.js';
import { isHtml, strayReference } from '../engine/tree/prolog.js';
import { contains } from '../engine/tree/read.js';
import type { XmlDoctype } from './doctype.js';
import type { XmlDocument } from './document.js';
import { checkHtmlFitsXml } from '../html/fit-xml.js';
import type { XmlChild, XmlNode, XmlParent } from './types.js';

/** Returns `given`, if it is a node that can be used. */
export function checkNode(given: unknown): XmlNode {
  if (!(given instanceof NodeHandle))
    throw new TypeError(`Expected a node, not ${given === null ? 'null' : typeof given}`);
  const node = given as XmlNode;
  addressOf(node);
  return node;
}

export function checkChild(given: unknown): XmlChild {
  const node = checkNode(given);
  if (node.type === 'document') throw new XmlError('A document cannot be a child: use its root');
  if (node.type === 'attribute')
    throw new XmlError('An attribute cannot be a child: use attributes.set');
  return node;
}

export function checkChildOf(parent: XmlParent, given: unknown): XmlChild {
  addressOf(parent);
  const node = checkChild(given);
  if (node.parent !== parent) throw new XmlError(`That node is not a child of this ${parent.type}`);
  return node;
}

/** What decides which entities a document may refer to. */
interface Entities {
  doctype: XmlDoctype | undefined;
  systemId: string | undefined;
  standalone: boolean | undefined;
}

/** Throws unless the references in `scope` are well-formed, once `change` is made to its document. */
export function checkReferences(scope: XmlNode, change: Partial<Entities> = {}): void {
  const { document } = scope;
  const doctype = 'doctype' in change ? change.doctype : document.doctype;
  const { systemId, standalone } = {
    systemId: doctype?.systemId,
    standalone: document.standalone,
    ...change,
  };
  if (systemId !== undefined && !standalone) return;
  const name = strayReference(scope, doctype);
  if (name !== undefined)
    throw new XmlError(`The reference &${name}; would have no declaration in the document's DTD`);
}

/** Runs `check` on a node that was just made, and erases the node if it throws. */
export function keepIf<T extends XmlChild>(node: T, check: (node: T) => void): T {
  try {
    check(node);
    return node;
  } catch (error) {
    if (!node.isDisposed) erase(node.owner, [node]);
    throw error;
  }
}

/** `node` if it is the document's own, or else an unattached copy that is. */
export function adopt<T extends XmlChild>(document: XmlDocument, node: T): T {
  if (node.owner === document.owner) return node;
  if (isHtml(node.owner) && !isHtml(document.owner)) checkHtmlFitsXml(node);
  return keepIf(copyNode(node, document.owner), checkReferences);
}

/** Whether `node` comes at or after `start` among their siblings. */
function isFrom(start: XmlChild | undefined, node: XmlChild): boolean {
  let at = start;
  while (at && at !== node) at = at.next;
  return at !== undefined;
}

/** A document has one root element, at most one DOCTYPE before it, comments and instructions. */
function checkTopLevel(
  document: XmlDocument,
  node: XmlChild,
  before: XmlChild | undefined,
  leaving: XmlChild | undefined,
): void {
  const { type } = node;
  if (type === 'comment' || type === 'processing-instruction') return;
  if (type !== 'element' && type !== 'doctype')
    throw new XmlError(`A node of type "${type}" cannot stand outside the root element`);
  const others = document.children.filter((child) => child !== node && child !== leaving);
  if (others.some((child) => child.type === type))
    throw new XmlError(`The document has its ${type === 'element' ? 'root' : 'DOCTYPE'} already`);
  const isMisplaced = others.some((child) =>
    type === 'element'
      ? child.type === 'doctype' && isFrom(before, child)
      : child.type === 'element' && !isFrom(before, child),
  );
  if (isMisplaced) throw new XmlError('The DOCTYPE must come before the root element');
}

/** `leaving` is a child of `parent` that is about to go. */
function checkPlace(
  parent: XmlParent,
  node: XmlChild,
  before: XmlChild | undefined,
  leaving?: XmlChild,
): void {
  if (parent.type === 'document') {
    checkTopLevel(parent, node, before, leaving);
  } else if (node.type === 'doctype') {
    throw new XmlError('A DOCTYPE can only be a child of the document');
  } else if (contains(node, parent)) {
    throw new XmlError('An element cannot be put inside itself');
  }
}

/** Moves or copies `node` to before a child of `parent`, or to the end. */
export function place<T extends XmlChild>(parent: XmlParent, node: T, before?: XmlChild): T {
  checkPlace(parent, node, before);
  const placed = adopt(parent.document, node);
  move(placed, parent, before);
  return placed;
}

/** Puts `node` in the place of `old`, a child of `parent`, and erases that. */
export function replaceChild<T extends XmlChild>(parent: XmlParent, old: XmlChild, node: T): T {
  if (node === old) return node;
  checkPlace(parent, node, old, old);
  const placed = adopt(parent.document, node);
  if (old.type === 'doctype') {
    const check = (): void =>
      checkReferences(parent, { doctype: placed.type === 'doctype' ? placed : undefined });
    if (placed === node) check();
    else keepIf(placed, check);
    // There is room for one DOCTYPE only, so the old one goes first.
    const { next } = old;
    erase(old.owner, [old]);
    move(placed, parent, next);
  } else {
    move(placed, parent, old);
    erase(old.owner, [old]);
  }
  return placed;
}

function checkRemoval(node: XmlNode): void {
  if (node.type === 'doctype' && node.parent) checkReferences(node.parent, { doctype: undefined });
}

export function remove(node: XmlNode, how: 'detach' | 'erase'): void {
  addressOf(node);
  if (node.type === 'document') throw new XmlError('A document has no parent to leave');
  checkRemoval(node);
  if (how === 'erase') erase(node.owner, [node]);
  else move(node);
}

/** The list of a document's children cannot add or remove its root element. */
export function checkIsNotRoot(parent: XmlParent | undefined, node: XmlNode): void {
  if (node.type === 'element' && parent?.type === 'document')
    throw new XmlError('A document has exactly one element: set doc.root, or detach it');
}

/** Erases nodes of one document: all of them, or none. */
export function eraseAll(nodes: readonly XmlNode[]): void {
  for (const node of nodes) {
    if (node.type === 'document') throw new XmlError('A document cannot be erased: dispose it');
    checkIsNotRoot(node.parent, node);
    checkRemoval(node);
  }
  if (nodes[0]) erase(nodes[0].owner, nodes);
}

export function swapNodes(a: XmlChild, given: unknown): XmlChild {
  const [parentA, nextA] = [a.parent, a.next];
  const b = checkChild(given);
  const [parentB, nextB] = [b.parent, b.next];
  if (a === b) return a;
  if (a.type === 'doctype' || b.type === 'doctype')
    throw new XmlError('A DOCTYPE cannot be swapped: set doc.doctype');
  for (const [node, parent, other] of [[b, parentA, a] as const, [a, parentB, b] as const]) {
    if (!parent) continue;
    checkPlace(parent, node, other, other);
    if (node.type !== 'element') checkIsNotRoot(parent === node.parent ? undefined : parent, other);
  }
  const forA = parentA ? adopt(a.document, b) : b;
  let forB = a;
  if (parentB && forA !== b) keepIf(forA, () => (forB = adopt(b.document, a)));
  else if (parentB) forB = adopt(b.document, a);
  if (nextA === b) {
    move(b, parentA, a);
  } else if (nextB === a) {
    move(a, parentB, b);
  } else {
    if (parentA) move(forA, parentA, nextA);
    if (parentB) move(forB, parentB, nextB);
    if (parentA && (forB !== a || !parentB)) move(a);
    if (parentB && (forA !== b || !parentA)) move(b);
  }
  return forA;
}
