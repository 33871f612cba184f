// The types, as @types/libxmljs declares them. They are narrower than those of libxmljs2, because
// here every node that a call gives has the methods of an element.
import type { Document as LaterDocument } from '../libxmljs2/document.js';
import type { ElementNode, StringMap } from '../libxmljs2/element.js';
import type { Attribute as LaterAttribute } from '../libxmljs2/leaves.js';
import type { Namespace, Node } from '../libxmljs2/node.js';
import type { Document } from './document.js';
import type { Attribute, Element } from './nodes.js';

interface Searches {
  find<T extends Node = Element>(xpath: string, namespaces?: string | StringMap): T[];
  get(xpath: string, namespaces?: string | StringMap): Element | null;
  child(idx: number): Element | null;
  childNodes(): Element[];
  node(name: string, content?: string): Element;
}

interface ElementCalls extends Searches {
  doc(): Document;
  parent(): Element | Document;
  prevSibling(): Element | null;
  nextSibling(): Element | null;
  prevElement(): Element | null;
  nextElement(): Element | null;
  type(): 'comment' | 'element' | 'text' | 'attribute';
  attr(name: string): Attribute | null;
  attrs(): Attribute[];
  /** Despite the type, it returns the element. */
  namespace(prefixOrHref: string, hrefInCaseOfPrefix?: string): Element & Namespace;
}

// Of the overloads that fit a call, those on the left come first.
export type DocumentBase = Searches & { root(): Element | null } & LaterDocument;
export type ElementBase = ElementCalls & ElementNode;
export type AttributeBase = { namespace(): Namespace } & LaterAttribute;
