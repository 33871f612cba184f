// Reads the elements of XInclude 1.0 (section 3), and the base against which they resolve.
import type { ResourceRequest } from '../base/source.js';
import { isUrl, relativeLocation, resolveLocation } from '../base/url.js';
import type { Place } from '../base/diagnostic.js';
import { outermostIn, XINCLUDE_CODES as CODES } from '../engine/xinclude.js';
import type { Element, Node, Parent } from './tree.js';

/** The second is that of a draft, which libxml2 also takes. */
const NAMESPACES = ['http://www.w3.org/2001/XInclude', 'http://www.w3.org/2003/XInclude'];

/** What stops one inclusion. The others go on, so that a report lists every fault. */
export class Fault extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly kind: 'resource' | 'other' = 'other',
    /** The file that could not be read. */
    readonly resource?: ResourceRequest,
  ) {
    super(message);
  }
}

export function isXInclude(node: Node): node is Element {
  return node.type === 'element' && NAMESPACES.includes(node.namespaceUri ?? '');
}

export function outermost(top: Parent): Element[] {
  return (outermostIn(top) as Node[]).filter((node) => node.type === 'element');
}

export function placeOf({ url, line, column, path }: Element, resource?: ResourceRequest): Place {
  return { url, line, column, path, resource };
}

export interface Include {
  /** Resolved. `undefined` stands for the document itself. */
  readonly url: string | undefined;
  readonly isText: boolean;
  readonly pointer: string | undefined;
  readonly encoding: string | undefined;
  readonly fallback: Element | undefined;
}

export function readInclude(element: Element, base: string | undefined): Include {
  const { name, localName, attributes } = element;
  if (localName !== 'include')
    throw new Fault(CODES.strayFallback, `${name} is not the child of an include`);
  const [href = '', parse = 'xml', pointer, encoding] = [
    'href',
    'parse',
    'xpointer',
    'encoding',
  ].map((each) => attributes.get(each));
  const [fallback, ...others] = [...element.elements()].filter(isXInclude);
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
    url: href === '' ? undefined : resolveLocation(href, base),
    isText,
    pointer,
    encoding,
    fallback,
  };
}

/** The base URIs of XML Base, each worked out once. */
export class Bases {
  readonly #known = new Map<Parent, string | undefined>();

  of(node: Parent): string | undefined {
    const unknown: Element[] = [];
    let at: Parent | undefined = node;
    for (; at?.type === 'element' && !this.#known.has(at); at = at.parent) unknown.push(at);
    let base = at?.type === 'element' ? this.#known.get(at) : node.document.url;
    for (const element of unknown.reverse()) {
      const stated = element.attributes.get('xml:base');
      const { url } = element;
      // An element from an external entity starts from that entity's file. One that was included
      // has had its xml:base set from its parent's, or needed none.
      if (stated !== undefined) base = resolveLocation(stated, base);
      else if (url !== undefined && url !== element.parent?.url) base = url;
      this.#known.set(element, base);
    }
    return base;
  }
}

/**
 * Keeps relative references in `copy` meaning what they did. As in libxml2, an element from the same
 * folder gets no xml:base, which many DTDs do not declare.
 */
export function fixBase(
  copy: Element,
  was: string | undefined,
  parentBase: string | undefined,
): void {
  const relative = was === undefined || was === parentBase ? '' : relativeLocation(was, parentBase);
  if (relative.includes('/') || isUrl(relative)) copy.attributes.set('xml:base', relative);
  else copy.attributes.delete('xml:base');
}
