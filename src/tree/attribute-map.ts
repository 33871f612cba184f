import { XmlError } from '../base/errors.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../base/namespaces.js';
import { checkName, checkString, checkValue, isQName, quote, splitName } from '../base/names.js';
import { addressOf } from '../engine/document-owner.js';
import {
  addAttributes,
  addPlainAttribute,
  attributeCount,
  attributeDefault,
  attributeEntries,
  attributeNodes,
  attributeValue,
  eraseAttributes,
  findAttribute,
  hasAttributeDeclarations,
  type ResolvedName,
} from '../engine/tree/attributes.js';
import { isHtml } from '../engine/tree/prolog.js';
import type { XmlAttribute } from './attribute.js';
import type { XmlElement } from './element.js';
import { INSPECT, type Inspect } from './inspect.js';
import { attributeNameAt, checkPrefixIsFree, nameIn } from './naming.js';

const DECLARATION = /^xmlns(?::(?=.)|$)/;

/** The prefixes that stand for a namespace at `element`. An attribute cannot use the default one. */
function prefixesOf(element: XmlElement, uri: string): string[] {
  if (uri === XML_NAMESPACE) return ['xml'];
  return [...element.namespacesInScope].flatMap(([prefix, bound]) =>
    prefix !== '' && bound === uri ? [prefix] : [],
  );
}

function unusedPrefix(element: XmlElement): string {
  const taken = element.namespacesInScope;
  let number = 1;
  while (taken.has(`ns${number}`)) number++;
  return `ns${number}`;
}

/**
 * The attributes of an element, in order, as a map from qualified name to value. The methods that
 * end in NS go by namespace, which is '' or `undefined` for none, and local name. A default that the
 * DTD gives an absent attribute counts for `get` and `has`. Namespace declarations are not in it.
 */
export class XmlAttributes implements Iterable<[string, string]> {
  readonly #element: XmlElement;

  /** @internal */
  constructor(element: XmlElement) {
    addressOf(element);
    this.#element = element;
  }

