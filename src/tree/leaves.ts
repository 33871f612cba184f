// The kinds of child that have no children.
import { checkCData, checkComment, checkInstruction, checkText } from '../base/names.js';
import { addressOf, type DocumentOwner } from '../engine/document-owner.js';
import { attributeEntries } from '../engine/tree/attributes.js';
import { rename, setText } from '../engine/tree/edit.js';
import { contentOf, plainNameOf, qualifiedNameOf, referenceTextOf } from '../engine/tree/read.js';
import { excerpt, printable } from './inspect.js';
import { refuseToSet, XmlChildBase } from './node.js';

const CHECKS = { text: checkText, cdata: checkCData, comment: checkComment };

/** What text, CDATA sections and comments have. */
export abstract class XmlCharacterData extends XmlChildBase {
  abstract override get type(): 'text' | 'cdata' | 'comment';

  /** `#text`, `#cdata` or `#comment`. */
  get name(): string {
    addressOf(this);
    const { type } = this;
    return type === 'text' ? '#text' : `#${type}`;
  }

  /** @internal */
  set name(_: string) {
    refuseToSet(this, 'name');
  }

  get text(): string {
    return contentOf(this);
  }

  set text(text: string) {
    setText(this, CHECKS[this.type](text));
  }
}

/** Text. It is literal: `&` and `<` are escaped when it is saved. */
export class XmlText extends XmlCharacterData {
  get type(): 'text' {
    return 'text';
  }
}

/** A CDATA section. */
export class XmlCData extends XmlCharacterData {
  get type(): 'cdata' {
    return 'cdata';
  }
}

/** A comment. */
export class XmlComment extends XmlCharacterData {
  get type(): 'comment' {
    return 'comment';
  }
}

/** A processing instruction. */
export class XmlProcessingInstruction extends XmlChildBase {
  get type(): 'processing-instruction' {
    return 'processing-instruction';
  }

  /** Its target. */
  get name(): string {
    return plainNameOf(this);
  }

  set name(target: string) {
    checkInstruction(target);
    rename(this, target);
  }

  /** Its data. */
  get text(): string {
    return contentOf(this);
  }

  set text(data: string) {
    checkInstruction('target', checkText(data));
    setText(this, data);
  }

  /** @internal */
  override summary(): string {
    return `${printable(this.name)} ${excerpt(this.text)}`;
  }
}

/** A kind of child whose name and text cannot be set. */
export abstract class XmlFixedChild extends XmlChildBase {
  /** @internal */
  protected abstract readName(): string;

  /** @internal */
  protected readText(): string {
    addressOf(this);
    return '';
  }

  get name(): string {
    return this.readName();
  }

  /** @internal */
  set name(_: string) {
    refuseToSet(this, 'name');
  }

  get text(): string {
    return this.readText();
  }

  /** @internal */
  set text(_: string) {
    refuseToSet(this, 'text');
  }

  /** @internal */
  override summary(): string {
    return printable(this.name);
  }
}

/** A reference to an entity. Its `text` is the entity's, or `&name;` where that is not known. */
export class XmlEntityReference extends XmlFixedChild {
  get type(): 'entity-reference' {
    return 'entity-reference';
  }

  /** @internal */
  protected readName(): string {
    return plainNameOf(this);
  }

  /** @internal */
  protected override readText(): string {
    return referenceTextOf(this);
  }
}

/** Stands before or after what an `xi:include` brought in. It is not saved. */
export class XmlXIncludeMarker extends XmlFixedChild {
  readonly #isStart: boolean;

  /** @internal */
  constructor(owner: DocumentOwner, address: number, isStart: boolean) {
    super(owner, address);
    this.#isStart = isStart;
  }

  get type(): 'xinclude-start' | 'xinclude-end' {
    return this.#isStart ? 'xinclude-start' : 'xinclude-end';
  }

  /** A copy of the attributes of the `xi:include`. */
  get attributes(): ReadonlyMap<string, string> {
    return new Map(attributeEntries(this));
  }

  /** @internal */
  protected readName(): string {
    return qualifiedNameOf(this);
  }
}
