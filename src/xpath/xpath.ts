import { DISPOSE } from '../base/dispose.js';
import type { Limits } from '../base/limits.js';
import { checkName, checkString, checkText, findForbiddenCharacter, quote } from '../base/names.js';
import { acquireHeap } from '../engine/heap-pool.js';
import type { Resident } from '../engine/resident.js';
import {
  residentXPath,
  XmlXPathError,
  type Query,
  type XPathScalar,
} from '../engine/tree/xpath.js';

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

/** @internal What `select` and its like were given, checked. It reads the options, and not the tree. */
export function queryOf(
  xpath: string | XPath,
  options: XPathOptions = {},
): Query & { namespaces: Map<string, string> } {
  const compiled = xpath instanceof XPath ? xpath : undefined;
  return {
    expression: compiled?.expression ?? checkExpression(xpath),
    compiled: compiled?.resident,
    namespaces: new Map([...(compiled?.namespaces ?? []), ...namespacesOf(options)]),
    variables: variablesOf(options),
    limits: options.limits && { ...options.limits },
  };
}

/** @internal Gives each prefix of `expression` that `namespaces` lacks the meaning that `lookUp` finds. */
export function addInherited(
  namespaces: Map<string, string>,
  expression: string,
  lookUp: (prefix: string) => string | undefined,
): void {
  for (const [, prefix = '', colon] of expression.matchAll(NAMES))
    if (colon && !namespaces.has(prefix)) namespaces.set(prefix, lookUp(prefix) ?? '');
}
