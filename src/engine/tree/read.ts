// Reads nodes straight from memory.
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';

/** libxml2's number for each kind of node that has a handle, other than the document. */
export const KINDS = {
  element: C.KIND_ELEMENT,
  attribute: C.KIND_ATTRIBUTE,
  text: C.KIND_TEXT,
  cdata: C.KIND_CDATA,
  comment: C.KIND_COMMENT,
  'processing-instruction': C.KIND_INSTRUCTION,
  'entity-reference': C.KIND_REFERENCE,
  doctype: C.KIND_DOCTYPE,
  'xinclude-start': C.KIND_XINCLUDE_START,
  'xinclude-end': C.KIND_XINCLUDE_END,
} as const;

/** For a `HandleFactory`. */
export function kindAt(owner: DocumentOwner, address: number): number {
  return owner.heap.word(address + C.NODE_KIND);
}

export function isLive(handle: NodeHandle): boolean {
  return handle.address !== 0 && handle.owner.isUsable;
}

export function fieldOf(handle: NodeHandle, field: number): number {
  const address = addressOf(handle);
  return handle.owner.heap.word(address + field);
}

export function stringAt(heap: Heap, field: number): string | undefined {
  return heap.string(heap.word(field));
}

export function stringOf(handle: NodeHandle, field: number): string | undefined {
  const address = fieldOf(handle, field);
  return handle.owner.heap.string(address);
}

export const linked = (handle: NodeHandle, field: number): NodeHandle | undefined =>
  handle.owner.nodeAt(fieldOf(handle, field));

export const parentOf = (node: NodeHandle): unknown => linked(node, C.NODE_PARENT);
export const nextOf = (node: NodeHandle): unknown => linked(node, C.NODE_NEXT);
export const previousOf = (node: NodeHandle): unknown => linked(node, C.NODE_PREVIOUS);
export const firstChildOf = (parent: NodeHandle): unknown => linked(parent, C.NODE_FIRST);
export const lastChildOf = (parent: NodeHandle): unknown => linked(parent, C.NODE_LAST);
export const hasChildren = (parent: NodeHandle): boolean => fieldOf(parent, C.NODE_FIRST) !== 0;

/** The steps from `node` up to `ancestor`, or to the top. -1 if `ancestor` is not on the way. */
export function stepsUp(node: NodeHandle, ancestor?: NodeHandle): number {
  let at = addressOf(node);
  const goal = ancestor ? addressOf(ancestor) : 0;
  if (ancestor && ancestor.owner !== node.owner) return -1;
  const { heap } = node.owner;
  let steps = 0;
  for (; at !== goal && at !== 0; steps++) at = heap.word(at + C.NODE_PARENT);
  return at !== goal ? -1 : ancestor ? steps : steps - 1;
}

/** The document that a node is in, or else the root of its unattached subtree. */
export function topAt(heap: Heap, address: number): number {
  let top = address;
  for (let up = top; up !== 0; up = heap.word(up + C.NODE_PARENT)) top = up;
  return top;
}

/** The node after the subtree of `node` in document order, or 0 at the end of `top`. */
export function afterSubtree(heap: Heap, node: number, top: number): number {
  for (let at = node; at !== top; at = heap.word(at + C.NODE_PARENT)) {
    const next = heap.word(at + C.NODE_NEXT);
    if (next !== 0) return next;
  }
  return 0;
}

/** The node after `node` in document order, or 0 at the end of `top`. It enters elements only. */
export function following(heap: Heap, node: number, top: number): number {
  const isElement = heap.word(node + C.NODE_KIND) === C.KIND_ELEMENT;
  return (isElement && heap.word(node + C.NODE_FIRST)) || afterSubtree(heap, node, top);
}

/** Whether `node` is `top` or under it. It costs the lesser of the one's depth and the other's size. */
export function contains(top: NodeHandle, node: NodeHandle): boolean {
  const goal = addressOf(top);
  let up = addressOf(node);
  if (top.owner !== node.owner) return false;
  const { heap } = top.owner;
  for (let down = goal; down !== 0 && up !== 0; down = following(heap, down, goal)) {
    if (up === goal) return true;
    up = heap.word(up + C.NODE_PARENT);
  }
  return false;
}

