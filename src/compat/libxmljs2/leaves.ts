// The nodes that have no children of their own.
import { create, setName, setText } from '../../engine/compat/edits.js';
import { Kind } from '../../engine/compat/kinds.js';
import { BareNode } from '../../engine/compat/tree.js';
import { listMethods } from '../shared/methods.js';
import { asText } from '../shared/text.js';
import { treeOfArgument, type Document } from './document.js';
import { Content, contentOf, noteDocument, type Element } from './element.js';
import { bareOf, CLASSES, namespaceView, Node, viewOrNull, type Namespace } from './node.js';

function checkString(value: unknown, what: string): string {
  if (typeof value !== 'string') throw new Error(`${what} argument must be of type string`);
  return value;
}

function readOrSetText<T extends Node>(node: T, given: readonly unknown[]): string | T {
  if (given.length === 0) return bareOf(node).text;
  setText(bareOf(node), asText(given[0]));
  return node;
}

export class Text extends Content {
  /** @internal */
  constructor(bare: BareNode);
  constructor(doc: Document, content: string);
  constructor(doc: Document | BareNode, content?: string) {
    super(
      doc instanceof BareNode
        ? doc
        : create(treeOfArgument(doc), Kind.text, undefined, checkString(content, 'content')),
    );
    noteDocument(this, doc);
  }

  /** Always `text`. */
  name(): string;
  name(...given: unknown[]): string | this {
    return given.length === 0 ? 'text' : this;
  }
}

export class Comment extends Node {
  /** @internal */
  constructor(bare: BareNode);
  constructor(doc: Document, content?: string);
  constructor(doc: Document | BareNode, content?: string) {
    super(
      doc instanceof BareNode
        ? doc
        : create(treeOfArgument(doc), Kind.comment, undefined, contentOf(content)),
    );
    noteDocument(this, doc);
  }

  text(): string;
  text(newContent: string): this;
  text(...given: unknown[]): string | this {
    return readOrSetText(this, given);
  }
}

export class ProcessingInstruction extends Node {
  /** @internal */
  constructor(bare: BareNode);
  constructor(doc: Document, name: string, content?: string);
  constructor(doc: Document | BareNode, name?: string, content?: string) {
    super(
      doc instanceof BareNode
        ? doc
        : create(
            treeOfArgument(doc),
            Kind.pi,
            checkString(name, 'name'),
            contentOf(checkString(content ?? '', 'content')),
          ),
    );
    noteDocument(this, doc);
  }

  /** The target. */
  name(): string;
  name(newName: string): this;
  name(...given: unknown[]): string | undefined | this {
    if (given.length === 0) return bareOf(this).name;
    setName(bareOf(this), asText(given[0]));
    return this;
  }

  text(): string;
  text(newContent: string): this;
  text(...given: unknown[]): string | this {
    return readOrSetText(this, given);
  }
}

export class Attribute extends Node {
  /** The local name. */
  name(): string {
    return bareOf(this).name ?? '';
  }

  value(): string;
  value(newValue: string): this;
  value(...given: unknown[]): string | this {
    return readOrSetText(this, given);
  }

  /** The element that has it. Despite the type, `null` once it is removed. */
  node(): Element {
    return viewOrNull<Element>(bareOf(this).parent) as Element;
  }

  /** An attribute's namespace can only be read. */
  override namespace(): Namespace | null;
  override namespace(ignored: unknown, alsoIgnored?: unknown): never;
  override namespace(): Namespace | null {
    const { namespace } = bareOf(this);
    return namespace ? namespaceView(namespace) : null;
  }
}

CLASSES[Kind.text] = Text;
CLASSES[Kind.comment] = Comment;
CLASSES[Kind.pi] = ProcessingInstruction;
CLASSES[Kind.attribute] = Attribute;
for (const Class of [Text, Comment, ProcessingInstruction, Attribute]) listMethods(Class, Node);
