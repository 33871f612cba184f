import {
  addSibling,
  append,
  copy,
  create,
  remove,
  replace,
  setAttribute,
  setName,
  setText,
} from '../../engine/compat/edits.js';
import { Kind, KIND_NAMES } from '../../engine/compat/kinds.js';
import {
  declare,
  findByHref,
  findByPrefix,
  inScope,
  setNamespace,
} from '../../engine/compat/namespaces.js';
import { BareNamespace, type BareNode } from '../../engine/compat/tree.js';
import { evaluate } from '../../engine/compat/xpath.js';
import { listMethods } from '../shared/methods.js';
import { save, saveFlags } from '../shared/save.js';
import { escapeText } from '../shared/text.js';
import type { XMLDocument } from './document.js';
import { declarationOf, namespaceView, XMLNamespace } from './namespace.js';
import { listedError, union } from './parse.js';
import { bareOf, XMLReference } from './reference.js';
import { contentOf, stringOf } from './strings.js';
import type { XMLNodeType, XMLSaveOptions } from './types.js';

export type XPathNamespace = string | XMLNamespace | Record<string, string>;
export type XMLAttributeMap = Record<string, string | number>;
export type XMLXPathNode = XMLNode | XMLAttribute | XMLElement;

/** @internal The one public object of a node. A document has its own from the start. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the caller knows the kind
export function viewOf<T = XMLElement>(bare: BareNode): T {
  if (bare.view) return bare.view as T;
  if (bare.kind === Kind.attribute) return new XMLAttribute(bare) as T;
  return new (bare.kind === Kind.text ? XMLText : XMLElement)(bare) as T;
}

/** @internal */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as above
export function viewOrNull<T = XMLElement>(bare: BareNode | undefined): T | null {
  return bare ? viewOf<T>(bare) : null;
}

/** @internal */
export function markupOf(bare: BareNode, given: XMLSaveOptions | boolean): string {
  const options = typeof given === 'boolean' ? { format: given } : given;
  const flags = saveFlags(options, options.type?.toLowerCase(), union(options.flags));
  return save(bare, flags, options.encoding);
}

function namespacesOf(given: XPathNamespace | undefined): [string, string][] {
  if (!given) return [];
  if (typeof given === 'string') return [['xmlns', given]];
  return given instanceof XMLNamespace ? [[given.name(), given.href()]] : Object.entries(given);
}

function select(
  node: XMLNode,
  xpath: string,
  namespace?: XPathNamespace,
): XMLXPathNode[] | boolean | number | string {
  const { value, error } = evaluate(
    bareOf(node),
    stringOf(xpath, 'XPath'),
    namespacesOf(namespace),
  );
  // libxml2 2.9 does not name the prefix, function or variable that it lacks.
  if (error) throw listedError({ ...error, message: error.message.replace(/: .*/, '') });
  if (!Array.isArray(value)) return value;
  return value.flatMap((item) => {
    if (item instanceof BareNamespace) return namespaceView(item) as never;
    return item === item.tree.document ? [] : viewOf(item);
  });
}

/** What every node has. A node keeps its document alive, and stays usable when it is removed. */
export class XMLNode extends XMLReference {
  doc(): XMLDocument | null {
    return viewOf<XMLDocument>(bareOf(this).tree.document);
  }

  /** The document, for the root and for a node that has no parent. */
  parent(): XMLNode | XMLAttribute | XMLElement | XMLDocument | null {
    return viewOrNull(bareOf(this).parent) ?? this.doc();
  }

  /** The local name or the target, or else the type. */
  name(): string {
    const { kind, name = '' } = bareOf(this);
    return kind === Kind.element || kind === Kind.attribute || kind === Kind.pi
      ? name
      : this.type();
  }

  line(): number {
    return bareOf(this).line;
  }

  type(): XMLNodeType {
    return KIND_NAMES[bareOf(this).kind] ?? 'node';
  }

  /** Appends a new element, and returns it. */
  node(name: string, content?: string): XMLElement {
    return this.addChild(this.createElement(name, content));
  }

  createElement(name: string, content = ''): XMLElement {
    return viewOf(
      create(bareOf(this).tree, Kind.element, stringOf(name, 'name'), contentOf(content)),
    );
  }

  /** Declares a namespace, and does not put the node in it. */
  defineNamespace(prefix: string | null, href?: string | null): XMLNamespace {
    const [name, uri] = href ? [prefix, href] : [null, prefix];
    const declared = name === null ? null : stringOf(name, 'prefix');
    return namespaceView(
      uri === null
        ? new BareNamespace(null, '')
        : declare(bareOf(this), declared, stringOf(uri, 'namespace')),
    );
  }

  prevSibling(): XMLNode | null {
    return viewOrNull(bareOf(this).previous);
  }

  nextSibling(): XMLNode | null {
    return viewOrNull(bareOf(this).next);
  }

  prevElement(): XMLNode | null {
    return viewOrNull(bareOf(this).element('previous'));
  }

  nextElement(): XMLNode | null {
    return viewOrNull(bareOf(this).element('next'));
  }

  child(index: number): XMLElement | null {
    return isNaN(index) ? null : viewOrNull(bareOf(this).child(index));
  }

  childNodes(): XMLElement[] {
    return bareOf(this).children.map(viewOf<XMLElement>);
  }

  /**
   * Moves a node of this document, and copies one of another. Text after text merges into it.
   * Returns the node that is now in the tree.
   */
  addChild(node: XMLElement): XMLElement {
    return viewOf(append(bareOf(this), bareOf(node)));
  }