/** Of an instruction, an entity reference or a DOCTYPE. */
export const plainNameOf = (node: NodeHandle): string => stringOf(node, C.NODE_NAME) ?? '';

// These four are of an element or attribute.
export function qualifiedNameOf(node: NodeHandle): string {
  const address = addressOf(node);
  return node.owner.names.qualifiedName(address);
}

export function localNameOf(node: NodeHandle): string {
  const address = addressOf(node);
  return node.owner.names.localName(address);
}

export function prefixOf(node: NodeHandle): string | undefined {
  const address = addressOf(node);
  return node.owner.names.namespace(address)?.prefix;
}

export function namespaceUriOf(node: NodeHandle): string | undefined {
  const address = addressOf(node);
  return node.owner.names.namespace(address)?.uri;
}

/** Of text, CDATA, a comment or an instruction. */
export const contentOf = (node: NodeHandle): string => stringOf(node, C.NODE_CONTENT) ?? '';

/** The parser has bounded how deep entities nest and how far they expand. */
function referenceText(heap: Heap, reference: number): string {
  const entity = heap.c.reference_entity(reference);
  if (entity !== 0) {
    if (heap.word(entity + C.NODE_FIRST) !== 0) return textWithin(heap, entity);
    const kind = heap.word(entity + C.ENTITY_KIND);
    const content = stringAt(heap, entity + C.ENTITY_CONTENT);
    if (content !== undefined && (kind === C.ENTITY_PREDEFINED || !/[<&]/.test(content)))
      return content;
  }
  return `&${stringAt(heap, reference + C.NODE_NAME) ?? ''};`;
}

/** In an attribute's value, an entity's line ends and tabs are spaces. */
function referenceTextIn(heap: Heap, reference: number, top: number): string {
  const text = referenceText(heap, reference);
  return heap.word(top + C.NODE_KIND) === C.KIND_ATTRIBUTE ? text.replace(/[\t\n\r]/g, ' ') : text;
}

/** The text under an element, an attribute or a document. */
export function textWithin(heap: Heap, top: number): string {
  const first = heap.word(top + C.NODE_FIRST);
  const isLone = first !== 0 && first === heap.word(top + C.NODE_LAST);
  if (isLone && heap.word(first + C.NODE_KIND) === C.KIND_TEXT)
    return stringAt(heap, first + C.NODE_CONTENT) ?? '';
  let text = '';
  for (let at = first; at !== 0; at = following(heap, at, top)) {
    const kind = heap.word(at + C.NODE_KIND);
    if (kind === C.KIND_TEXT || kind === C.KIND_CDATA)
      text += stringAt(heap, at + C.NODE_CONTENT) ?? '';
    else if (kind === C.KIND_REFERENCE) text += referenceTextIn(heap, at, top);
  }
  return text;
}

export function innerTextOf(node: NodeHandle): string {
  const address = addressOf(node);
  return textWithin(node.owner.heap, address);
}

export function referenceTextOf(reference: NodeHandle): string {
  const address = addressOf(reference);
  return referenceText(reference.owner.heap, address);
}

/** An attribute has its element's position, and a DOCTYPE its document's, which is only a URL. */
export function positionOf(node: NodeHandle): {
  url: string | undefined;
  line: number | undefined;
  column: number | undefined;
} {
  let at = addressOf(node);
  const { heap, address: document } = node.owner;
  const kind = heap.word(at + C.NODE_KIND);
  if (kind === C.KIND_ATTRIBUTE) at = heap.word(at + C.NODE_PARENT) || document;
  if (kind === C.KIND_DOCTYPE) at = document;
  const line = at === document ? 0 : heap.word(at + C.NODE_LINE);
  return {
    url: heap.string(heap.c.tree_url(at)),
    line: line || undefined,
    column: (line && heap.c.tree_column(at)) || undefined,
  };
}

/** In the form that diagnostics use. */
export function elementPathOf(element: NodeHandle): string {
  const address = addressOf(element);
  const { heap } = element.owner;
  return heap.takeString(heap.c.node_path(address));
}
