import type { Report } from '../base/diagnostic.js';
import { XML_NAMESPACE } from '../base/namespaces.js';
import { checkBinding, checkName, checkString, checkText, isNCName } from '../base/names.js';
import { addressOf } from '../engine/document-owner.js';
import { appendElement, rename, setText } from '../engine/tree/edit.js';
import { declarationsOf, declare, lookUp, release } from '../engine/tree/namespaces.js';
import {
  innerTextOf,
  localNameOf,
  namespaceUriOf,
  prefixOf,
  qualifiedNameOf,
} from '../engine/tree/read.js';
import type { Schema } from '../schema/schema.js';
import { validateNode, type ValidateTreeOptions } from '../schema/validate-tree.js';
import { XmlAttributes } from './attribute-map.js';
import { createChild } from './create.js';
import { excerpt, printable } from './inspect.js';
import { checkPrefixIsFree, nameAt, nameIn, type NameTest } from './naming.js';
import { XmlParentBase } from './parent.js';
import { sortByAttribute, sortWith } from './sort.js';

/** An element. It keeps its namespace wherever it goes, and declarations are added as it needs them. */
export class XmlElement extends XmlParentBase {
  get type(): 'element' {
    return 'element';
  }

  /** Its qualified name. A new one gets the namespace that it would have if it were written here. */
  get name(): string {
    return qualifiedNameOf(this);
  }

  set name(name: string) {
    rename(this, nameAt(this.owner, this, name, true));
  }

  /** Its name without the prefix. Setting it keeps the prefix and the namespace. */
  get localName(): string {
    return localNameOf(this);
  }

  set localName(name: string) {
    rename(this, checkName(name));
  }

  get prefix(): string | undefined {
    return prefixOf(this);
  }

  get namespaceUri(): string | undefined {
    return namespaceUriOf(this);
  }

  /** Sets its qualified name and its namespace, which is '' or `undefined` for none. */
  rename(name: string, namespaceUri: string | undefined): void {
    const resolved = nameIn(name, namespaceUri ?? '');
    checkPrefixIsFree(this, resolved.prefix ?? '', resolved.uri, this);
    rename(this, resolved);
  }

  /** All the text and CDATA under it. Setting it replaces all its children with that literal text. */
  get text(): string {
    return innerTextOf(this);
  }

  set text(text: string) {
    setText(this, checkText(text));
  }

  /** The content of its first text or CDATA child alone. */
  get firstText(): string | undefined {
    return this.children.find((child) => child.isText)?.text;
  }

  get attributes(): XmlAttributes {
    return new XmlAttributes(this);
  }

  /**
   * Creates a last child and returns it. Unlike `createElement`, it reads `name` as if it were
   * written here, so one with no prefix is in the default namespace.
   */
  appendElement(name: string, text = ''): XmlElement {
    addressOf(this);
    const plain = appendElement(this, undefined, name, text) as XmlElement | undefined;
    if (plain) return plain;
    const resolved = nameAt(this.owner, this, name, true);
    const { prefix, localName } = resolved;
    const prefixed: unknown =
      prefix === 'xml' ? undefined : appendElement(this, prefix, localName, text);
    return (prefixed ??
      this.append(createChild(this.owner, 'element', resolved, checkText(text)))) as XmlElement;
  }

  /**
   * Sorts the child elements of one name by an attribute, in code point order. Those that lack it
   * come first. The sort is stable, and other nodes keep their places.
   */
  sort(name: NameTest, attribute: string): void;
  /** Sorts all child elements, as `Array.prototype.sort` would. If `compare` throws, nothing moves. */
  sort(compare: (a: XmlElement, b: XmlElement) => number): void;
  sort(by: NameTest | ((a: XmlElement, b: XmlElement) => number), attribute?: string): void {
    if (typeof by === 'function') sortWith(this, by);
    else sortByAttribute(this, by, attribute);
  }

  /** A copy of the declarations on it, from prefix to URI. The default namespace has the prefix ''. */
  get namespaceDeclarations(): ReadonlyMap<string, string> {
    return declarationsOf(this, false);
  }

  /** Like {@link namespaceDeclarations}, with the inherited ones. The nearest come first. */
  get namespacesInScope(): ReadonlyMap<string, string> {
    const all = declarationsOf(this, true);
    if (all.get('') === '') all.delete('');
    return all;
  }

  /** The namespace that a prefix stands for here. The default namespace has the prefix ''. */
  lookupNamespace(prefix = ''): string | undefined {
    addressOf(this);
    const isPrefix = checkString(prefix, 'A prefix') === '' || isNCName(prefix);
    return isPrefix ? lookUp(this, prefix) : undefined;
  }

  /** The nearest prefix that stands for a namespace here, or '' if that is the default namespace. */
  lookupPrefix(namespaceUri: string): string | undefined {
    for (const [prefix, uri] of this.namespacesInScope) if (uri === namespaceUri) return prefix;
    return checkString(namespaceUri, 'A namespace') === XML_NAMESPACE ? 'xml' : undefined;
  }

  /**
   * Declares a prefix on it, or the default namespace for ''. No name changes its namespace:
   * descendants declare the old one again, and a clash with the element's own names throws.
   */
  declareNamespace(prefix: string, namespaceUri: string): void {
    checkBinding(checkString(prefix, 'A prefix'), namespaceUri);
    checkPrefixIsFree(this, prefix, namespaceUri);
    declare(this, prefix, namespaceUri);
  }

  /** Removes a declaration from it unless a name needs it, and returns whether it did. */
  removeNamespace(prefix: string): boolean {
    if (!this.namespaceDeclarations.has(checkString(prefix, 'A prefix'))) return false;
    release(this, prefix);
    return !this.namespaceDeclarations.has(prefix);
  }

  /** Validates it as if it were the root, against `schema` or else its document's DTD. */
  validate(schema?: Schema | readonly Schema[], options?: ValidateTreeOptions): Report {
    addressOf(this);
    return validateNode(this.owner, this, schema, options);
  }

  /** @internal */
  override summary(): string {
    const attributes = [...this.attributes].map(([name, value]) => ` ${name}=${excerpt(value)}`);
    const { firstChild, lastChild } = this;
    const shown = attributes.slice(0, 8).join('') + (attributes.length > 8 ? ' …' : '');
    const tag = printable(`<${this.name}${shown}${firstChild ? '' : '/'}>`);
    if (!firstChild) return tag;
    if (firstChild !== lastChild) return `${tag} ${this.children.length} children`;
    return `${tag} ${firstChild.isText ? excerpt(firstChild.text) : '1 child'}`;
  }
}
