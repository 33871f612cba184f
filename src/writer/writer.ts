import { XmlError } from '../base/errors.js';
import { checkCData, checkComment, checkInstruction, checkText } from '../base/names.js';
import type { XmlNode } from '../tree/types.js';
import { outletOf, type Destination, type Outlet } from './destination.js';
import { writeNode } from './write-node.js';
import { Stack, type WriterNodeType } from './stack.js';
import {
  checkDeclaration,
  indentOf,
  nameOf,
  spell,
  spellDeclaration,
  spellDoctype,
  type DeclarationOptions,
  type DoctypeOptions,
  type WriterValue,
} from './values.js';

export interface XmlWriterOptions {
  /** Spaces, or a tab, for each level. Once an element has text, nothing more in it is indented. */
  indent?: number | 'tab' | '\t' | undefined;
  /** The stream that `drain` and `end` write to. */
  destination?: Destination | undefined;
}

const DRAIN_BYTES = 2 ** 16;

/**
 * Writes XML in UTF-8, keeping a stack of the open nodes and no tree. Apart from raw XML, it throws
 * rather than write what is malformed, and a call that throws has written nothing.
 */
export class XmlWriter {
  #stack: Stack;
  readonly #outlet: Outlet | undefined;
  /** The writes to the destination, in their order. */
  #sent: Promise<void> | undefined;
  #ended: Promise<void> | undefined;

  constructor({ indent, destination }: XmlWriterOptions = {}) {
    this.#stack = new Stack(indentOf(indent));
    this.#outlet = destination === undefined ? undefined : outletOf(destination);
  }

  #open(): Stack {
    if (this.#ended) throw new XmlError('This writer has ended');
    return this.#stack;
  }

  /** How many nodes are on the stack. */
  get depth(): number {
    return this.#stack.frames.length;
  }

  /** The node on top of the stack. `name` is an element's name or an instruction's target. */
  get top(): { type: WriterNodeType; name: string | undefined } {
    const { type, name } = this.#stack.top('read the top node');
    return { type, name: name?.text };
  }

  /** Opens an element. `namespaceUri` is declared, by the name's prefix or as the default, if need be. */
  pushElement(name: string, namespaceUri?: string): this {
    this.#open().element(nameOf(name), namespaceUri);
    return this;
  }

  /** Adds an attribute to the top element. `decimals` fixes how many a number gets. */
  attribute(name: string, value: WriterValue, decimals?: number): this {
    this.#open().attribute(nameOf(name), spell(value, decimals));
    return this;
  }

  /** Declares a prefix on the top element, before the names that use it. `''` is the default. */
  namespace(prefix: string, uri: string): this {
    const name = checkText(prefix, 'A prefix') === '' ? 'xmlns' : `xmlns:${prefix}`;
    return this.attribute(name, checkText(uri, 'A namespace'));
  }

  /** Adds text, escaped. `decimals` fixes how many a number gets. */
  text(value: WriterValue, decimals?: number): this {
    this.#open().text(spell(value, decimals));
    return this;
  }

  cdata(text: string): this {
    this.#open().markup('cdata', `<![CDATA[${checkCData(text)}]]>`);
    return this;
  }

  comment(text: string): this {
    this.#open().markup('comment', `<!--${checkComment(text)}-->`);
    return this;
  }

