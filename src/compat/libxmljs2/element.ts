import {
  addSibling,
  append,
  create,
  replace,
  setAttribute,
  setName,
  setText,
} from '../../engine/compat/edits.js';
import { Kind } from '../../engine/compat/kinds.js';
import { declare } from '../../engine/compat/namespaces.js';
import { BareNamespace, BareNode } from '../../engine/compat/tree.js';
import { evaluate } from '../../engine/compat/xpath.js';
import { callable, type Maker } from '../shared/callable.js';
import { listMethods } from '../shared/methods.js';
import { asText, escapeText } from '../shared/text.js';
import { treeOfArgument, type Document } from './document.js';
import type { Attribute } from './leaves.js';
import {
  bareOf,
  CLASSES,
  classOf,
  namespaceView,
  Node,
  viewOf,
  viewOrNull,
  type Namespace,
} from './node.js';

export interface StringMap {
  [key: string]: string;
}

/** @internal What a constructor takes as content: a string that is not empty. */
export function contentOf(given: unknown): string | undefined {
  return typeof given === 'string' && given !== '' ? given : undefined;
}

/** @internal A node that a constructor made names its document. */
export function noteDocument(node: Node, doc: Document | BareNode): void {
  if (!(doc instanceof BareNode)) (node as { document?: Document }).document = doc;
}

function namespacesOf(given: unknown): [string, string][] {
  if (typeof given === 'string') return [['xmlns', given]];
  const pairs: [string, string][] = [];
  if (typeof given === 'object')
    for (const prefix in given) pairs.push([prefix, asText(given[prefix as keyof object])]);
  return pairs;
}

/** What elements and text both have. */
export class Content extends Node {
  text(): string;
  /** The children that an element loses stay usable. Other nodes hold the text in escaped form. */
  text(newText: string): this;
  text(...given: unknown[]): string | this {
    const bare = bareOf(this);
    if (given.length === 0) return bare.text;
    const text = asText(given[0]);
    setText(bare, bare.kind === Kind.element ? text : escapeText(text));
    return this;
  }

  /** The XPath that leads to this node. */
  path(): string {
    return bareOf(this).path;
  }

  prevElement(): Element | null {
    return viewOrNull(bareOf(this).element('previous'));
  }

  nextElement(): Element | null {
    return viewOrNull(bareOf(this).element('next'));
  }

  /** Moves a node of this document, and copies one of another. Text beside text merges into it. */
  addPrevSibling<T extends Node>(siblingNode: T): T {
    addSibling(bareOf(this), bareOf(siblingNode), 'previous');
    return siblingNode;
  }

  /** As {@link addPrevSibling}. */
  addNextSibling<T extends Node>(siblingNode: T): T {
    addSibling(bareOf(this), bareOf(siblingNode), 'next');
    return siblingNode;
  }

  /** Puts text or a node in this one's place. */
  replace(replacement: string): string;
  replace<T extends Node>(replacement: T): T;
  replace(replacement: string | Node): string | Node {
    replace(bareOf(this), typeof replacement === 'string' ? replacement : bareOf(replacement));
    return replacement;
  }
}

function newElement(doc: unknown, name: unknown, content: unknown): BareNode {
  const tree = treeOfArgument(doc || undefined);
  if (!name) throw new Error('name argument required');
  return create(tree, Kind.element, asText(name), contentOf(content));
}

/** @internal An element of the class that the document's API has. */
export function makeElement(doc: Document, name: string, content?: string): Element {
  return new (classOf(treeOfArgument(doc), Kind.element) as typeof ElementNode)(doc, name, content);
}

export class ElementNode extends Content {
  /** @internal */
  constructor(bare: BareNode);
  constructor(doc: Document, name: string, content?: string);
  constructor(doc: Document | BareNode, name?: string, content?: string) {
    super(doc instanceof BareNode ? doc : newElement(doc, name, content));
    noteDocument(this, doc);
  }

