// Reads one file of OASIS XML Catalogs 1.1 into a list of entries.
import { XmlResourceError } from '../base/errors.js';
import type { Source } from '../base/source.js';
import { resolveLocation } from '../base/url.js';
import { visitElements, type PlainElement } from '../engine/plain-elements.js';

const NAMESPACE = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

export interface Entry {
  /** The element's name, such as `rewriteSystem`. */
  readonly type: string;
  /** The identifier, prefix or suffix that it matches, normalised. */
  readonly key: string;
  /** The file, prefix or catalog that it leads to. */
  readonly target: string;
  /** It stands where `prefer` is `public`, so it counts even when there is a system identifier. */
  readonly prefersPublic: boolean;
}

/** The attributes that hold each entry's key and target. */
const ATTRIBUTES: ReadonlyMap<string, readonly [string, string]> = new Map([
  ['public', ['publicId', 'uri']],
  ['delegatePublic', ['publicIdStartString', 'catalog']],
  ['system', ['systemId', 'uri']],
  ['rewriteSystem', ['systemIdStartString', 'rewritePrefix']],
  ['systemSuffix', ['systemIdSuffix', 'uri']],
  ['delegateSystem', ['systemIdStartString', 'catalog']],
  ['uri', ['name', 'uri']],
  ['rewriteURI', ['uriStartString', 'rewritePrefix']],
  ['uriSuffix', ['uriSuffix', 'uri']],
  ['delegateURI', ['uriStartString', 'catalog']],
  ['nextCatalog', ['catalog', 'catalog']],
]);

export function normalizePublicId(id: string): string {
  return id.replace(/[ \t\r\n]+/g, ' ').trim();
}

/** Escapes what a URI cannot hold, so that both spellings match (section 6.3). */
export function normalizeUri(uri: string): string {
  return uri.toWellFormed().replace(/[^!-~]+|["<>\\^`{|}]/g, encodeURIComponent);
}

interface Scope {
  base: string;
  prefersPublic: boolean;
}

/** `undefined` for a foreign element, whose content is ignored with it. */
function scopeOf(
  { namespace, attributes }: PlainElement,
  outer: Scope | undefined,
): Scope | undefined {
  if (!outer || namespace !== NAMESPACE) return undefined;
  const base = attributes.get('xml:base');
  const prefer = attributes.get('prefer');
  return {
    base: base === undefined ? outer.base : resolveLocation(base, outer.base),
    prefersPublic: prefer === undefined ? outer.prefersPublic : prefer === 'public',
  };
}

/** @throws XmlSyntaxError if the file is not well-formed, and XmlResourceError if it is no catalog. */
export function readCatalog(source: Source, url: string): Entry[] {
  const entries: Entry[] = [];
  const scopes: (Scope | undefined)[] = [{ base: url, prefersPublic: true }];
  for (const element of visitElements(source, url)) {
    const { name: type, depth, attributes } = element;
    const scope = (scopes[depth + 1] = scopeOf(element, scopes[depth]));
    if (depth === 0 && (!scope || type !== 'catalog')) {
      throw new XmlResourceError(
        `"${url}" is not an XML catalog: its root must be <catalog xmlns="${NAMESPACE}">`,
      );
    }
    const [key, target] = (ATTRIBUTES.get(type) ?? []).map((name) => attributes.get(name));
    if (!scope || key === undefined || target === undefined) continue;
    entries.push({
      type,
      key: /public/i.test(type) ? normalizePublicId(key) : normalizeUri(key),
      target: resolveLocation(target, scope.base),
      prefersPublic: scope.prefersPublic,
    });
  }
  return entries;
}