  /** The target `xml` writes the XML declaration, as {@link declaration} does. */
  processingInstruction(target: string, data?: string): this {
    if (target === 'xml') {
      checkDeclaration((data ??= spellDeclaration({})));
      if (this.#open().progress !== 'empty')
        throw new XmlError('The XML declaration must come first in the document');
    } else {
      checkInstruction(target, data);
    }
    this.#open().markup('processing-instruction', `<?${target}${data ? ` ${data}` : ''}?>`);
    return this;
  }

  declaration(options: DeclarationOptions = {}): this {
    return this.processingInstruction('xml', spellDeclaration(options));
  }

  doctype(rootName: string, options: DoctypeOptions = {}): this {
    this.#open().markup('doctype', spellDoctype(rootName, options));
    return this;
  }

  /** Writes XML as it is. Only its characters are checked. */
  raw(xml: string): this {
    this.#open().markup('raw', checkText(xml, 'Raw XML'));
    return this;
  }

  /** Writes a node of a tree and all under it, with the namespaces that it needs here. */
  node(node: XmlNode): this {
    const { out } = this.#open();
    const [before, length] = [this.#stack.clone(out), out.length];
    try {
      writeNode(this, this.#stack, node);
    } catch (error) {
      this.#stack = before;
      out.length = length;
      throw error;
    }
    return this;
  }

  /** {@link text}, as a node that stays on the stack until it is popped. It takes no children. */
  pushText(value: WriterValue, decimals?: number): this {
    this.text(value, decimals).#stack.push('text');
    return this;
  }

  /** {@link cdata}, as a node that stays on the stack until it is popped. It takes no children. */
  pushCData(text: string): this {
    this.cdata(text).#stack.push('cdata');
    return this;
  }

  /** {@link comment}, as a node that stays on the stack until it is popped. It takes no children. */
  pushComment(text: string): this {
    this.comment(text).#stack.push('comment');
    return this;
  }

  /** {@link processingInstruction}, as a node that stays on the stack until it is popped. */
  pushProcessingInstruction(target: string, data?: string): this {
    this.processingInstruction(target, data).#stack.push('processing-instruction', nameOf(target));
    return this;
  }

  /** Writes `open` as it is, and `close` when this node is popped. It may take children. */
  pushRaw(open: string, close = ''): this {
    checkText(close, 'Raw XML');
    this.raw(open).#stack.push('raw', undefined, close);
    return this;
  }

  /** Closes the top node. An element with no content closes as `<a/>`. */
  pop(): this {
    this.#open().pop();
    return this;
  }

  popAll(): this {
    while (this.depth > 0) this.pop();
    return this;
  }

  /** The XML so far, less what was taken or drained. Open nodes stay open. */
  toString(): string {
    return this.#stack.out.toString();
  }

  /** {@link toString} as UTF-8. */
  toBytes(): Uint8Array {
    return this.#stack.out.view().slice();
  }

  /** Gives {@link toBytes} and forgets it. The stack stays, so that the document can go on. */
  take(): Uint8Array {
    const bytes = this.toBytes();
    this.#stack.out.length = 0;
    return bytes;
  }

  /** Forgets the XML and the stack, and keeps the capacity. */
  clear(): this {
    if (this.#sent) throw new XmlError('Cannot clear what has gone to the destination');
    this.popAll().#open().out.length = 0;
    this.#stack.progress = 'empty';
    return this;
  }

  /** A writer with the same XML and stack, and no destination. */
  clone(): XmlWriter {
    const copy = new XmlWriter();
    copy.#stack = this.#stack.clone(copy.#stack.out);
    copy.#stack.out.bytes(this.#stack.out.view());
    return copy;
  }

  /** The bytes for which it has room. */
  get capacity(): number {
    return this.#stack.out.capacity;
  }

  reserve(bytes: number): this {
    if (!Number.isInteger(bytes) || bytes < 0)
      throw new TypeError('The capacity must be a whole number of bytes');
    this.#stack.out.reserve(bytes);
    return this;
  }

  /** Whether it holds enough to be worth a call to {@link drain} or {@link take}. */
  get needsDrain(): boolean {
    return this.#stack.out.length >= DRAIN_BYTES;
  }

  /** Sends the XML so far to the destination, and waits until that has taken it. */
  async drain(): Promise<void> {
    const outlet = this.#outlet;
    if (!outlet) throw new XmlError('Only a writer with the option destination can drain or end');
    const bytes = this.take();
    if (bytes.length > 0)
      this.#sent = this.#sent?.then(() => outlet.write(bytes)) ?? outlet.write(bytes);
    await this.#sent;
  }

  /** Pops all, drains, and ends the destination. `close: false` leaves it open, as for stdout. */
  async end({ close = true }: { close?: boolean | undefined } = {}): Promise<void> {
    if (!this.#outlet) return this.drain();
    if (this.#stack.progress !== 'root' && this.#stack.progress !== 'raw')
      throw new XmlError('A document needs a root element');
    this.#ended ??= this.popAll()
      .drain()
      .then(() => this.#outlet?.finish(close));
    await this.#ended;
  }
}
