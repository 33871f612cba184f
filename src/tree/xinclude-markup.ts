// Reads the elements of XInclude 1.0 (section 3), and the base against which they resolve.
import { isUrl, relativeLocation, resolveLocation } from '../base/url.js';
import type { Place } from '../engine/finding.js';
import { XINCLUDE_CODES as CODES } from '../engine/xinclude.js';
import type { XmlElement } from './element.js';
import type { XmlNode, XmlParent } from './types.js';

/** The second is that of a draft, which libxml2 also takes. */
const NAMESPACES = ['http://www.w3.org/2001/XInclude', 'http://www.w3.org/2003/XInclude'];

/** What stops one inclusion. The others go on, so that a report lists every fault. */
export class Fault extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly kind: 'resource' | 'other' = 'other',
  ) {
    super(message);
  }
}

export function isXInclude(node: XmlNode): node is XmlElement {
  return node.type === 'element' && NAMESPACES.includes(node.namespaceUri ?? '');
}

/** The XInclude elements under `top` that are not inside another one, in document order. */
export function outermost(top: XmlParent): XmlElement[] {
  const found = top.select('descendant::i:* | descendant::old:*', {
    namespaces: { i: NAMESPACES[0] ?? '', old: NAMESPACES[1] ?? '' },
    limits: { xpathSteps: Infinity },
  });
  const kept: XmlElement[] = [];
  for (const element of found as Iterable<XmlElement>) {
    const last = kept.at(-1);
    if (!last || last.isEmpty || element.depthFrom(last) === undefined) kept.push(element);
  }
  return kept;
}

export function placeOf({ url, line, column, path }: XmlElement): Place {
  return { url, line, column, path };
}

export interface Include {
  /** Resolved. `undefined` stands for the document itself. */
  readonly url: string | undefined;
  readonly isText: boolean;
  readonly pointer: string | undefined;
  readonly encoding: string | undefined;
  readonly fallback: XmlElement | undefined;
}

export function readInclude(element: XmlElement): Include {
  const { name, localName, attributes } = element;
  if (localName !== 'include')
    throw new Fault(CODES.strayFallback, `${name} is not the child of an include`);
  const [href = '', parse = 'xml', pointer, encoding] = [
    'href',
    'parse',
    'xpointer',
    'encoding',
  ].map((each) => attributes.get(each));
  const [fallback, ...others] = element.elements().filter(isXInclude);
  if (others.length > 0 || (fallback && fallback.localName !== 'fallback')) {
    throw new Fault(CODES.children, `${name} may hold one fallback, and no other XInclude element`);
  }
  if (parse !== 'xml' && parse !== 'text')
    throw new Fault(CODES.parseValue, `parse must be "xml" or "text", not "${parse}"`);
  if (href.includes('#'))
    throw new Fault(CODES.fragment, `href="${href}" has a fragment: use the attribute xpointer`);
  const isText = parse === 'text';
  if (isText && pointer !== undefined)
    throw new Fault(CODES.parseValue, 'xpointer cannot be used with parse="text"');
  if (href === '' && pointer === undefined)
    throw new Fault(CODES.noHref, `${name} needs an href or an xpointer`);
  return {
    url: href === '' ? undefined : resolveLocation(href, baseOf(element)),
    isText,
    pointer,
    encoding,
    fallback,
  };
}

/** The base URI of XML Base. An element from an external entity starts from that entity's file. */
export function baseOf(node: XmlParent): string | undefined {
  const stated: string[] = [];
  let start = node.document.url;
  for (let at: XmlParent | undefined = node; at?.type === 'element'; at = at.parent) {
    const base = at.attributes.get('xml:base');
    if (base !== undefined) stated.push(base);
    // One that was included has had its xml:base set from its parent's, or needed none.
    if (
      base === undefined &&
      at.url !== undefined &&
      at.url !== at.parent?.url &&
      stated.length === 0
    ) {
      start = at.url;
      break;
    }
  }
  return stated.reduceRight<string | undefined>((base, next) => resolveLocation(next, base), start);
}

/**
 * Keeps relative references in `copy` meaning what they did. As in libxml2, an element from the same
 * folder gets no xml:base, which many DTDs do not declare.
 */
export function fixBase(
  copy: XmlElement,
  was: string | undefined,
  parentBase: string | undefined,
): void {
  const relative = was === undefined ? '' : relativeLocation(was, parentBase);
  if (relative.includes('/') || isUrl(relative)) copy.attributes.set('xml:base', relative);
  else copy.attributes.delete('xml:base');
}
