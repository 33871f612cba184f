import { DISPOSE } from '../base/dispose.js';
import { XmlError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { checkText, findForbiddenCharacter } from '../base/names.js';
import { addressOf } from '../engine/document-owner.js';
import { acquireHeap } from '../engine/heaps.js';
import type { Resident } from '../engine/resident.js';
import {
  evaluateFrom,
  residentXPath,
  XmlXPathError,
  type XPathScalar,
} from '../engine/tree/xpath.js';
import type { XmlElement } from './element.js';
import { checkName, checkString, quote } from './naming.js';
import type { XmlNamespace, XmlNode, XPathNode } from './types.js';
import { FoundView, type NodesView } from './view.js';

type Table<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

export interface XPathOptions {
  /**
   * From prefix to URI. The prefix '' gives the namespace of unprefixed element names. A prefix that
   * is not here means what it does at the context node, or for a document at its root.
   */
  namespaces?: Table<string> | undefined;
  /** The values of `$name`. They are data, and are never read as XPath. */
  variables?: Table<string | number | boolean> | undefined;
  limits?: Partial<Limits> | undefined;
}

/** The value of an XPath expression. */
export type XPathValue = string | number | boolean | NodesView<XPathNode>;

function checkExpression(given: unknown): string {
  const expression = checkString(given, 'An XPath');
  const offset = findForbiddenCharacter(expression);
  if (offset >= 0) throw new XmlXPathError('Invalid character', expression, offset);
  return expression;
}

function entriesOf<T>(table: Table<T> | undefined, option: string): [string, T][] {
  if (table === undefined) return [];
  if (typeof table !== 'object' || (table as unknown) === null)
    throw new TypeError(`The option ${option} must be an object or a Map`);
  return table instanceof Map
    ? [...(table as Map<string, T>)]
    : Object.entries<T>(table as Record<string, T>);
}

function namespacesOf({ namespaces }: XPathOptions): [string, string][] {
  return entriesOf(namespaces, 'namespaces').map(([prefix, uri]) => [
    prefix && checkName(prefix),
    checkText(uri, 'A namespace'),
  ]);
}

function variablesOf({ variables }: XPathOptions): [string, XPathScalar][] {
  return entriesOf(variables, 'variables').map(([name, value]) => {
    const isText = typeof value !== 'number' && typeof value !== 'boolean';
    if (isText && typeof value !== 'string')
      throw new TypeError(`The variable ${quote(name)} must be a string, a number or a boolean`);
    return [checkName(name), isText ? checkText(value, `The variable ${quote(name)}`) : value];
  });
}

/** A compiled XPath 1.0 expression, for `select`, `selectOne` and `evaluate` in any document. */
export class XPath implements Disposable {
  /** @internal */
  readonly resident: Resident;
  /** @internal */
  readonly namespaces: readonly [string, string][];
  readonly expression: string;

  private constructor(expression: string, options: XPathOptions) {
    this.expression = checkExpression(expression);
    this.namespaces = namespacesOf(options);
    this.resident = residentXPath(expression);
  }

  /** @throws XmlXPathError if the expression is faulty. */
  static compile(expression: string, options: Pick<XPathOptions, 'namespaces'> = {}): XPath {
    const xpath = new XPath(expression, options);
    xpath.resident.use(acquireHeap(), () => undefined);
    return xpath;
  }

  toString(): string {
    return this.expression;
  }

  /** Frees it at once. A second call does nothing. */
  dispose(): void {
    this.resident.dispose();
  }

  [DISPOSE](): void {
    this.dispose();
  }
}

/** Each name, with its colon if that makes it a prefix. A false find, in a literal, does no harm. */
const NAMES = /([A-Z_a-z\u00C0-\uFFFF][-.\w\u00B7-\uFFFF]*)(:(?!:))?/g;

function addInherited(namespaces: Map<string, string>, node: XmlNode, expression: string): void {
  for (const [, prefix = '', colon] of expression.matchAll(NAMES)) {
    if (!colon || namespaces.has(prefix)) continue;
    const holder = node.type === 'element' ? node : (node.parent ?? node);
    const scope = holder.type === 'document' ? holder.elements().first : holder;
    namespaces.set(prefix, (scope?.type === 'element' && scope.lookupNamespace(prefix)) || '');
  }
}

function namespaceNode(name: string, text: string, parent: unknown): XmlNamespace {
  return Object.freeze({ type: 'namespace', name, text, parent: parent as XmlElement });
}

export function evaluate(
  node: XmlNode,
  xpath: string | XPath,
  options: XPathOptions = {},
): XPathValue {
  const compiled = xpath instanceof XPath ? xpath : undefined;
  const expression = compiled?.expression ?? checkExpression(xpath);
  const namespaces = new Map([...(compiled?.namespaces ?? []), ...namespacesOf(options)]);
  const variables = variablesOf(options);
  // The options may be getters that run any code, so they are all read before the tree is.
  const limits = options.limits && { ...options.limits };
  addressOf(node);
  if (node.type === 'doctype' || (node.type === 'attribute' && !node.parent))
    throw new XmlError('XPath cannot start from a DOCTYPE or a detached attribute');
  if (expression.includes(':')) addInherited(namespaces, node, expression);
  const query = { expression, compiled: compiled?.resident, namespaces, variables, limits };
  const value = evaluateFrom(node, query, namespaceNode);
  return typeof value === 'object' ? new FoundView(node.owner, value as XPathNode[]) : value;
}

export function select(
  node: XmlNode,
  xpath: string | XPath,
  options?: XPathOptions,
): NodesView<XPathNode> {
  const value = evaluate(node, xpath, options);
  if (typeof value === 'object') return value;
  const reason = `Expected nodes but found a ${typeof value}, which evaluate returns,`;
  throw new XmlXPathError(reason, xpath.toString(), undefined);
}
