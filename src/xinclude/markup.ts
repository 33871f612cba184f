// Reads the elements of XInclude 1.0 (section 3).
import type { ResourceRequest } from '../base/source.js';
import { percentDecode, resolveLocation } from '../base/url.js';
import type { Place } from '../base/diagnostic.js';
import { outermostIn, XINCLUDE_CODES as CODES } from '../engine/xinclude/nodes.js';
import type { ExpansionSettings } from './settings.js';
import type { Child, Element, Node, Parent } from './tree.js';

/** The second is that of a draft, which libxml2 also takes. */
export const XINCLUDE_NAMESPACES = [
  'http://www.w3.org/2001/XInclude',
  'http://www.w3.org/2003/XInclude',
];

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

/** The resource cannot be had, for whatever reason, which a fallback makes up for (section 4.4). */
export class ResourceError extends Fault {}

/** It simply is not there. That is what fallbacks are for, so using one needs no warning. */
export class Absent extends ResourceError {}

function isXInclude({ namespaceUri = '' }: Element): boolean {
  return XINCLUDE_NAMESPACES.includes(namespaceUri);
}

function isInclude(element: Element): boolean {
  return element.localName === 'include' && isXInclude(element);
}

/** Whether it is one of the elements that {@link outermost} finds. */
export function isDirective(element: Element): boolean {
  return isXInclude(element) && ['include', 'fallback'].includes(element.localName);
}

export function outermost(top: Parent): Element[] {
  return (outermostIn(top) as Node[]).filter((node) => node.type === 'element');
}

export function placeOf({ url, line, column, path }: Element, resource?: ResourceRequest): Place {
  return { url, line, column, path, resource };
}

export interface Include {
  readonly element: Element;
  /** Resolved. `undefined` stands for the document itself. */
  readonly url: string | undefined;
  readonly isText: boolean;
  readonly pointer: string | undefined;
  readonly encoding: string | undefined;
  readonly fallback: Element | undefined;
}

function fallbackOf(element: Element): Element | undefined {
  const [fallback, ...others] = [...element.elements()].filter(isXInclude);
  if (others.length === 0 && (fallback?.localName ?? 'fallback') === 'fallback') return fallback;
  const message = `${element.name} may hold one fallback, and no other XInclude element`;
  throw new Fault(CODES.children, message);
}

/** Section 3.2. The content of a fallback is checked only when it is used. */
export function contentOf(fallback: Element): Child[] {
  const stray = [...fallback.elements()].find((each) => isXInclude(each) && !isInclude(each));
  if (!stray) return [...fallback.children];
  throw new Fault(CODES.strayFallback, `${fallback.name} cannot hold ${stray.name}`);
}

/** They are not sent anywhere, but section 3.1 has them checked. */
function checkHeaders({ attributes }: Element): void {
  for (const name of ['accept', 'accept-language']) {
    if (/[^ -~]/.test(attributes.get(name) ?? ''))
      throw new Fault(CODES.parseValue, `${name} may hold only printable ASCII`);
  }
}

export function readInclude(
  element: Element,
  base: string | undefined,
  { likeLibxml2 }: ExpansionSettings,
): Include {
  const { name, attributes } = element;
  if (!isInclude(element))
    throw new Fault(CODES.strayFallback, `${name} is not the child of an include`);
  const [reference = '', parse = 'xml', xpointer, encoding] = [
    'href',
    'parse',
    'xpointer',
    'encoding',
  ].map((each) => attributes.get(each));
  const fallback = fallbackOf(element);
  if (parse !== 'xml' && parse !== 'text')
    throw new Fault(CODES.parseValue, `parse must be "xml" or "text", not "${parse}"`);
  const [href = '', fragment] = reference.split(/#(.*)/s);
  const isText = parse === 'text';
  if (fragment !== undefined && (!likeLibxml2 || isText || fragment === '')) {
    const message = `href="${reference}" has a fragment: use the attribute xpointer`;
    throw new Fault(CODES.fragment, message);
  }
  if (!likeLibxml2) checkHeaders(element);
  if (isText && xpointer !== undefined)
    throw new Fault(CODES.parseValue, 'xpointer cannot be used with parse="text"');
  const pointer = xpointer ?? (fragment ? percentDecode(fragment) : undefined);
  if (href === '' && pointer === undefined && !isText)
    throw new Fault(CODES.noHref, `${name} needs an href or an xpointer`);
  const url = href === '' ? undefined : resolveLocation(href, base);
  return { element, url, isText, pointer, encoding, fallback };
}
