import { isNCName } from '../base/names.js';
import type { DocumentOwner, NodeHandle } from '../engine/document-owner.js';
import { basesOf, canonicalText, isCanonicalMode } from '../engine/output/canonical.js';
import { checkOptions, flag } from './options.js';

export interface CanonicalOptions {
  /** Canonical XML 1.0 (the default) or 1.1, or Exclusive XML Canonicalization. */
  mode?: '1.0' | '1.1' | 'exclusive' | undefined;
  /** Keeps comments. Default: `false`. */
  comments?: boolean | undefined;
  /**
   * In exclusive mode, the prefixes that are declared even where nothing uses them. `#default`
   * stands for the default namespace.
   */
  inclusivePrefixes?: readonly string[] | undefined;
}

/** Scheme, authority, path and query, each with its punctuation (RFC 3986, appendix B). */
const URI = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?/;

/** Unlike RFC 3986, keeps the `..` at the start of a relative path, and drops empty segments. */
function withoutDots(path: string): string {
  const root = path.startsWith('/') ? '/' : '';
  const kept: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..' && (root || (kept.at(-1) ?? '..') !== '..')) kept.pop();
    else if (segment !== '' && segment !== '.') kept.push(segment);
  }
  return root + kept.join('/') + (kept.length > 0 && /(?:^|\/)\.{0,2}$/.test(path) ? '/' : '');
}

/** The join-URI-References function of Canonical XML 1.1, whose base may itself be relative. */
function joinBases(base: string, reference: string): string {
  const [, baseScheme = '', baseAuthority = '', basePath = '', baseQuery] = URI.exec(base) ?? [];
  const [, scheme, authority, path = '', query] = URI.exec(reference) ?? [];
  if (scheme !== undefined || authority !== undefined)
    return (scheme ?? baseScheme) + (authority ?? '') + withoutDots(path) + (query ?? '');
  if (path === '') return baseScheme + baseAuthority + basePath + (query ?? baseQuery ?? '');
  const folder = /(?:^|\/)\.\.$/.test(basePath)
    ? `${basePath}/`
    : basePath.slice(0, basePath.lastIndexOf('/') + 1) || (baseAuthority && '/');
  const merged = path.startsWith('/') ? path : folder + path;
  return baseScheme + baseAuthority + withoutDots(merged) + (query ?? '');
}

function checkPrefixes(prefixes: unknown): string[] {
  const isPrefix = (prefix: unknown): prefix is string =>
    typeof prefix === 'string' && (prefix === '#default' || prefix === '' || isNCName(prefix));
  if (!Array.isArray(prefixes) || !prefixes.every(isPrefix))
    throw new TypeError('The option inclusivePrefixes must be an array of prefixes and "#default"');
  return prefixes.map((prefix) => (prefix === '#default' ? '' : prefix));
}

/** @internal The canonical form of a node, or of the document for `undefined`. */
export function canonicalize(
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  options: CanonicalOptions = {},
): string {
  const { mode = '1.0', comments, inclusivePrefixes = [], ...others } = checkOptions(options);
  // A misspelt option would give bytes that look right and fail a signature.
  for (const name of Object.keys(others)) {
    throw new TypeError(
      `${name} is not an option of canonicalize: choose from mode, comments, inclusivePrefixes`,
    );
  }
  if (!isCanonicalMode(mode))
    throw new TypeError('The option mode must be "1.0", "1.1" or "exclusive"');
  const prefixes = checkPrefixes(inclusivePrefixes);
  if (prefixes.length > 0 && mode !== 'exclusive')
    throw new TypeError('The option inclusivePrefixes needs the mode "exclusive"');
  const bases = handle && mode === '1.1' ? basesOf(handle) : [];
  return canonicalText(owner, handle, {
    mode,
    comments: flag(comments, 'comments') ?? false,
    inclusivePrefixes: prefixes,
    base:
      bases.length > 1 ? bases.reduceRight((inner, outer) => joinBases(outer, inner)) : undefined,
  });
}
