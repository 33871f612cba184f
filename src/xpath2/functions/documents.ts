// The functions on URIs, and those that read other documents.
import { isUrl, resolveLocation } from '../../base/url.js';
import { isUriReference } from '../../datatypes/index.js';
import type { Context } from '../context.js';
import { fail, quoted } from '../error.js';
import { lineage, NODE, type XNode } from '../nodes/node.js';
import { anyUri, type TypedText } from '../values/items.js';
import {
  CONTEXT,
  define,
  NODE_OR_NONE,
  ONE_STRING,
  optional,
  orElse,
  SCOPE,
  STRING_OR_NONE,
  type Library,
  type Parameter,
} from './define.js';

const URI_PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#[^]*)?$/;

function withoutDots(path: string): string {
  const kept: string[] = [];
  const segments = path.split('/');
  for (const segment of segments) {
    const last = kept.at(-1);
    const canRise = last !== undefined && last !== '..' && (last !== '' || kept.length > 1);
    if (segment === '..' && canRise) kept.pop();
    else if (segment !== '.' && (segment !== '..' || !path.startsWith('/'))) kept.push(segment);
  }
  return kept.join('/') + (/^\.\.?$/.test(segments.at(-1) ?? '') ? '/' : '');
}

/** By RFC 3986, which unlike `URL` leaves the spelling alone. The base may be a path. */
function resolveUri(reference: string, base: string): string {
  const [, scheme, authority, path = '', query, fragment = ''] = URI_PARTS.exec(reference) ?? [];
  if (scheme !== undefined) return reference;
  const [, baseScheme = '', baseAuthority = '', basePath = '', baseQuery] =
    URI_PARTS.exec(base) ?? [];
  if (authority === undefined && path === '')
    return baseScheme + baseAuthority + basePath + (query ?? baseQuery ?? '') + fragment;
  const folder = basePath.slice(0, basePath.lastIndexOf('/') + 1) || (baseAuthority && '/');
  const whole = authority !== undefined || path.startsWith('/') ? path : folder + path;
  return baseScheme + (authority ?? baseAuthority) + withoutDots(whole) + (query ?? '') + fragment;
}

export function baseUriOf(node: XNode): string | undefined {
  let base = node.tree.url;
  let file = base;
  for (const each of lineage(node)) {
    if (each.kind !== NODE.element) continue;
    // An external entity begins anew. XInclude has noted its parts in xml:base.
    const own = each.xmlAttribute('base');
    if (own !== undefined) base = resolveUri(own, base ?? '');
    else if (each.url !== file) base = each.url;
    file = each.url;
  }
  return node.kind === NODE.namespace ? undefined : base;
}

const uriOrNone = (text: string | undefined): TypedText | undefined =>
  text === undefined ? text : anyUri(text);

/** Notes a location that is spelt out, so that the file can be read along with the schema. */
export function locating<Value>(parameter: Parameter<Value>): Parameter<Value> {
  return {
    ...parameter,
    read(argument, scope, who) {
      const { literal } = argument;
      if (typeof literal === 'string')
        scope.program.namedDocuments.add(resolveLocation(literal, scope.baseUri));
      return parameter.read(argument, scope, who);
    },
  };
}

export function readDocument(reference: string, base: string | undefined, context: Context): XNode {
  const url = resolveLocation(reference, base);
  const found = context.document(url);
  return typeof found === 'string' ? fail('FODC0002', `Could not read "${url}": ${found}`) : found;
}

const LOCATION = locating(STRING_OR_NONE);

export const DOCUMENT_FUNCTIONS: Library = {
  'static-base-uri': define('any', [SCOPE], ({ baseUri }) => uriOrNone(baseUri)),
  'base-uri': define('any', [orElse(NODE_OR_NONE)], (node) => node && uriOrNone(baseUriOf(node))),
  'document-uri': define('any', [NODE_OR_NONE], (node) =>
    node?.kind === NODE.document ? uriOrNone(node.tree.url) : undefined,
  ),
  'resolve-uri': define(
    'any',
    [STRING_OR_NONE, optional(ONE_STRING), SCOPE],
    (reference, given, { baseUri }) => {
      if (reference === undefined) return undefined;
      const malformed = [reference, given ?? ''].find((each) => !isUriReference(each));
      if (malformed !== undefined) fail('FORG0002', `${quoted(malformed)} is not a URI`);
      const base =
        given ?? baseUri ?? (isUrl(reference) ? '' : fail('FONS0005', 'There is no base URI'));
      return anyUri(resolveUri(reference, base));
    },
  ),
  doc: define('nodes', [LOCATION, SCOPE, CONTEXT], (reference, { baseUri }, context) =>
    reference === undefined ? undefined : readDocument(reference, baseUri, context),
  ),
  'doc-available': define(
    'boolean',
    [LOCATION, SCOPE, CONTEXT],
    (reference, { baseUri }, context) =>
      reference !== undefined &&
      typeof context.document(resolveLocation(reference, baseUri)) !== 'string',
  ),
  collection: define('nodes', [optional(STRING_OR_NONE)], () =>
    fail('FODC0002', 'There are no collections'),
  ),
};
