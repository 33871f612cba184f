// Reads the declarations of a DTD as plain values.
import type {
  AttributeDeclaration,
  Declaration,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
} from '../../base/declarations.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { stringAt } from './read.js';

const OCCURRENCES = ['', '?', '*', '+'];
const VALUE_TYPES =
  'CDATA ID IDREF IDREFS ENTITY ENTITIES NMTOKEN NMTOKENS enumeration NOTATION'.split(' ');
const PRESENCES = ['default', 'required', 'implied', 'fixed'] as const;

function qualified(heap: Heap, prefixField: number, nameField: number): string {
  const prefix = stringAt(heap, prefixField);
  return (prefix === undefined ? '' : `${prefix}:`) + (stringAt(heap, nameField) ?? '#PCDATA');
}

/** A group is a chain of pairs. The parser has bounded how deep groups nest. */
function modelAt(heap: Heap, particle: number, isOutermost = false): string {
  const occurrence = (at: number): string =>
    OCCURRENCES[heap.word(at + C.PARTICLE_OCCURRENCE) - C.PARTICLE_ONCE] ?? '';
  if (heap.word(particle + C.PARTICLE_FIRST) === 0) {
    const name = qualified(heap, particle + C.PARTICLE_PREFIX, particle + C.PARTICLE_NAME);
    return (isOutermost ? `(${name})` : name) + occurrence(particle);
  }
  const kind = heap.word(particle + C.PARTICLE_KIND);
  const parts: string[] = [];
  let at = particle;
  do {
    parts.push(modelAt(heap, heap.word(at + C.PARTICLE_FIRST)));
    at = heap.word(at + C.PARTICLE_REST);
  } while (heap.word(at + C.PARTICLE_KIND) === kind && occurrence(at) === '');
  parts.push(modelAt(heap, at));
  return `(${parts.join(kind === C.PARTICLE_SEQUENCE ? ',' : '|')})${occurrence(particle)}`;
}

function elementAt(heap: Heap, at: number): ElementDeclaration {
  const model = heap.word(at + C.ELEMENT_DECLARATION_MODEL);
  const isEmpty = heap.word(at + C.ELEMENT_DECLARATION_KIND) === C.DECLARED_EMPTY;
  return {
    type: 'element-declaration',
    name: qualified(heap, at + C.ELEMENT_DECLARATION_PREFIX, at + C.NODE_NAME),
    content: model !== 0 ? modelAt(heap, model, true) : isEmpty ? 'EMPTY' : 'ANY',
  };
}

function attributeAt(heap: Heap, at: number): AttributeDeclaration {
  const choices: string[] = [];
  let choice = heap.word(at + C.ATTRIBUTE_DECLARATION_CHOICES);
  for (; choice !== 0; choice = heap.word(choice + C.CHOICE_NEXT))
    choices.push(stringAt(heap, choice + C.CHOICE_NAME) ?? '');
  return {
    type: 'attribute-declaration',
    name: qualified(heap, at + C.ATTRIBUTE_DECLARATION_PREFIX, at + C.NODE_NAME),
    element: stringAt(heap, at + C.ATTRIBUTE_DECLARATION_ELEMENT) ?? '',
    valueType: VALUE_TYPES[heap.word(at + C.ATTRIBUTE_DECLARATION_KIND) - C.DECLARED_CDATA] ?? '',
    choices,
    presence:
      PRESENCES[heap.word(at + C.ATTRIBUTE_DECLARATION_PRESENCE) - C.DECLARED_DEFAULT] ?? 'default',
    defaultValue: stringAt(heap, at + C.ATTRIBUTE_DECLARATION_DEFAULT),
  };
}

export function entityAt(heap: Heap, at: number): EntityDeclaration {
  const kind = heap.word(at + C.ENTITY_KIND);
  const content = stringAt(heap, at + C.ENTITY_CONTENT);
  const systemId = stringAt(heap, at + C.ENTITY_SYSTEM_ID);
  return {
    type: 'entity-declaration',
    name: stringAt(heap, at + C.NODE_NAME) ?? '',
    isParameter: kind === C.ENTITY_INTERNAL_PARAMETER || kind === C.ENTITY_EXTERNAL_PARAMETER,
    value: systemId === undefined ? content : undefined,
    publicId: stringAt(heap, at + C.ENTITY_PUBLIC_ID),
    systemId,
    notation: kind === C.ENTITY_UNPARSED ? content : undefined,
  };
}

export function notationAt(heap: Heap, at: number): NotationDeclaration {
  return {
    type: 'notation-declaration',
    name: stringAt(heap, at + C.NOTATION_NAME) ?? '',
    publicId: stringAt(heap, at + C.NOTATION_PUBLIC_ID),
    systemId: stringAt(heap, at + C.NOTATION_SYSTEM_ID),
  };
}

/** By name, as libxml2 does not keep their order. */
function notationsAt(heap: Heap, subset: number): NotationDeclaration[] {
  const notations: NotationDeclaration[] = [];
  const list = heap.check(heap.c.doctype_notations(subset));
  for (let item = list; heap.word(item) !== 0; item += Uint32Array.BYTES_PER_ELEMENT)
    notations.push(notationAt(heap, heap.word(item)));
  heap.c.memory_free(list);
  return notations.sort((a, b) => (a.name < b.name ? -1 : 1));
}

function subsetAt(heap: Heap, subset: number): Declaration[] {
  const all: Declaration[] = [];
  if (subset === 0) return all;
  for (let at = heap.word(subset + C.NODE_FIRST); at !== 0; at = heap.word(at + C.NODE_NEXT)) {
    const kind = heap.word(at + C.NODE_KIND);
    if (kind === C.KIND_ELEMENT_DECLARATION) all.push(elementAt(heap, at));
    else if (kind === C.KIND_ATTRIBUTE_DECLARATION) all.push(attributeAt(heap, at));
    else if (kind === C.KIND_ENTITY_DECLARATION) all.push(entityAt(heap, at));
  }
  return all.concat(notationsAt(heap, subset)).map((declaration) => Object.freeze(declaration));
}

export function internalDeclarations(doctype: NodeHandle): Declaration[] {
  const address = addressOf(doctype);
  return subsetAt(doctype.owner.heap, address);
}

export function externalDeclarations({ heap, address }: DocumentOwner): Declaration[] {
  return subsetAt(heap, heap.word(address + C.DOCUMENT_EXTERNAL_SUBSET));
}

/** Those of the internal subset, and then those of the external one. */
export function allDeclarations(owner: DocumentOwner): Declaration[] {
  return [C.DOCUMENT_DOCTYPE, C.DOCUMENT_EXTERNAL_SUBSET].flatMap((field) =>
    subsetAt(owner.heap, owner.heap.word(owner.address + field)),
  );
}