  /** As {@link addChild}. */
  addNextSibling(node: XMLElement): XMLElement | null {
    return viewOf(addSibling(bareOf(this), bareOf(node), 'next'));
  }

  /** As {@link addChild}. */
  addPrevSibling(node: XMLElement): XMLElement {
    return viewOf(addSibling(bareOf(this), bareOf(node), 'previous'));
  }

  /** The nodes that an XPath selects. A string as `namespace` is bound to the prefix `xmlns`. */
  find(xpath: string, namespace?: XPathNamespace): XMLXPathNode[] {
    const found = select(this, xpath, namespace);
    return Array.isArray(found) ? found : [];
  }

  /** The first node that an XPath selects, or its value. */
  get(xpath: string, namespace?: XPathNamespace): XMLXPathNode | boolean | number | string | null {
    const found = select(this, xpath, namespace);
    return Array.isArray(found) ? (found[0] ?? null) : found;
  }

  remove(): void {
    remove(bareOf(this));
  }

  /** An unattached deep copy. */
  clone(): XMLNode | XMLAttribute | XMLElement | XMLDocument | null {
    return viewOf<XMLNode>(copy(bareOf(this), bareOf(this).tree));
  }

  /** It indents only when asked to. */
  override toString(options: XMLSaveOptions | boolean = {}): string {
    return markupOf(bareOf(this), options);
  }

  /**
   * The node's namespace. With arguments it first sets that: to none, or to the declaration in scope
   * that has the prefix or else the name, or to a new one. One string alone is the name.
   */
  namespace(prefix?: string | XMLNamespace | null, href?: string | null): XMLNamespace | null {
    const bare = bareOf(this);
    if (prefix === null) {
      setNamespace(bare, undefined);
    } else if (prefix instanceof XMLNamespace) {
      setNamespace(bare, declarationOf(prefix));
    } else if (typeof prefix === 'string') {
      const known = href
        ? (findByPrefix(bare, prefix) ?? findByHref(bare, href))
        : findByHref(bare, prefix);
      setNamespace(bare, known ?? declarationOf(this.defineNamespace(prefix, href)));
    }
    return bare.namespace ? namespaceView(bare.namespace) : null;
  }

  /** The namespaces in scope, or with `onlyLocal` those that the node itself declares. */
  namespaces(onlyLocal?: boolean): XMLNamespace[] {
    return (onlyLocal === true ? bareOf(this).declarations : inScope(bareOf(this))).map(
      namespaceView,
    );
  }
}

/** An element. Every node but an attribute is of this class. */
export class XMLElement extends XMLNode {
  /** With a `value` it first renames the node. */
  override name(value?: string | null): string {
    if (value !== undefined && value !== null) setName(bareOf(this), stringOf(value, 'name'));
    return super.name();
  }

  /** The first attribute of this local name. */
  getAttribute(key: string | null): XMLAttribute | null {
    if (key === null) return null;
    return viewOrNull<XMLAttribute>(bareOf(this).attribute(stringOf(key, 'name')));
  }

  setAttribute(key: string | null, value: string | number): XMLAttribute | null {
    if (key === null) return null;
    return viewOf<XMLAttribute>(
      bareOf(this).tree.nodeAt(setAttribute(bareOf(this), stringOf(key, 'name'), value.toString())),
    );
  }

  /** Sets attributes. 0 becomes the empty string. */
  attr(attributes: XMLAttributeMap): this {
    if (typeof attributes === 'string') console.error('Use XMLElement.setAttribute instead');
    else for (const [key, value] of Object.entries(attributes)) this.setAttribute(key, value || '');
    return this;
  }

  attrs(): XMLAttribute[] {
    return bareOf(this).attributes.map(viewOf<XMLAttribute>);
  }

  /** Appends a CDATA section. */
  cdata(content: string): this {
    const bare = bareOf(this);
    append(bare, create(bare.tree, Kind.cdata, undefined, stringOf(content, 'content')));
    return this;
  }

  /**
   * Reads the text, or sets it and returns it escaped. Text nodes, CDATA sections and processing
   * instructions then hold it in that form.
   */
  text(content?: string): string {
    const bare = bareOf(this);
    if (content === undefined) return bare.text;
    const text = contentOf(content);
    const escaped = bare.kind === Kind.comment ? text : escapeText(text);
    setText(bare, bare.kind === Kind.element ? text : escaped);
    return escaped;
  }

  /** The XPath that leads to this node. */
  path(): string {
    return bareOf(this).path;
  }

  /** Puts text or a node in this one's place. */
  replace(value: XMLElement | string): void {
    replace(bareOf(this), typeof value === 'string' ? value : bareOf(value));
  }
}

export class XMLText extends XMLElement {}

export class XMLAttribute extends XMLNode {
  /** Declares it on the attribute's element. */
  override defineNamespace(prefix: string | null, href?: string | null): XMLNamespace {
    return this.node().defineNamespace(prefix, href);
  }

  /** With a `value` it first sets it. */
  value(value?: string): string {
    if (typeof value === 'string') setText(bareOf(this), value);
    return bareOf(this).text;
  }

  /** The element that has it. */
  override node(): XMLElement {
    const { parent } = bareOf(this);
    if (!parent) throw new Error('Node has no native reference');
    return viewOf(parent);
  }
}

for (const Class of [XMLNode, XMLElement, XMLAttribute]) listMethods(Class);
