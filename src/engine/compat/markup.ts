// What the XML, XHTML and HTML of libxml2 2.9 have in common. Programs compare these strings, and
// the core's serialiser, which keeps a document as it was typed, would give others.
import { addressOf } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { Kind } from './kinds.js';
import { escapesOf, MarkupBuffer } from './markup-buffer.js';
import type { BareNode, BareTree } from './tree.js';
import { walk, type Visitor } from './walk.js';

export interface MarkupSettings {
  /** `tags` indents with whitespace inside the tags, where it changes no content. */
  layout: 'none' | 'lines' | 'tags';
  /** Writes `<a></a>` for `<a/>`. */
  expandsEmpty: boolean;
  /** Writes what is not ASCII in an attribute's value as character references. */
  asciiAttributes: boolean;
  /** Writes the entities in an attribute's value as their text. */
  expandsEntities?: boolean;
  /** For the `meta` that XHTML adds. */
  encoding: string;
}

export const TEXT_ESCAPES = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '\r': '&#13;' };
export const VALUE_ESCAPES = { ...TEXT_ESCAPES, '"': '&quot;', '\n': '&#10;', '\t': '&#9;' };
export const IN_VALUE = escapesOf(VALUE_ESCAPES);

export const wordsOf = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export const VOID_ELEMENTS = wordsOf(
  'area base basefont br col frame hr img input isindex link meta param',
);
export const BOOLEAN_ATTRIBUTES = wordsOf(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);

export function withHexReferences(text: string): string {
  return text.replace(
    /[^\0-\x7f]/gu,
    (character) => `&#x${(character.codePointAt(0) ?? 0).toString(16).toUpperCase()};`,
  );
}

/** Between whichever quotes need no escape. */
export function quoted(text: string): string {
  if (!text.includes('"')) return `"${text}"`;
  return text.includes("'") ? `"${text.replaceAll('"', '&quot;')}"` : `'${text}'`;
}

export abstract class Markup implements Visitor {
  protected readonly heap: Heap;
  protected readonly tree: BareTree;
  protected readonly top: number;
  protected readonly out: MarkupBuffer;

  constructor(
    node: BareNode,
    protected readonly settings: MarkupSettings,
  ) {
    this.tree = node.tree;
    this.heap = node.tree.heap;
    this.top = addressOf(node);
    this.out = new MarkupBuffer(this.heap);
  }

  abstract enter(node: number, kind: number): boolean;
  abstract leave(node: number, kind: number): void;

  write(): string {
    walk(this.heap, this.top, this);
    return this.out.toString();
  }

  /** 0 for no node. */
  protected kindOf(node: number): number {
    return node === 0 ? 0 : this.heap.word(node + C.NODE_KIND);
  }

  protected nameOf(node: number): string {
    return node === 0 ? '' : this.tree.owner.names.localName(node);
  }

  protected contentOf(node: number): string | undefined {
    return this.heap.string(this.heap.word(node + C.NODE_CONTENT));
  }

  protected qualifiedName(node: number): void {
    const namespace = this.heap.word(node + C.NODE_NAMESPACE);
    if (namespace !== 0 && this.heap.word(namespace + C.NAMESPACE_PREFIX) !== 0) {
      this.out.string(namespace + C.NAMESPACE_PREFIX);
      this.out.ascii(':');
    }
    this.out.string(node + C.NODE_NAME);
  }

  /** The name and the declarations, with `gap` before each of those. */
  protected openTag(element: number, gap: string): void {
    const { heap, out } = this;
    out.ascii('<');
    this.qualifiedName(element);
    let namespace = heap.word(element + C.NODE_DECLARATIONS);
    for (; namespace !== 0; namespace = heap.word(namespace + C.NAMESPACE_NEXT)) {
      out.ascii(gap + (heap.word(namespace + C.NAMESPACE_PREFIX) === 0 ? 'xmlns' : 'xmlns:'));
      out.string(namespace + C.NAMESPACE_PREFIX);
      out.ascii('="');
      out.string(namespace + C.NAMESPACE_URI, IN_VALUE);
      out.ascii('"');
    }
  }

  protected endTag(element: number, gap = ''): void {
    this.out.ascii('</');
    this.qualifiedName(element);
    this.out.ascii(`${gap}>`);
  }

  /** A comment or an entity reference. */
  protected plainLeaf(node: number, kind: number): void {
    const isComment = kind === Kind.comment;
    if (isComment && this.heap.word(node + C.NODE_CONTENT) === 0) return;
    this.out.ascii(isComment ? '<!--' : '&');
    this.out.string(node + (isComment ? C.NODE_CONTENT : C.NODE_NAME));
    this.out.ascii(isComment ? '-->' : ';');
  }
}
