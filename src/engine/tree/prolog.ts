// The XML declaration and the DOCTYPE of a document.
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { own } from './edit.js';
import { fieldOf, kindAt, stringAt, stringOf } from './read.js';

export const isHtml = (owner: DocumentOwner): boolean =>
  kindAt(owner, owner.address) === C.KIND_HTML_DOCUMENT;

/** Without a `version`, there is no declaration. */
export interface XmlDeclaration {
  version?: string | undefined;
  encoding?: string | undefined;
  standalone?: boolean | undefined;
}

/** The values of xmlDoc.standalone beside 0 and 1. */
const NO_DECLARATION = -1;
const UNSTATED = -2;

export function readDeclaration({ heap, address }: DocumentOwner): XmlDeclaration {
  const standalone = heap.word(address + C.DOCUMENT_STANDALONE) | 0;
  return {
    version:
      standalone === NO_DECLARATION ? undefined : stringAt(heap, address + C.DOCUMENT_VERSION),
    encoding: stringAt(heap, address + C.DOCUMENT_ENCODING),
    standalone: standalone < 0 ? undefined : standalone === 1,
  };
}

/** Replaces the owned strings in some fields of a struct: all of them, or none. */
function setStrings(heap: Heap, fields: readonly (readonly [number, string | undefined])[]): void {
  const spare: number[] = [];
  try {
    for (const [, text] of fields) spare.push(text === undefined ? 0 : heap.copyIn(text).address);
    fields.forEach(([field], i) => {
      const old = heap.word(field);
      heap.setWord(field, spare[i] as number);
      spare[i] = old;
    });
  } finally {
    for (const address of spare) heap.c.memory_free(address);
  }
}

export function writeDeclaration(
  owner: DocumentOwner,
  { version, encoding, standalone }: XmlDeclaration,
): void {
  const { address } = owner;
  owner.editInPlace((heap) => {
    setStrings(heap, [
      [address + C.DOCUMENT_VERSION, version ?? '1.0'],
      [address + C.DOCUMENT_ENCODING, encoding],
    ]);
    const state = version === undefined ? NO_DECLARATION : Number(standalone ?? UNSTATED);
    heap.setWord(address + C.DOCUMENT_STANDALONE, state);
  });
}

export function doctypeOf(owner: DocumentOwner): NodeHandle | undefined {
  return owner.nodeAt(owner.heap.word(owner.address + C.DOCUMENT_DOCTYPE));
}

export const publicIdOf = (doctype: NodeHandle): string | undefined =>
  stringOf(doctype, C.DOCTYPE_PUBLIC_ID);
export const systemIdOf = (doctype: NodeHandle): string | undefined =>
  stringOf(doctype, C.DOCTYPE_SYSTEM_ID);
export const holdsDeclarations = (doctype: NodeHandle): boolean =>
  fieldOf(doctype, C.NODE_FIRST) !== 0 || fieldOf(doctype, C.DOCTYPE_NOTATIONS) !== 0;
export const holdsExternalSubset = ({ heap, address }: DocumentOwner): boolean =>
  heap.word(address + C.DOCUMENT_EXTERNAL_SUBSET) !== 0;

export function createDoctype(owner: DocumentOwner, name: string): NodeHandle {
  const address = owner.editInPlace((heap) =>
    heap.withStrings([name], (at) => own(owner, heap.c.doctype_new(owner.address, at))),
  );
  return owner.nodeAt(address) as NodeHandle;
}

function forgetUnreadSubset(owner: DocumentOwner): void {
  owner.dtdFaults = owner.dtdFaults.filter(
    ({ kind, diagnostic }) => kind !== 'resource' && diagnostic.url === urlOf(owner),
  );
}

function urlOf({ heap, address }: DocumentOwner): string | undefined {
  return heap.string(heap.c.tree_url(address));
}

/** An external subset that was read under other identifiers is dropped. */
export function setIdentifiers(doctype: NodeHandle, publicId?: string, systemId?: string): void {
  if (publicId === publicIdOf(doctype) && systemId === systemIdOf(doctype)) return;
  const { owner, address } = doctype;
  owner.editInPlace((heap) => {
    setStrings(heap, [
      [address + C.DOCTYPE_PUBLIC_ID, publicId],
      [address + C.DOCTYPE_SYSTEM_ID, systemId],
    ]);
    if (doctypeOf(owner) !== doctype) return;
    heap.c.tree_drop_external_subset(owner.address);
    forgetUnreadSubset(owner);
  });
}

/** `read` gives an owned document whose external subset is the DTD. */
export function attachSubset(owner: DocumentOwner, read: (heap: Heap) => number): void {
  owner.editInPlace((heap) => {
    const holder = heap.check(read(heap));
    try {
      heap.check(heap.c.tree_attach_subset(owner.address, holder));
    } finally {
      heap.c.document_free(holder);
    }
    forgetUnreadSubset(owner);
  });
}

/**
 * The name of an entity that `scope` refers to and the internal subset of `doctype` does not
 * declare. They are of one document, whose unattached nodes count when it is the scope.
 */
export function strayReference(scope: NodeHandle, doctype?: NodeHandle): string | undefined {
  const top = addressOf(scope);
  const { heap, address, unattached } = scope.owner;
  for (const node of top === address ? [top, ...unattached] : [top]) {
    const stray = heap.c.references_find_stray(node, doctype ? addressOf(doctype) : 0);
    if (stray !== 0) return stringAt(heap, stray + C.NODE_NAME);
  }
  return undefined;
}

/** Makes each of two document handles stand for the other's document. */
export function swapContents(a: NodeHandle, b: NodeHandle): void {
  [a.address, b.address] = [addressOf(b), addressOf(a)];
  [a.owner, b.owner] = [b.owner, a.owner];
  for (const handle of [a, b]) {
    handle.owner.document = handle;
    handle.owner.layout++;
  }
}
