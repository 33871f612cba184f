// Reads one file of OASIS XML Catalogs 1.1 into a list of entries.
import { XmlResourceError } from '../base/errors.js';
import { XML_NAMESPACE } from '../base/namespaces.js';
import type { Source } from '../base/source.js';
import { escapeUri, isUrl, resolveLocation } from '../base/url.js';
import { Job } from '../engine/job.js';
import { readPlainXml } from '../engine/plain-xml.js';
import type { PlainElement } from '../grammar/plain-xml.js';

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

/** Section 6.3. A URL also loses its dot segments, as it does in the reference that it is to match. */
export function normalizeUri(uri: string): string {
  return escapeUri(isUrl(uri) ? resolveLocation(uri, undefined) : uri);
}

interface Scope {
  base: string;
  prefersPublic: boolean;
}

function scopeOf(element: PlainElement, outer: Scope): Scope {
  const base = element.attribute('base', XML_NAMESPACE);
  const prefer = element.attribute('prefer');
  return {
    base: base === undefined ? outer.base : resolveLocation(base, outer.base),
    prefersPublic: prefer === undefined ? outer.prefersPublic : prefer === 'public',
  };
}

/** A foreign element is ignored with its content. */
function entriesIn(element: PlainElement, outer: Scope): Entry[] {
  const { namespace, localName: type } = element.name;
  if (namespace !== NAMESPACE) return [];
  const scope = scopeOf(element, outer);
  const inner = element.children.flatMap((child) => entriesIn(child, scope));
  const [key, target] = (ATTRIBUTES.get(type) ?? []).map((name) => element.attribute(name));
  if (key === undefined || target === undefined) return inner;
  const entry = {
    type,
    key: /public/i.test(type) ? normalizePublicId(key) : normalizeUri(key),
    target: resolveLocation(target, scope.base),
    prefersPublic: scope.prefersPublic,
  };
  return [entry, ...inner];
}

/** @throws XmlSyntaxError if the file is not well-formed, and XmlResourceError if it is no catalog. */
export function readCatalog(content: Source, url: string): Entry[] {
  const job = new Job({ url });
  const root = readPlainXml(job, { content, url });
  job.findings.throwIfStopped();
  if (root?.name.namespace !== NAMESPACE || root.name.localName !== 'catalog') {
    throw new XmlResourceError(
      `"${url}" is not an XML catalog: its root must be <catalog xmlns="${NAMESPACE}">`,
    );
  }
  return entriesIn(root, { base: url, prefersPublic: true });
}
