// What XInclude needs of the tree. Documents call XInclude, so it cannot import their classes.
import type { LeafType } from '../base/node-handle.js';
import type { DocumentOwner, NodeHandle } from '../engine/document-owner.js';

interface NodeBase extends NodeHandle {
  readonly name: string;
  readonly url: string | undefined;
  readonly parent: Parent | undefined;
  readonly document: Document;
  readonly isDisposed: boolean;
  readonly isWhitespace: boolean;
  dispose(): void;
}

interface ParentBase extends NodeBase {
  readonly children: Iterable<Child>;
  insert(node: Child | string, before: Child | undefined | null): unknown;
}

export interface Document extends ParentBase {
  readonly type: 'document';
  root: Element;
  readonly doctype: { readonly systemId?: string | undefined } | undefined;
  readonly standalone: boolean | undefined;
  createText(text: string): Child;
}

export interface Element extends ParentBase {
  readonly type: 'element';
  readonly localName: string;
  readonly prefix: string | undefined;
  readonly namespaceUri: string | undefined;
  readonly namespaceDeclarations: ReadonlyMap<string, string>;
  readonly namespacesInScope: ReadonlyMap<string, string>;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly path: string;
  readonly next: Child | undefined;
  readonly attributes: {
    get(name: string): string | undefined;
    set(name: string, value: string): unknown;
    delete(name: string): unknown;
  };
  elements(): Iterable<Element>;
}

interface Leaf extends NodeBase {
  readonly type: LeafType;
}

export type Parent = Document | Element;
export type Child = Element | Leaf;
export type Node = Document | Child;

/** What no node does for itself. */
export interface Tree {
  /** The handle of a document that has just been parsed. */
  open(owner: DocumentOwner): Document;
}
