import { XmlError } from '../base/errors.js';
import { AS_IT_IS, ByteBuffer, IN_ATTRIBUTE, IN_TEXT } from './byte-buffer.js';
import { Scope } from './scope.js';
import { nameOf, type Name } from './values.js';

export type WriterNodeType =
  'element' | 'text' | 'cdata' | 'comment' | 'processing-instruction' | 'raw';

/** @internal */
export interface Frame {
  readonly type: WriterNodeType;
  /** An element's name, or an instruction's target. */
  readonly name: Name | undefined;
  /** What ends raw XML. */
  readonly close: string;
  readonly scopeMark: number;
  /** Whitespace would be part of its content, so nothing in it is indented. */
  isVerbatim: boolean;
}

const [SPACE, QUOTE, SLASH, LESS, EQUALS, GREATER] = [0x20, 0x22, 0x2f, 0x3c, 0x3d, 0x3e];

/** @internal The state of an XmlWriter. Each call checks all that it can before it changes anything. */
export class Stack {
  readonly scope = new Scope();
  frames: Frame[] = [];
  /** How far the document has come. Raw XML at the top may or may not have held the root. */
  progress: 'empty' | 'prolog' | 'doctype' | 'raw' | 'root' = 'empty';
  #top: Frame | undefined;
  /** The top element's start tag lacks its ">". */
  #isTagOpen = false;

  constructor(
    readonly indent: string,
    readonly out = new ByteBuffer(),
  ) {}

  top(action: string): Frame {
    if (this.#top) return this.#top;
    throw new XmlError(`Cannot ${action}: the stack is empty`);
  }

  /** The node that gets the next child, or `undefined` for the document. */
  #parent(): Frame | undefined {
    const top = this.#top;
    if (!top || top.type === 'element' || top.type === 'raw') return top;
    throw new XmlError(`A ${top.type} node takes no children: pop it first`);
  }

  #newLine(): void {
    this.out.text('\n');
    for (let level = this.frames.length; level > 0; level--) this.out.text(this.indent);
  }

  #beginChild(parent: Frame | undefined, isContent: boolean): void {
    if (this.#isTagOpen) this.out.byte(GREATER);
    this.#isTagOpen = false;
    if (isContent) {
      if (parent) parent.isVerbatim = true;
    } else if (this.indent !== '' && (parent ? !parent.isVerbatim : this.progress !== 'empty')) {
      this.#newLine();
    }
    if (this.progress === 'empty') this.progress = 'prolog';
  }

  push(type: WriterNodeType, name?: Name, close = ''): void {
    const isVerbatim = type === 'raw' || (this.#top?.isVerbatim ?? false);
    this.frames.push((this.#top = { type, name, close, scopeMark: this.scope.mark, isVerbatim }));
  }

  element(name: Name, uri: string | undefined): void {
    const parent = this.#parent();
    if (!parent && this.progress === 'root')
      throw new XmlError(`A document has one root element, so it cannot take <${name.text}> too`);
    this.scope.checkElement(name, uri);
    this.#beginChild(parent, false);
    if (!parent) this.progress = 'root';
    this.push('element', name);
    this.out.byte(LESS);
    this.out.bytes(name.bytes);
    this.#isTagOpen = true;
    if (this.scope.openTag(name, uri)) this.#declare(name.prefix, uri as string);
  }

  attribute(name: Name, value: string): void {
    const top = this.top('add an attribute');
    if (!this.#isTagOpen) {
      const fault =
        top.type === 'element' ? "must come before the element's content" : 'needs an element';
      throw new XmlError(`The attribute "${name.text}" ${fault}`);
    }
    if (name.prefix === 'xmlns' || name.text === 'xmlns') {
      this.#declare(name.prefix === '' ? '' : name.localName, value);
      return;
    }
    const key = this.scope.checkAttribute(name);
    this.#writeAttribute(name, value);
    this.scope.addAttribute(name, key);
    if (name.prefix === 'xml' && name.localName === 'space' && value === 'preserve')
      top.isVerbatim = true;
  }

  #declare(prefix: string, uri: string): void {
    if (this.scope.declare(prefix, uri))
      this.#writeAttribute(nameOf(prefix === '' ? 'xmlns' : `xmlns:${prefix}`), uri);
  }

  #writeAttribute(name: Name, value: string): void {
    const { out } = this;
    const start = out.length;
    out.byte(SPACE);
    out.bytes(name.bytes);
    out.byte(EQUALS);
    out.byte(QUOTE);
    out.text(value, IN_ATTRIBUTE, "An attribute's value", start);
    out.byte(QUOTE);
  }

  text(text: string): void {
    const parent = this.#parent();
    if (!parent && /[^ \t\n]/.test(text))
      throw new XmlError('Text must be inside the root element');
    if (text !== '') {
      const start = this.out.length;
      if (this.#isTagOpen) this.out.byte(GREATER);
      this.out.text(text, IN_TEXT, 'Text', start);
      this.#isTagOpen = false;
      if (this.progress === 'empty') this.progress = 'prolog';
    }
    if (parent) parent.isVerbatim = true;
  }

  /** Writes a whole node that has been checked. */
  markup(type: WriterNodeType | 'doctype', xml: string): void {
    const parent = this.#parent();
    if (!parent && type === 'cdata')
      throw new XmlError('A CDATA section must be inside the root element');
    if (type === 'doctype' && (parent || this.progress === 'doctype' || this.progress === 'root'))
      throw new XmlError('A document has one DOCTYPE at most, before its root element');
    this.#beginChild(parent, type === 'cdata' || type === 'raw');
    this.out.text(xml, AS_IT_IS);
    if (!parent && this.progress !== 'root' && (type === 'raw' || type === 'doctype'))
      this.progress = type;
  }

  pop(): void {
    const { type, name, close, scopeMark, isVerbatim } = this.top('pop');
    const { out, frames } = this;
    frames.pop();
    this.#top = frames.length > 0 ? frames[frames.length - 1] : undefined;
    if (type !== 'element') {
      out.text(close);
      return;
    }
    if (this.#isTagOpen) {
      out.byte(SLASH);
    } else {
      if (this.indent !== '' && !isVerbatim) this.#newLine();
      out.byte(LESS);
      out.byte(SLASH);
      out.bytes((name as Name).bytes);
    }
    out.byte(GREATER);
    this.#isTagOpen = false;
    this.scope.leave(scopeMark);
  }

  /** A copy of all but the bytes, which writes to `out`. */
  clone(out: ByteBuffer): Stack {
    const copy = new Stack(this.indent, out);
    copy.scope.copy(this.scope);
    copy.frames = this.frames.map((frame) => ({ ...frame }));
    copy.progress = this.progress;
    copy.#top = copy.frames.at(-1);
    copy.#isTagOpen = this.#isTagOpen;
    return copy;
  }
}
