// The elements that the compact syntax translates to. A parser makes them from the inside out.
import type { Place } from '../../base/diagnostic.js';
import { splitName } from '../../base/names.js';
import { RELAXNG_NAMESPACE } from '../../base/namespaces.js';
import type { Name } from '../../grammar/events.js';
import { PlainElement, type PlainAttribute } from '../../grammar/plain-xml.js';

/**
 * The namespace of an attribute `ns` that only the file named by an include or an externalRef
 * inherits, and not the definitions in its body. The XML syntax has no way to say that.
 */
export const INHERITED = '\0';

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
