// Finds, weighs and marks nodes for XInclude. See native/xinclude/xinclude.c.
import { addressOf, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';

export const XINCLUDE_CODES = {
  loop: C.XML_XINCLUDE_RECURSION,
  parseValue: C.XML_XINCLUDE_PARSE_VALUE,
  noHref: C.XML_XINCLUDE_NO_HREF,
  noFallback: C.XML_XINCLUDE_NO_FALLBACK,
  text: C.XML_XINCLUDE_INVALID_CHAR,
  children: C.XML_XINCLUDE_INCLUDE_IN_INCLUDE,
  strayFallback: C.XML_XINCLUDE_FALLBACK_NOT_IN_INCLUDE,
  selection: C.XML_XINCLUDE_XPTR_RESULT,
  root: C.XML_XINCLUDE_MULTIPLE_ROOT,
  fragment: C.XML_XINCLUDE_FRAGMENT_ID,
  entityClash: C.XML_XINCLUDE_ENTITY_DEF_MISMATCH,
} as const;

/** The includes and fallbacks under `top` that are not inside another one, in document order. */
export function outermostIn(top: NodeHandle): NodeHandle[] {
  const { owner } = top;
  const found: NodeHandle[] = [];
  for (let at = 0; (at = owner.heap.c.xinclude_next(addressOf(top), at)) !== 0;)
    found.push(owner.nodeAt(at) as NodeHandle);
  return found;
}

/** About how many bytes a copy of the node takes. */
export function weightOf(node: NodeHandle): number {
  return node.owner.heap.c.xinclude_weight(addressOf(node));
}

/** Puts a marker before an include element. */
export function mark(include: NodeHandle, which: 'start' | 'end'): void {
  const address = addressOf(include);
  include.owner.edit((heap) => heap.c.xinclude_mark(address, Number(which === 'start')));
}
