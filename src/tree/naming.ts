// Checks the names that users give, and works out their namespaces.
import { XmlError } from '../base/errors.js';
import {
  checkBinding,
  checkName,
  checkString,
  checkText,
  isName,
  isQName,
  quote,
  splitName,
} from '../base/names.js';
import { XML_NAMESPACE } from '../base/namespaces.js';
import type { DocumentOwner, NodeHandle } from '../engine/document-owner.js';
import { attributeNodes, type ResolvedName } from '../engine/tree/attributes.js';
import { ANY_ELEMENT, type ElementTest } from '../engine/tree/cursor.js';
import { lookUp } from '../engine/tree/namespaces.js';
import { isHtml } from '../engine/tree/prolog.js';
import { namespaceUriOf, prefixOf, qualifiedNameOf } from '../engine/tree/read.js';

/**
 * Picks elements. A string is a qualified name as it is written (`'svg:rect'`), or a namespace and
 * local name (`'{http://www.w3.org/2000/svg}rect'`), where `*` stands for any and `{}` for no
 * namespace. In an object, what is left out matches anything, and `''` is no namespace.
 */
export type NameTest =
  string | { readonly namespaceUri?: string | undefined; readonly localName?: string | undefined };

export function elementTest(given: NameTest | undefined): ElementTest {
  if (given === undefined || given === '*') return ANY_ELEMENT;
  if (typeof given === 'string') {
    if (!given.startsWith('{'))
      return { name: given, localName: undefined, namespaceUri: undefined };
    const end = given.lastIndexOf('}');
    if (end < 0) throw new XmlError(`The name ${quote(given)} lacks its "}"`);
    const [namespaceUri, localName] = [given.slice(1, end), given.slice(end + 1)].map((part) =>
      part === '*' ? undefined : part,
    );
    return { name: undefined, localName, namespaceUri };
  }
  const { localName, namespaceUri } = Object(given) as Exclude<NameTest, string>;
  // An object with neither would match, and so erase, every element.
  checkString(localName ?? namespaceUri, 'A name, or its localName or namespaceUri,');
  checkString(namespaceUri ?? '', 'A namespaceUri');
  return { name: undefined, localName, namespaceUri };
}

/** One element cannot use a prefix for two namespaces. `renamed` is about to lose its name. */
export function checkPrefixIsFree(
  element: NodeHandle,
  prefix: string,
  uri: string,
  renamed?: NodeHandle,
): void {
  if ((lookUp(element, prefix) ?? '') === uri) return;
  const user = (prefix === '' ? [element] : [element, ...attributeNodes(element)]).find(
    (node) => node !== renamed && (prefixOf(node) ?? '') === prefix,
  );
  if (!user) return;
  throw new XmlError(
    `Declaring ${prefix ? `xmlns:${prefix}` : 'xmlns'}=${quote(uri)} would move ${quote(qualifiedNameOf(user))} out of ` +
      `${namespaceUriOf(user) ?? 'no namespace'}: to give an element a namespace, use rename or createElementNS`,
  );
}

/** A qualified name in a given namespace, which is '' for none. */
export function nameIn(given: unknown, uri: string): ResolvedName {
  const [prefix, localName] = splitName(checkName(given, isQName));
  checkBinding(prefix ?? '', uri);
  return { prefix, localName, uri };
}

/**
 * A qualified name as a parser would read it at the element `scope`. Unless it `takesDefault`, it is
 * in no namespace when it has no prefix. HTML has no namespaces.
 */
export function nameAt(
  owner: DocumentOwner,
  scope: NodeHandle | undefined,
  given: unknown,
  takesDefault: boolean,
): ResolvedName {
  if (isHtml(owner)) return { prefix: undefined, localName: checkName(given, isName), uri: '' };
  const [prefix, localName] = splitName(checkName(given, isQName));
  if (prefix === undefined)
    return { prefix, localName, uri: (takesDefault && scope && lookUp(scope, '')) || '' };
  const uri = prefix === 'xml' ? XML_NAMESPACE : scope && lookUp(scope, prefix);
  if (uri !== undefined) return { prefix, localName, uri };
  throw new XmlError(
    `The prefix ${quote(prefix)} is not declared here: call declareNamespace first, or give the namespace to createElementNS, rename or setNS`,
  );
}

/** {@link nameAt} for an attribute. HTML allows names such as `@click` and `[value]`. */
export function attributeNameAt(element: NodeHandle, name: string): ResolvedName {
  return isHtml(element.owner) && /^[^\s"'/<=>]+$/.test(checkText(name, 'A name'))
    ? { prefix: undefined, localName: name, uri: '' }
    : nameAt(element.owner, element, name, false);
}