  get size(): number {
    return attributeCount(this.#element);
  }

  get(name: string): string | undefined;
  /** Gives `fallback` for an attribute that is absent and has no default. */
  get<T>(name: string, fallback: T): string | T;
  get(name: string, fallback?: unknown): unknown {
    const value = attributeValue(this.#element, checkString(name, 'A name'));
    return value ?? this.#defaultOf(name) ?? fallback;
  }

  getNS(namespaceUri: string | undefined, localName: string): string | undefined;
  getNS<T>(namespaceUri: string | undefined, localName: string, fallback: T): string | T;
  getNS(namespaceUri: string | undefined, localName: string, fallback?: unknown): unknown {
    const element = this.#element;
    const uri = checkString(namespaceUri ?? '', 'A namespace');
    let value = attributeValue(element, checkString(localName, 'A name'), uri);
    if (value === undefined && hasAttributeDeclarations(element) && !localName.includes(':')) {
      for (const prefix of uri === '' ? [''] : prefixesOf(element, uri))
        value ??= this.#defaultOf(prefix === '' ? localName : `${prefix}:${localName}`);
    }
    return value ?? fallback;
  }

  #defaultOf(name: string): string | undefined {
    const element = this.#element;
    if (!hasAttributeDeclarations(element) || !isQName(name) || DECLARATION.test(name))
      return undefined;
    return attributeDefault(element, ...splitName(name));
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  hasNS(namespaceUri: string | undefined, localName: string): boolean {
    return this.getNS(namespaceUri, localName) !== undefined;
  }

  /**
   * Sets an attribute to a literal value. Its prefix must be declared. Setting `xmlns` or `xmlns:p`
   * is `declareNamespace`.
   */
  set(name: string, value: string): this {
    const element = this.#element;
    if (name !== 'xmlns' && addPlainAttribute(element, name, value)) return this;
    const existing = this.node(name);
    if (existing) existing.text = value;
    else if (this.#isDeclaration(name)) element.declareNamespace(name.slice(6), value);
    else this.#put(attributeNameAt(element, name), checkValue(value));
    return this;
  }

  /** A new attribute's prefix is declared if need be. When `name` has none, one is found or made. */
  setNS(namespaceUri: string | undefined, name: string, value: string): this {
    const element = this.#element;
    const uri = checkString(namespaceUri ?? '', 'A namespace');
    const [given, localName] = splitName(checkName(name, isQName));
    if (this.#isDeclaration(name) ? uri === XMLNS_NAMESPACE : uri === '' && given === undefined)
      return this.set(name, value);
    if (name === 'xmlns') throw new XmlError('To declare a namespace, use declareNamespace');
    const prefix = given ?? prefixesOf(element, uri)[0] ?? unusedPrefix(element);
    this.#put(nameIn(`${prefix}:${localName}`, uri), checkValue(value));
    return this;
  }

  #isDeclaration(name: string): boolean {
    return DECLARATION.test(name) && !isHtml(this.#element.owner);
  }

  /** Two prefixes may stand for one namespace, so the attribute may be there under another name. */
  #put(name: ResolvedName, value: string): void {
    const element = this.#element;
    if (name.prefix !== undefined) {
      const existing = this.nodeNS(name.uri, name.localName);
      if (existing) {
        existing.text = value;
        return;
      }
      checkPrefixIsFree(element, name.prefix, name.uri);
    }
    addAttributes(element, [[name, value]]);
  }

  /** Returns whether there was one. */
  delete(name: string): boolean {
    return this.#erase(this.node(name));
  }

  deleteNS(namespaceUri: string | undefined, localName: string): boolean {
    return this.#erase(this.nodeNS(namespaceUri, localName));
  }

  #erase(attribute: XmlAttribute | undefined): boolean {
    if (attribute) eraseAttributes(this.#element, [attribute]);
    return attribute !== undefined;
  }

  clear(): void {
    eraseAttributes(this.#element, this.nodes());
  }

  /** Replaces all the attributes. If one of the new ones is refused, nothing changes. */
  replaceAll(
    attributes: Iterable<readonly [string, string]> | Readonly<Record<string, string>>,
  ): void {
    const element = this.#element;
    if (typeof attributes !== 'object' || (attributes as unknown) === null)
      throw new TypeError('The attributes must be an object, or an iterable of pairs');
    // Reading them may run any code, so it is over before the first name is resolved.
    const pairs = (
      Symbol.iterator in attributes ? [...attributes] : Object.entries(attributes)
    ).map(([name, value]) => [checkString(name, 'A name'), checkValue(value)] as const);
    addressOf(element);
    const seen = new Set<string>();
    const resolved = pairs.map(([name, value]) => {
      if (this.#isDeclaration(name))
        throw new XmlError('To declare a namespace, use declareNamespace');
      const parts = attributeNameAt(element, name);
      const key = `${parts.localName} ${parts.uri}`;
      if (seen.has(key)) throw new XmlError(`The attribute ${quote(name)} is given twice`);
      seen.add(key);
      return [parts, value] as const;
    });
    const old = this.nodes();
    try {
      addAttributes(element, resolved);
    } catch (error) {
      eraseAttributes(element, this.nodes().slice(old.length));
      throw error;
    }
    eraseAttributes(element, old);
  }

  /** An attribute as a node. */
  node(name: string): XmlAttribute | undefined {
    return this.#find(name);
  }

  #find(name: string, uri?: string): XmlAttribute | undefined {
    return findAttribute(this.#element, checkString(name, 'A name'), uri) as
      XmlAttribute | undefined;
  }

  nodeNS(namespaceUri: string | undefined, localName: string): XmlAttribute | undefined {
    const uri = checkString(namespaceUri ?? '', 'A namespace');
    return this.#find(localName, uri);
  }

  /** All of them as nodes, which also tell their namespaces. */
  nodes(): XmlAttribute[] {
    return attributeNodes(this.#element) as unknown[] as XmlAttribute[];
  }

  /** Iterates over the attributes as they are now, so they may be changed on the way. */
  [Symbol.iterator](): IterableIterator<[string, string]> {
    return attributeEntries(this.#element).values();
  }

  entries(): IterableIterator<[string, string]> {
    return this[Symbol.iterator]();
  }

  keys(): IterableIterator<string> {
    return Array.from(this, ([name]) => name).values();
  }

  values(): IterableIterator<string> {
    return Array.from(this, ([, value]) => value).values();
  }

  forEach(visit: (value: string, name: string, attributes: this) => void): void {
    for (const [name, value] of this) visit(value, name, this);
  }

  /** @internal */
  [INSPECT](_depth: number, options: unknown, inspect: Inspect): string {
    if (this.#element.isDisposed) return 'XmlAttributes (disposed)';
    return `XmlAttributes ${inspect(Object.fromEntries(this), options)}`;
  }
}
