// The elements that the compact syntax translates to. A parser makes them from the inside out.
import type { Place } from '../../base/diagnostic.js';
import { splitName } from '../../base/names.js';
import { RELAXNG_NAMESPACE } from '../../base/namespaces.js';
import type { Name } from '../../grammar/events.js';
import { PlainElement, type PlainAttribute } from '../../grammar/plain-xml.js';

/**
 * The namespace of an attribute `ns` that the element's children do not inherit. A name in the body
 * of an include, or among the exceptions of `p:*`, needs that, and the XML syntax cannot say it.
 */
export const OWN = '\0';

export interface Draft {
  readonly name: Name;
  readonly at: Place;
  readonly attributes: PlainAttribute[];
  readonly content: (Draft | string)[];
}

export function nameOf(qualified: string, namespace: string): Name {
  return { number: 0, namespace, localName: splitName(qualified)[1], qualified };
}

/** An element of RELAX NG. An attribute that is `undefined` is left out. */
export function draft(
  localName: string,
  at: Place,
  given: Readonly<Record<string, string | undefined>> = {},
  content: (Draft | string)[] = [],
): Draft {
  const attributes: PlainAttribute[] = [];
  for (const [name, value] of Object.entries(given))
    if (value !== undefined) attributes.push({ name: nameOf(name, ''), value });
  return { name: nameOf(localName, RELAXNG_NAMESPACE), at, attributes, content };
}

export function withOwnNamespace(element: Draft, value: string | undefined): Draft {
  if (value !== undefined) element.attributes.push({ name: nameOf('ns', OWN), value });
  return element;
}

export function toElement(
  { name, at, attributes, content }: Draft,
  namespaces: ReadonlyMap<string, string>,
  parent?: PlainElement,
): PlainElement {
  const placed = { ...at, name, parent: undefined, declarations: undefined, path: '' };
  const element = new PlainElement(placed, attributes, parent, namespaces);
  for (const each of content) {
    const child = typeof each === 'string' ? each : toElement(each, namespaces, element);
    element.content.push(child);
    if (typeof child !== 'string') element.children.push(child);
  }
  return element;
}
