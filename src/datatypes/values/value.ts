import type { SimpleType } from '../simple-type.js';
import { DateTime } from './date-time.js';
import { Decimal, type Order } from './decimal.js';
import { Duration } from './duration.js';

/** The value of an xs:QName or an xs:NOTATION. The prefix plays no part in equality. */
export interface QName {
  /** '' for none. */
  readonly namespace: string;
  readonly localName: string;
  /** '' for none. */
  readonly prefix: string;
}

/**
 * A number is a float or a double, and every integer is a `Decimal`. Binary data is its canonical
 * text: hexadecimal in upper case, or Base64 without whitespace.
 */
export type Data = string | boolean | number | Decimal | DateTime | Duration | QName;

export interface Atom {
  /** The atomic type that accepted it, which for a union is one of the members. */
  readonly type: SimpleType;
  readonly data: Data;
}

/** That of a list type is an array. */
export type Value = Atom | Atom[];

function dataKey(data: Data): string {
  if (typeof data !== 'object' || data instanceof Decimal || data instanceof Duration)
    return data.toString();
  if (data instanceof DateTime)
    return data.instant().toString() + (data.zone === undefined ? '' : 'Z');
  return `${data.localName} ${data.namespace}`;
}

/**
 * Equal for equal values, and only for those: values of different primitive types never are, NaN
 * equals itself, and 0 equals -0. It holds no U+0000, so keys can be joined by that.
 */
export function keyOf(value: Value): string {
  if (Array.isArray(value)) return `\u0001${value.map(keyOf).join('\u0001')}`;
  return value.type.primitive.tag + dataKey(value.data);
}

/** For data of one primitive type. `undefined` when neither comes first and they are not equal. */
export function compareData(a: Data, b: Data): Order | undefined {
  if (a instanceof Decimal && b instanceof Decimal) return a.compare(b);
  if (a instanceof DateTime && b instanceof DateTime) return a.compare(b);
  if (a instanceof Duration && b instanceof Duration) return a.compare(b);
  if (typeof a === 'number' && typeof b === 'number') {
    if (a < b) return -1;
    if (a > b) return 1;
  }
  return dataKey(a) === dataKey(b) ? 0 : undefined;
}