  /** Appends a new element, and returns it. */
  node(name: string, content?: string): Element {
    const child = makeElement(this.doc(), name, content);
    this.addChild(child);
    return child;
  }

  /** The local name. */
  name(): string;
  name(newName: string): this;
  name(...given: unknown[]): string | undefined | this {
    if (given.length === 0) return bareOf(this).name;
    setName(bareOf(this), asText(given[0]));
    return this;
  }

  /** The first attribute of this local name. */
  attr(name: string): Attribute | null;
  /** Sets an attribute. The name may have a prefix. */
  attr(name: string, value: string): this;

  attr(attrObject: StringMap): this;
  attr(...given: unknown[]): Attribute | null | undefined | this {
    const bare = bareOf(this);
    const [first, value] = given;
    if (given.length === 2) {
      setAttribute(bare, asText(first), asText(value));
      return this;
    }
    if (given.length !== 1) return undefined;
    if (typeof first === 'string') return viewOrNull<Attribute>(bare.attribute(first));
    if (typeof first !== 'object') return undefined;
    for (const name in first) setAttribute(bare, name, asText(first[name as keyof object]));
    return this;
  }

  attrs(): Attribute[] {
    return bareOf(this).attributes.map(viewOf<Attribute>);
  }

  /** Appends a CDATA section. */
  cdata(data: string): this {
    const bare = bareOf(this);
    append(bare, create(bare.tree, Kind.cdata, undefined, contentOf(data)));
    return this;
  }

  child(idx: number): Node | null;
  child(...given: unknown[]): Node | null {
    const [index] = given;
    if (given.length !== 1 || !isInt32(index))
      throw new Error('Bad argument: must provide #child() with a number');
    return viewOrNull(bareOf(this).child(index));
  }

  childNodes(): Node[];
  childNodes(index?: unknown): Node[] | Node | null {
    return isInt32(index) ? this.child(index) : bareOf(this).children.map(viewOf<Node>);
  }

  /** Moves a node of this document, and copies one of another. Text after text merges into it. */
  addChild(child: Node): this {
    append(bareOf(this), bareOf(child));
    return this;
  }

  /**
   * Evaluates XPath. A string as `namespaces` is bound to the prefix `xmlns`. Despite the type, the
   * result may be a number, a string or a boolean, and is `undefined` for a faulty expression.
   */
  find<T extends Node = Node>(xpath: string, namespaces?: string | StringMap): T[] {
    const { value } = evaluate(bareOf(this), asText(xpath), namespacesOf(namespaces));
    if (!Array.isArray(value)) return value as never;
    return value.map((item) =>
      item instanceof BareNamespace ? (namespaceView(item) as never) : viewOf<T>(item),
    );
  }

  /** The first node that {@link find} gives, or else `undefined`. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as libxmljs2 declares it
  get<T extends Node = Node>(xpath: string, namespaces?: string | StringMap): T | null {
    const found = this.find<T>(xpath, namespaces);
    return (Array.isArray(found) ? found[0] : found) as T;
  }

  /** Declares a namespace, and does not put the element in it. */
  defineNamespace(prefixOrHref: string, hrefInCaseOfPrefix?: string): Namespace {
    const [prefix, href] = hrefInCaseOfPrefix
      ? [prefixOrHref, hrefInCaseOfPrefix]
      : [null, prefixOrHref];
    return namespaceView(
      declare(bareOf(this), typeof prefix === 'string' ? prefix : null, asText(href)),
    );
  }
}

function isInt32(value: unknown): value is number {
  return typeof value === 'number' && Object.is(value | 0, value);
}

CLASSES[Kind.element] = ElementNode;
listMethods(ElementNode, Node);

/** An element. CDATA sections, entity references and the DOCTYPE are of this class too. */
export const Element: Maker<[doc: Document, name: string, content?: string], Element> = callable(
  ElementNode,
  'Element',
);
// An interface, so that a program can declare what it adds to the prototype.
export interface Element extends ElementNode {
  /** Only an element that a constructor or `node` made has it. */
  document?: Document;
}
