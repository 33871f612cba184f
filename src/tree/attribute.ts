import { checkValue } from '../base/names.js';
import { move, setText } from '../engine/tree/edit.js';
import {
  innerTextOf,
  localNameOf,
  namespaceUriOf,
  parentOf,
  prefixOf,
  qualifiedNameOf,
} from '../engine/tree/read.js';
import type { XmlElement } from './element.js';
import { excerpt, printable } from './inspect.js';
import { refuseToSet, XmlNodeBase } from './node.js';

/** An attribute as a node, which XPath and `attributes.node` give. */
export class XmlAttribute extends XmlNodeBase {
  get type(): 'attribute' {
    return 'attribute';
  }

  /** Its qualified name. */
  get name(): string {
    return qualifiedNameOf(this);
  }

  /** @internal */
  set name(_: string) {
    refuseToSet(this, 'name');
  }

  get localName(): string {
    return localNameOf(this);
  }

  get prefix(): string | undefined {
    return prefixOf(this);
  }

  get namespaceUri(): string | undefined {
    return namespaceUriOf(this);
  }

  /** Its value. */
  get text(): string {
    return innerTextOf(this);
  }

  set text(value: string) {
    setText(this, checkValue(value));
  }

  /** The same as {@link text}. */
  get value(): string {
    return this.text;
  }

  set value(value: string) {
    this.text = value;
  }

  /** The element that has it. */
  override get parent(): XmlElement | undefined {
    return parentOf(this) as XmlElement | undefined;
  }

  /** Takes it off its element and returns it. It can still be read. */
  detach(): this {
    move(this);
    return this;
  }

  /** @internal */
  override summary(): string {
    return `${printable(this.name)}=${excerpt(this.text)}`;
  }
}
