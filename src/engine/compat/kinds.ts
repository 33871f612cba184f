/** libxml2's xmlElementType. Its numbers are those of the DOM, and libxmljs shows them. */
export const Kind = {
  element: 1,
  attribute: 2,
  text: 3,
  cdata: 4,
  entity_ref: 5,
  entity: 6,
  pi: 7,
  comment: 8,
  document: 9,
  document_type: 10,
  document_frag: 11,
  notation: 12,
  html_document: 13,
  dtd: 14,
  element_decl: 15,
  attribute_decl: 16,
  entity_decl: 17,
  namespace_decl: 18,
  xinclude_start: 19,
  xinclude_end: 20,
  docb_document: 21,
} as const;

export type KindName = keyof typeof Kind;

/** By number. */
export const KIND_NAMES = ['', ...Object.keys(Kind)] as readonly KindName[];

function oneOf(...kinds: number[]): (kind: number) => boolean {
  const mask = kinds.reduce((bits, kind) => bits | (1 << kind), 0);
  return (kind) => (mask & (1 << kind)) !== 0;
}

const TAGS = [Kind.element, Kind.xinclude_start, Kind.xinclude_end];
const LEAVES = [Kind.text, Kind.cdata, Kind.pi, Kind.comment];

/** It has attributes and namespaces. */
export const hasTag = oneOf(...TAGS);
/** It holds its text itself. */
export const isLeaf = oneOf(...LEAVES);
/** It may stand in an element. The other kinds have another layout, beyond the links. */
export const isContent = oneOf(...TAGS, ...LEAVES, Kind.entity_ref);
export const isDocument = oneOf(Kind.document, Kind.html_document);
