// Types through which a tree can be read but not changed. Every node is assignable to its own.
import type { XmlAttribute } from './attribute.js';
import type { XmlAttributes } from './attribute-map.js';
import type { XmlDoctype } from './doctype.js';
import type { XmlDocument } from './document.js';
import type { XmlElement } from './element.js';
import type { NameTest } from './naming.js';
import type { XmlNodeBase } from './node.js';
import type { XmlChild, XmlNamespace } from './types.js';
import type { XPath, XPathOptions } from '../xpath/xpath.js';

type Reads<T, Keys extends keyof T> = Readonly<Pick<T, Keys>>;

/** A {@link NodesView} that cannot erase. */
export interface ReadonlyNodesView<T = ReadonlyXmlChild> extends Iterable<T> {
  readonly length: number;
  readonly size: number;
  readonly isEmpty: boolean;
  readonly first: T | undefined;
  readonly last: T | undefined;
  at(index: number): T | undefined;
  filter<S extends T>(keep: (node: T, index: number) => node is S): ReadonlyNodesView<S>;
  filter(keep: (node: T, index: number) => unknown): ReadonlyNodesView<T>;
  find(keep: (node: T, index: number) => unknown): T | undefined;
  some(keep: (node: T, index: number) => unknown): boolean;
  every(keep: (node: T, index: number) => unknown): boolean;
  map<R>(change: (node: T, index: number) => R): R[];
  forEach(visit: (node: T, index: number) => void): void;
  toArray(): T[];
}

/** What every read-only node has. */
export interface ReadonlyNodeBase extends Reads<
  XmlNodeBase,
  | 'name'
  | 'text'
  | 'isDisposed'
  | 'url'
  | 'line'
  | 'column'
  | 'path'
  | 'depth'
  | 'isText'
  | 'isWhitespace'
  | 'toString'
  | 'toBytes'
  | 'toStream'
  | 'canonicalize'
> {
  readonly document: ReadonlyXmlDocument;
  readonly parent: ReadonlyXmlElement | ReadonlyXmlDocument | undefined;
  depthFrom(ancestor: ReadonlyXmlNode): number | undefined;
  select(xpath: string | XPath, options?: XPathOptions): ReadonlyNodesView<ReadonlyXPathNode>;
  selectOne(xpath: string | XPath, options?: XPathOptions): ReadonlyXPathNode | undefined;
  evaluate(
    xpath: string | XPath,
    options?: XPathOptions,
  ): string | number | boolean | ReadonlyNodesView<ReadonlyXPathNode>;
}

export interface ReadonlyChildBase extends ReadonlyNodeBase {
  readonly next: ReadonlyXmlChild | undefined;
  readonly previous: ReadonlyXmlChild | undefined;
}

export interface ReadonlyParentBase extends ReadonlyChildBase {
  readonly children: ReadonlyNodesView;
  readonly firstChild: ReadonlyXmlChild | undefined;
  readonly lastChild: ReadonlyXmlChild | undefined;
  readonly isEmpty: boolean;
  elements(name?: NameTest): ReadonlyNodesView<ReadonlyXmlElement>;
  descendants(name?: NameTest): ReadonlyNodesView<ReadonlyXmlElement>;
  find(name: NameTest, from?: ReadonlyXmlChild): ReadonlyXmlElement | undefined;
}

export interface ReadonlyXmlAttribute
  extends
    ReadonlyNodeBase,
    Reads<XmlAttribute, 'type' | 'localName' | 'prefix' | 'namespaceUri' | 'value'> {}

export interface ReadonlyXmlAttributes
  extends
    Iterable<[string, string]>,
    Reads<
      XmlAttributes,
      'size' | 'get' | 'getNS' | 'has' | 'hasNS' | 'entries' | 'keys' | 'values'
    > {
  node(name: string): ReadonlyXmlAttribute | undefined;
  nodeNS(namespaceUri: string | undefined, localName: string): ReadonlyXmlAttribute | undefined;
  nodes(): ReadonlyXmlAttribute[];
  forEach(visit: (value: string, name: string) => void): void;
}

export interface ReadonlyXmlElement
  extends
    ReadonlyParentBase,
    Reads<
      XmlElement,
      | 'type'
      | 'localName'
      | 'prefix'
      | 'namespaceUri'
      | 'firstText'
      | 'namespaceDeclarations'
      | 'namespacesInScope'
      | 'lookupNamespace'
      | 'lookupPrefix'
      | 'validate'
    > {
  readonly attributes: ReadonlyXmlAttributes;
}

export interface ReadonlyXmlDoctype
  extends
    ReadonlyChildBase,
    Reads<
      XmlDoctype,
      | 'type'
      | 'publicId'
      | 'systemId'
      | 'declarations'
      | 'externalDeclarations'
      | 'hasInternalSubset'
    > {}

/** Text, CDATA, a comment, an instruction, an entity reference or an XInclude marker. */
export interface ReadonlyXmlLeaf extends ReadonlyChildBase {
  readonly type: Exclude<XmlChild['type'], 'element' | 'doctype'>;
}

export interface ReadonlyXmlDocument
  extends
    ReadonlyParentBase,
    Reads<
      XmlDocument,
      | 'type'
      | 'diagnostics'
      | 'hasRoot'
      | 'hasInternalSubset'
      | 'hasExternalSubset'
      | 'version'
      | 'encoding'
      | 'standalone'
      | 'validate'
    > {
  readonly root: ReadonlyXmlElement;
  readonly doctype: ReadonlyXmlDoctype | undefined;
  /** The copy can be changed. */
  clone(): XmlDocument;
}

export type ReadonlyXmlChild = ReadonlyXmlElement | ReadonlyXmlDoctype | ReadonlyXmlLeaf;
export type ReadonlyXmlNode = ReadonlyXmlChild | ReadonlyXmlAttribute | ReadonlyXmlDocument;
export type ReadonlyXPathNode =
  ReadonlyXmlNode | (Omit<XmlNamespace, 'parent'> & { readonly parent: ReadonlyXmlElement });
