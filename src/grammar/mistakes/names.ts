/* The names that a schema allows, and how the document at hand would write them. */
import { XML_NAMESPACE } from '../../base/namespaces.js';
import type { Name, Reading } from '../events.js';
import { isCut, quote, series } from './prose.js';

/** A `Name` of the events is one too. */
export interface ExpandedName {
  /** '' for none. */
  readonly namespace: string;
  readonly localName: string;
}

/** Any name in `namespace`. Without that, any name that is not in one of the namespaces `except`. */
export interface Wildcard {
  readonly localName?: undefined;
  readonly namespace?: string;
  readonly except?: readonly string[];
}

export type Allowed = ExpandedName | Wildcard;

export type NameKind = 'element' | 'attribute';

export const isName = (allowed: Allowed): allowed is ExpandedName =>
  allowed.localName !== undefined;

/** Equal for equal names. Keys sort by local name, with wildcards last. */
export const keyOf = (allowed: Allowed): string =>
  isName(allowed)
    ? `${allowed.localName} ${allowed.namespace}`
    : `\uffff${allowed.namespace ?? `\uffff${allowed.except?.join(' ') ?? ''}`}`;

export const isSame = (a: ExpandedName, b: ExpandedName): boolean =>
  a.localName === b.localName && a.namespace === b.namespace;

/** Each once, in an order that does not depend on the kind of schema. */
export function inOrder(allowed: Iterable<Allowed>): Allowed[] {
  const byKey = new Map<string, Allowed>();
  for (const each of allowed) byKey.set(keyOf(each), each);
  return [...byKey.keys()].sort().map((key) => byKey.get(key) as Allowed);
}

export const prefixIn = ({ qualified }: Name): string =>
  qualified.slice(0, Math.max(0, qualified.indexOf(':')));

export const inNamespace = (namespace: string): string =>
  namespace ? `in the namespace ${quote(namespace)}` : 'in no namespace';

/** How many of a document's first names count as familiar. */
export const MOST_USED = 200;

/** Writes names with the prefixes that are in scope. */
export class Spelling {
  /** For a namespace that the document got wrong, what it has instead. */
  readonly standIns = new Map<string, string>();

  constructor(private readonly scope: Pick<Reading, 'namespaces' | 'names'>) {}

  /** With its colon. `undefined` if the document has no way to write that namespace here. */
  prefixOf(namespace: string, kind: NameKind): string | undefined {
    const { namespaces } = this.scope;
    if (namespace === (kind === 'element' ? (namespaces.get('') ?? '') : '')) return '';
    if (namespace === XML_NAMESPACE) return 'xml:';
    for (const [prefix, bound] of namespaces)
      if (prefix && bound === namespace) return `${prefix}:`;
    return undefined;
  }

  #written({ namespace, localName }: ExpandedName, kind: NameKind): string | undefined {
    const prefix =
      this.prefixOf(namespace, kind) ??
      this.prefixOf(this.standIns.get(namespace) ?? namespace, kind);
    return prefix === undefined ? undefined : prefix + localName;
  }

  /** For `Diagnostic.expected`: `name`, `p:name`, `{namespace}name`, `{namespace}*` or `*`. */
  listed(allowed: readonly Allowed[], kind: NameKind): string[] {
    const write = (each: Allowed): string => {
      if (isName(each)) return this.#written(each, kind) ?? `{${each.namespace}}${each.localName}`;
      return each.namespace === undefined ? '*' : `{${each.namespace}}*`;
    };
    return [...new Set(allowed.map(write))];
  }

  /** For a message. */
  phrase(allowed: Allowed, kind: NameKind): string {
    if (isName(allowed)) {
      const written = this.#written(allowed, kind);
      if (written !== undefined) return quote(written);
      return `${quote(allowed.localName)} (${inNamespace(allowed.namespace)})`;
    }
    if (allowed.namespace !== undefined) return `any ${kind} ${inNamespace(allowed.namespace)}`;
    return allowed.except?.length ? `an ${kind} of another namespace` : `any ${kind}`;
  }

  /**
   * `"a", "b" or "c"`. Names that can be written as they are come first. Where the list has to be
   * cut, those that the document already uses are the likeliest, and so come before all.
   */
  choice(allowed: readonly Allowed[], kind: NameKind): string {
    const names = kind === 'element' && isCut(allowed) ? this.scope.names : undefined;
    const used = new Set(names?.slice(0, MOST_USED).map(keyOf));
    const groups: [Allowed[], Allowed[], Allowed[]] = [[], [], []];
    for (const each of allowed) {
      const isPlain = isName(each) && this.#written(each, kind) !== undefined;
      groups[!isPlain ? 2 : used.has(keyOf(each)) ? 0 : 1].push(each);
    }
    return series(groups.flat(), 'or', (each) => this.phrase(each, kind));
  }
}
