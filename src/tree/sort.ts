// Sorts child elements. The order is worked out first, and the tree changes only afterwards.
import { XmlError } from '../base/errors.js';
import { addressOf } from '../engine/document-owner.js';
import { reorder } from '../engine/tree/edit.js';
import type { XmlElement } from './element.js';
import { checkString } from '../base/names.js';
import type { NameTest } from './naming.js';

/** UTF-16 puts surrogates below U+E000 to U+FFFF. This lifts them above, as in code point order. */
function inCodePointOrder(text: string): string {
  return text.replace(/[\uD800-\uFFFF]/g, (unit) => {
    const code = unit.charCodeAt(0);
    return String.fromCharCode(code < 0xe000 ? code + 0x2000 : code - 0x800);
  });
}

export function sortByAttribute(parent: XmlElement, name: NameTest, attribute: unknown): void {
  const by = checkString(attribute, 'The attribute to sort by');
  const elements = parent.elements(name).toArray();
  const keyed = elements.map((element) => {
    const value = element.attributes.get(by);
    // A missing attribute comes before an empty one.
    return { element, key: value === undefined ? '' : inCodePointOrder(value) || '\0' };
  });
  keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
  reorder(
    parent,
    elements,
    keyed.map(({ element }) => element),
  );
}

export function sortWith(
  parent: XmlElement,
  compare: (a: XmlElement, b: XmlElement) => number,
): void {
  const elements = parent.elements().toArray();
  const sorted = elements.toSorted((a, b) => {
    const order: unknown = compare(a, b);
    if (typeof order === 'number') return order;
    throw new TypeError('A comparator must return a number, as for Array.prototype.sort');
  });
  addressOf(parent);
  const now = parent.elements().toArray();
  if (now.length !== elements.length || now.some((element, i) => element !== elements[i]))
    throw new XmlError('The comparator changed the children that were being sorted');
  reorder(parent, elements, sorted);
}
