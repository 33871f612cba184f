// Equality and order of atomic values. `zone` is that of the dates that have none.
import { DateTime } from '../../datatypes/index.js';
import { fail } from '../error.js';
import { describeAtomic } from './cast.js';
import { asNumeric, asText, Octets, QName, TypedDuration, type Atomic } from './items.js';
import { compareNumbers, isExact, toDouble } from './numbers.js';

/** Moves the surrogates above the other code units, so that these sort as code points do. */
const rankOf = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x2800 : unit);

export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  if (at >= a.length || at >= b.length) return a.length - b.length;
  return rankOf(a.charCodeAt(at)) - rankOf(b.charCodeAt(at));
}

function compareDurations(
  a: TypedDuration,
  b: TypedDuration,
  needsOrder: boolean,
): number | undefined {
  if (needsOrder && (a.type !== b.type || a.type === 'duration')) return undefined;
  return Number(a.months - b.months) || a.seconds.compare(b.seconds);
}

/**
 * Negative, zero or positive, or NaN for unequal values without an order. `undefined` if the types
 * do not allow the comparison. Untyped values compare as strings.
 */
export function tryCompare(
  a: Atomic,
  b: Atomic,
  needsOrder: boolean,
  zone: number,
): number | undefined {
  const text = asText(a);
  if (text !== undefined) {
    const other = asText(b);
    if (other === undefined) return undefined;
    return needsOrder ? compareText(text, other) : text === other ? 0 : NaN;
  }
  const x = asNumeric(a);
  const y = asNumeric(b);
  if (x !== undefined && y !== undefined) return compareNumbers(x, y);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (a instanceof DateTime && b instanceof DateTime && a.kind === b.kind)
    return needsOrder && a.kind.startsWith('g')
      ? undefined
      : a.instant(zone).compare(b.instant(zone));
  if (a instanceof TypedDuration && b instanceof TypedDuration)
    return compareDurations(a, b, needsOrder);
  if (needsOrder) return undefined;
  if (a instanceof QName && b instanceof QName) return a.key === b.key ? 0 : NaN;
  if (a instanceof Octets && b instanceof Octets && a.type === b.type)
    return a.value === b.value ? 0 : NaN;
  return undefined;
}

export function compare(a: Atomic, b: Atomic, needsOrder: boolean, zone: number): number {
  return (
    tryCompare(a, b, needsOrder, zone) ??
    fail('XPTY0004', `Cannot compare ${describeAtomic(a)} with ${describeAtomic(b)}`)
  );
}

export function isNotANumber(value: Atomic): boolean {
  const number = asNumeric(value);
  return number !== undefined && !isExact(number) && Number.isNaN(toDouble(number));
}

/** Equality in which NaN is itself, and values that cannot be compared differ. */
export function isSame(a: Atomic, b: Atomic, zone: number): boolean {
  return tryCompare(a, b, false, zone) === 0 || (isNotANumber(a) && isNotANumber(b));
}

/** Alike for values that are the same, unless just one of them is an xs:float. */
export function hashOf(value: Atomic, zone: number): string | number | boolean {
  if (typeof value === 'boolean') return value;
  const number = asNumeric(value);
  if (number !== undefined) return toDouble(number);
  if (value instanceof DateTime) return value.instant(zone).toNumber();
  if (value instanceof TypedDuration) return value.seconds.toNumber() + Number(value.months);
  if (value instanceof QName) return value.key;
  return value instanceof Octets ? value.value : (asText(value) ?? '');
}
