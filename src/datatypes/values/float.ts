import { Decimal } from './decimal.js';

const FLOATING = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/;

/** Whether it is in the lexical space of xs:float and xs:double. */
export const isFloating = (text: string): boolean => FLOATING.test(text);

/** `text` must pass `isFloating`. */
export function parseDouble(text: string): number {
  return text === 'INF' ? Infinity : text === '-INF' ? -Infinity : Number(text);
}

/** The nearest number of single precision. `text` must pass `isFloating`. */
export function parseSingle(text: string): number {
  const double = parseDouble(text);
  const single = Math.fround(double);
  if (single === double || !Number.isFinite(single)) return single;
  const other = 2 * double - single;
  if (Math.fround(other) !== other) return single;
  // The double lies halfway between two floats, and only the digits tell which one is nearer.
  const [mantissa = '', exponent = 0] = text.split(/e/i);
  const { units, scale } = Decimal.fromNumeral(mantissa);
  const exact = Decimal.of(units, scale - Number(exponent));
  const side = exact.compare(Decimal.fromNumberExactly(double));
  return side === Math.sign(other - single) ? other : single;
}
