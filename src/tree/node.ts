import { DISPOSE } from '../base/dispose.js';
import { XmlError } from '../base/errors.js';
import { NodeHandle as AnyHandle } from '../base/node-handle.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../engine/document-owner.js';
import { copyNode } from '../engine/tree/copy.js';
import { isLive, nextOf, parentOf, positionOf, previousOf, stepsUp } from '../engine/tree/read.js';
import { canonicalize, type CanonicalOptions } from '../save/canonical.js';
import type { XmlDocument } from './document.js';
import { excerpt, INSPECT } from './inspect.js';
import { pathOf } from './path.js';
import { checkNode, remove, swapNodes } from './placement.js';
import {
  serializeToBytes,
  serializeToChunks,
  serializeToString,
  type ByteOptions,
  type SaveOptions,
} from '../save/serialize.js';
import type { XmlChild, XmlNode, XmlParent, XPathNode } from './types.js';
import type { NodesView } from './view.js';
import { evaluate, select, selectOne, type XPathValue } from './select.js';
import type { XPath, XPathOptions } from '../xpath/xpath.js';

/**
 * What every node has. A node has one handle, so `===` tells whether two are the same. Once the node
 * is erased or its document disposed, every use but `type`, `isDisposed` and `dispose` throws an
 * `XmlDisposedError`.
 */
export abstract class XmlNodeBase extends AnyHandle implements Disposable {
  /** @internal */
  declare owner: DocumentOwner;

  /** Its kind, which narrows the unions {@link XmlNode} and {@link XmlChild}. */
  abstract get type(): XmlNode['type'];
  /** A qualified name or a target. A kind of node that has neither gives `#text` or the like. */
  abstract get name(): string;
  /** Its content, as literal text. */
  abstract get text(): string;

  /** Whether it was erased, or its document disposed. */
  get isDisposed(): boolean {
    return !isLive(this);
  }

  /** The document that owns it, whether or not it is attached. */
  get document(): XmlDocument {
    addressOf(this);
    return this.owner.document as XmlDocument;
  }

  /** The file that it was parsed from. */
  get url(): string | undefined {
    return positionOf(this).url;
  }

  /** Where the parser met it, from 1. That of an element is where its start tag ends. */
  get line(): number | undefined {
    return positionOf(this).line;
  }

  get column(): number | undefined {
    return positionOf(this).column;
  }

  /** Its place in the tree, in the form that diagnostics use, such as `/order/item[2]/@id`. */
  get path(): string {
    return pathOf(this as NodeHandle as XmlNode);
  }

  /** The root element's parent is the document. */
  get parent(): XmlParent | undefined {
    return parentOf(this) as XmlParent | undefined;
  }

  /** How many ancestors it has: 0 for the document and 1 for the root element. */
  get depth(): number {
    return stepsUp(this);
  }

  /** How many levels it lies below `ancestor`: 0 below itself, and `undefined` if it is elsewhere. */
  depthFrom(ancestor: XmlNode): number | undefined {
    const steps = stepsUp(this, checkNode(ancestor));
    return steps < 0 ? undefined : steps;
  }

  /** Whether it is text or a CDATA section. */
  get isText(): boolean {
    addressOf(this);
    return this.type === 'text' || this.type === 'cdata';
  }

  /** Whether it is text or CDATA that holds only spaces, tabs and line ends. */
  get isWhitespace(): boolean {
    return this.isText && !/[^ \t\r\n]/.test(this.text);
  }

  /** The nodes that an XPath 1.0 expression finds from here, in document order. */
  select(xpath: string | XPath, options?: XPathOptions): NodesView<XPathNode> {
    return select(this as NodeHandle as XmlNode, xpath, options);
  }

  /** The first node that {@link select} finds. */
  selectOne(xpath: string | XPath, options?: XPathOptions): XPathNode | undefined {
    return selectOne(this as NodeHandle as XmlNode, xpath, options);
  }

  /** The value of any XPath 1.0 expression: a string, number or boolean, or a view of nodes. */
  evaluate(xpath: string | XPath, options?: XPathOptions): XPathValue {
    return evaluate(this as NodeHandle as XmlNode, xpath, options);
  }

  /** Its markup. An element declares the namespaces that it inherits and uses. */
  override toString(options?: SaveOptions): string {
    return serializeToString(this.owner, subject(this), options);
  }

  /** Its markup, encoded. */
  toBytes(options?: ByteOptions): Uint8Array {
    return serializeToBytes(this.owner, subject(this), options);
  }

  /** {@link toBytes} as a stream, which fails if the document changes before it has been read. */
  toStream(options?: ByteOptions): ReadableStream<Uint8Array> {
    const chunks = serializeToChunks(this.owner, subject(this), options)[Symbol.iterator]();
    return new ReadableStream({
      pull(controller): void {
        const next = chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel(): void {
        chunks.return?.();
      },
    });
  }

  /** Its Canonical XML. */
  canonicalize(options?: CanonicalOptions): string {
    return canonicalize(this.owner, subject(this), options);
  }

  /** Erases it and all under it, whether or not it is attached. A second call does nothing. */
  dispose(): void {
    if (isLive(this)) remove(this as NodeHandle as XmlNode, 'erase');
  }

  [DISPOSE](): void {
    this.dispose();
  }

  /** @internal What console.log shows after its type. */
  summary(): string {
    return excerpt(this.text);
  }

  /** @internal */
  [INSPECT](): string {
    return `[${this.type} ${isLive(this) ? this.summary() : '(disposed)'}]`;
  }
}

/** The serialisers take a document as its owner alone. */
function subject(node: XmlNodeBase): NodeHandle | undefined {
  addressOf(node);
  return node.type === 'document' ? undefined : node;
}

/** For the setters of what a kind of node cannot change. Without one, sloppy code would not hear. */
export function refuseToSet(node: XmlNodeBase, property: 'name' | 'text'): never {
  addressOf(node);
  throw new XmlError(`The ${property} of a node of type "${node.type}" cannot be set`);
}

/** What every node that can be a child has. */
export abstract class XmlChildBase extends XmlNodeBase {
  /** The sibling after it. */
  get next(): XmlChild | undefined {
    return nextOf(this) as XmlChild | undefined;
  }

  /** The sibling before it. */
  get previous(): XmlChild | undefined {
    return previousOf(this) as XmlChild | undefined;
  }

  /** Takes it out of the tree and returns it. It stays usable, and its document still owns it. */
  detach(): this {
    remove(this as NodeHandle as XmlChild, 'detach');
    return this;
  }

  /** An unattached deep copy in the same document. */
  clone(): this {
    return copyNode(this, this.owner);
  }

  /**
   * Trades places with `other`, and returns the node that is now in this one's place. Between two
   * documents, each place gets a copy and the originals are detached.
   */
  swap<T extends XmlChild>(other: T): T {
    return swapNodes(this as NodeHandle as XmlChild, other) as T;
  }
}
