import { DISPOSE } from '../base/dispose.js';
import { XmlDisposedError, XmlXPathError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { checkName, checkString, checkText, findForbiddenCharacter, quote } from '../base/names.js';
import { acquireHeap } from '../engine/heap-pool.js';
import { checkSyntax, type Query, type XPathScalar } from '../engine/tree/xpath.js';
import { areSameBindings, type Bindings } from '../engine/xpath/programs.js';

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

/** Each name, with its colon if that makes it a prefix. A false find, in a literal, does no harm. */
const NAMES = /([A-Z_a-z\u00C0-\uFFFF][-.\w\u00B7-\uFFFF]*)(:(?!:))?/g;

/** The latest short expressions, which have been checked, with their prefixes. */
const seen = new Map<string, readonly string[]>();
const MOST_SEEN = 512;
const LONGEST_SEEN = 1024;

/** Checks the characters of an expression, and returns the prefixes that it uses. */
function prefixesOf(expression: string): readonly string[] {
  const known = seen.get(expression);
  if (known) return known;
  const offset = findForbiddenCharacter(checkString(expression, 'An XPath'));
  if (offset >= 0) throw new XmlXPathError('Invalid character', expression, offset);
  const prefixes = new Set<string>();
  if (expression.includes(':'))
    for (const [, prefix = '', colon] of expression.matchAll(NAMES))
      if (colon) prefixes.add(prefix);
  if (seen.size === MOST_SEEN) seen.clear();
  const list = [...prefixes];
  if (expression.length <= LONGEST_SEEN) seen.set(expression, list);
  return list;
}

function entriesOf<T>(table: Table<T> | undefined, option: string): [string, T][] {
  if (table === undefined) return [];
  if (typeof table !== 'object' || (table as unknown) === null)
    throw new TypeError(`The option ${option} must be an object or a Map`);
  return table instanceof Map
    ? [...(table as Map<string, T>)]
    : Object.entries<T>(table as Record<string, T>);
}

/** The namespaces that passed the checks last. A loop gives the same ones each time. */
let checked: Bindings = [];

function namespacesOf({ namespaces }: XPathOptions): Bindings {
  if (namespaces === undefined) return [];
  const given = entriesOf(namespaces, 'namespaces');
  if (areSameBindings(given, checked)) return checked;
  return (checked = given.map(([prefix, uri]) => [
    prefix && checkName(prefix),
    checkText(uri, 'A namespace'),
  ]));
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
  readonly expression: string;
  /** `undefined` once it is disposed. */
  #namespaces: Bindings | undefined;

  private constructor(expression: string, options: XPathOptions) {
    prefixesOf(expression);
    this.expression = expression;
    this.#namespaces = namespacesOf(options);
  }

  /** @throws XmlXPathError if the expression is faulty. */
  static compile(expression: string, options: Pick<XPathOptions, 'namespaces'> = {}): XPath {
    const xpath = new XPath(expression, options);
    checkSyntax(acquireHeap(), expression, xpath.namespaces);
    return xpath;
  }

  /** @internal */
  get namespaces(): Bindings {
    if (this.#namespaces) return this.#namespaces;
    throw new XmlDisposedError('This XPath was disposed');
  }

  toString(): string {
    return this.expression;
  }

  /** Ends its use. A second call does nothing. */
  dispose(): void {
    this.#namespaces = undefined;
  }

  [DISPOSE](): void {
    this.dispose();
  }
}

/**
 * @internal What `select` and its like were given, checked. The options may be getters that run any
 * code, so they are all read before `lookUp`, which gives what a prefix means at the context node.
 */
export function queryOf(
  xpath: string | XPath,
  options: XPathOptions,
  wantsFirst: boolean,
  lookUp: (prefix: string) => string | undefined,
): Query {
  const isCompiled = xpath instanceof XPath;
  const expression = isCompiled ? xpath.expression : xpath;
  const prefixes = prefixesOf(expression);
  let namespaces = namespacesOf(options);
  if (isCompiled)
    namespaces =
      namespaces.length > 0 ? [...new Map([...xpath.namespaces, ...namespaces])] : xpath.namespaces;
  const variables = options.variables === undefined ? undefined : variablesOf(options);
  const limits = options.limits && { ...options.limits };
  const inherited = prefixes.filter((prefix) => !namespaces.some(([bound]) => bound === prefix));
  if (inherited.length > 0)
    namespaces = [
      ...namespaces,
      ...inherited.map((prefix) => [prefix, lookUp(prefix) ?? ''] as const),
    ];
  return { expression, namespaces, variables, limits, wantsFirst };
}
