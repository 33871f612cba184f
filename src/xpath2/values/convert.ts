// What an operator or a function makes of the sequence that it is given.
import type { Work } from '../../base/work.js';
import { fail } from '../error.js';
import { passes } from '../nodes/axes.js';
import { NODE, XNode } from '../nodes/node.js';
import type { SequenceType } from '../syntax/expression.js';
import { cast, describeAtomic, formatAtomic } from './cast.js';
import {
  asNumeric,
  asText,
  isUntyped,
  typeOf,
  untyped,
  type Atomic,
  type Item,
  type Sequence,
} from './items.js';
import { formatPlainly, isExact, numberOfText, toDouble } from './numbers.js';
import { derivesFrom, type TypeName } from './types.js';

/** How many characters count as one step. */
const TEXT_SHIFT = 4;

export function spendOnText(text: string, work: Work): string {
  work.spend(text.length >> TEXT_SHIFT);
  return text;
}

export function textOf(node: XNode, work: Work): string {
  const { text } = node;
  work.spend(node.end - node.order + (text.length >> TEXT_SHIFT));
  return text;
}

export function atomOf(item: Item, work: Work): Atomic {
  if (!(item instanceof XNode)) return item;
  return item.kind > NODE.text ? item.value : untyped(textOf(item, work));
}

export function atomize(items: Sequence, work: Work): readonly Atomic[] {
  work.spend(items.length);
  return items.map((item) => atomOf(item, work));
}

/** The function `string`. Under compatibility, a number is written as XPath 1.0 writes it. */
export function stringOf(item: Item | undefined, work: Work, isCompatible = false): string {
  if (item === undefined) return '';
  if (item instanceof XNode) return textOf(item, work);
  if (isCompatible && typeof item === 'number') return formatPlainly(item);
  return spendOnText(formatAtomic(item), work);
}

/** The function `number`. */
export function numberOf(item: Item | undefined, work: Work): number {
  if (item === undefined) return NaN;
  const value = atomOf(item, work);
  if (typeof value === 'boolean') return Number(value);
  const text = typeOf(value) === 'anyURI' ? undefined : asText(value);
  return text === undefined ? toDouble(asNumeric(value) ?? NaN) : numberOfText(text);
}

/** The effective boolean value. */
export function truthOf(items: Sequence): boolean {
  const first = items[0];
  if (first === undefined) return false;
  if (first instanceof XNode) return true;
  if (items.length === 1) {
    if (typeof first === 'boolean') return first;
    const text = asText(first);
    if (text !== undefined) return text !== '';
    if (asNumeric(first) !== undefined) return cast(first, 'boolean') === true;
  }
  return fail('FORG0006', `There is no truth value for ${describeItems(items)}`);
}

export function describeItems(items: Sequence): string {
  const first = items[0];
  if (first === undefined) return 'nothing';
  if (!(first instanceof XNode))
    return items.length === 1 ? describeAtomic(first) : `${items.length} items`;
  const name = first.name.qualified && ` "${first.name.qualified}"`;
  return items.length === 1 ? `the node${name}` : `${items.length} items, from the node${name} on`;
}

/** `who` can begin a sentence. */
export function refuseItems(who: string, wanted: string, items: Sequence): never {
  return fail('XPTY0004', `${who} must be ${wanted}, not ${describeItems(items)}`);
}

export function atMostOne(items: Sequence, who: string): Item | undefined {
  return items.length > 1 ? refuseItems(who, 'one item at most', items) : items[0];
}

export function isInstance(items: Sequence, { item: type, least, most }: SequenceType): boolean {
  if (items.length < least || items.length > most) return false;
  if (type === undefined) return true;
  return typeof type === 'string'
    ? items.every((item) => !(item instanceof XNode) && derivesFrom(typeOf(item), type))
    : items.every((item) => item instanceof XNode && passes(item, type));
}

function promote(value: Atomic, type: TypeName): Atomic {
  if (isUntyped(value)) return type === 'anyAtomicType' ? value : cast(value, type);
  const number = asNumeric(value);
  const isPromoted =
    number === undefined
      ? type === 'string' && typeOf(value) === 'anyURI'
      : type === 'double' || (type === 'float' && isExact(number));
  return isPromoted ? cast(value, type) : value;
}

/** The rules by which an argument becomes the type of its parameter. */
export function convertTo(type: SequenceType, items: Sequence, work: Work, who: string): Sequence {
  const { item } = type;
  if (items.length > type.most) refuseItems(who, type.text, items);
  work.spend(items.length >> 2);
  const converted =
    typeof item === 'string' ? items.map((each) => promote(atomOf(each, work), item)) : items;
  return isInstance(converted, type) ? converted : refuseItems(who, type.text, items);
}
