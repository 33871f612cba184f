// Arithmetic on the four numeric types, and how they are written.
import {
  collapse,
  Decimal,
  isFloating,
  parseDouble,
  type Rounding,
} from '../../datatypes/index.js';
import { fail } from '../error.js';
import type { Arithmetic } from '../syntax/expression.js';
import { Float, type Numeric } from './items.js';

/** The least that a quotient has after its point, as in Saxon, on which rule sets are tested. */
const QUOTIENT_PLACES = 18;
/** So that one multiplication takes bounded time. */
const MOST_DIGITS = 2000;
const TOO_LARGE = 10n ** BigInt(MOST_DIGITS);

export function numberOfLiteral(text: string): Numeric {
  if (/e/i.test(text)) return Number(text);
  return text.includes('.') ? Decimal.fromNumeral(text) : BigInt(text);
}

/** NaN for what is no xs:double. */
export function numberOfText(text: string): number {
  const numeral = collapse(text);
  return isFloating(numeral) ? parseDouble(numeral) : NaN;
}

export function toDouble(value: Numeric): number {
  if (typeof value !== 'object') return Number(value);
  return value instanceof Float ? value.value : value.toNumber();
}

export const isExact = (value: Numeric): value is bigint | Decimal =>
  typeof value === 'bigint' || value instanceof Decimal;

/** A floating number must be finite. */
export function toDecimal(value: Numeric): Decimal {
  if (isExact(value)) return typeof value === 'bigint' ? Decimal.of(value) : value;
  const double = toDouble(value);
  if (!Number.isFinite(double)) fail('FOCA0002', `${formatFloating(double)} has no exact value`);
  return Decimal.fromNumberExactly(double);
}

/** The shortest decimal that reads back as that number, which must be finite. */
export function shortestDecimal(value: Numeric): Decimal {
  if (isExact(value)) return toDecimal(value);
  return Decimal.fromNumber(value instanceof Float ? shortestSingle(value.value) : value);
}

function shortestSingle(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

export function formatFloating(given: number | Float): string {
  const value = toDouble(given);
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : value < 0 ? '-INF' : 'NaN';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const short = given instanceof Float ? shortestSingle(value) : value;
  if (Math.abs(short) >= 1e-6 && Math.abs(short) < 1e6) return String(short);
  const [mantissa = '', exponent] = short.toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

/** As XPath 1.0 writes a number, which is never with an exponent. */
export function formatPlainly(value: number): string {
  return Number.isFinite(value) ? Decimal.fromNumber(value).toString() : String(value);
}

const byZero = (): never => fail('FOAR0001', 'Division by zero');

function bounded<Exact extends bigint | Decimal>(value: Exact): Exact {
  const units = typeof value === 'bigint' ? value : value.units;
  if (
    units > TOO_LARGE ||
    -units > TOO_LARGE ||
    (value instanceof Decimal && value.scale > MOST_DIGITS)
  )
    fail('FOAR0002', `The result has more than ${MOST_DIGITS} digits`);
  return value;
}

export function quotient(a: Decimal, b: Decimal): Decimal {
  if (b.sign === 0) byZero();
  let scale = b.scale;
  for (let units = bounded(b).units; units % 10n === 0n; units /= 10n) scale--;
  return a.dividedBy(b, QUOTIENT_PLACES + Math.max(0, a.scale - scale));
}

function wholeQuotient(a: number, b: number, round: (value: number) => number): bigint {
  if (b === 0) byZero();
  const whole = Math.trunc(round(a / b));
  return Number.isFinite(whole) ? BigInt(whole) : fail('FOAR0002', 'The quotient is no integer');
}

type Operations<Operand, Result> = Record<Arithmetic, (a: Operand, b: Operand) => Result>;

const ON_INTEGERS: Operations<bigint, bigint | Decimal> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => bounded(a * b),
  div: (a, b) => (b === 0n ? byZero() : Decimal.of(a).dividedBy(Decimal.of(b), QUOTIENT_PLACES)),
  idiv: (a, b) => (b === 0n ? byZero() : a / b),
  mod: (a, b) => (b === 0n ? byZero() : a % b),
};

const ON_DECIMALS: Operations<Decimal, bigint | Decimal> = {
  '+': (a, b) => a.plus(b),
  '-': (a, b) => a.minus(b),
  '*': (a, b) => bounded(a.times(b)),
  div: (a, b) => bounded(quotient(a, b)),
  idiv: (a, b) => (b.sign === 0 ? byZero() : bounded(a.dividedBy(b, 0, 'truncate').toBigInt())),
  mod: (a, b) => (b.sign === 0 ? byZero() : a.remainder(b)),
};

const ON_DOUBLES: Omit<Operations<number, number>, 'idiv'> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

export function calculateNumbers(operator: Arithmetic, a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'bigint' && typeof b === 'bigint') return ON_INTEGERS[operator](a, b);
  if (isExact(a) && isExact(b)) return ON_DECIMALS[operator](toDecimal(a), toDecimal(b));
  const isDouble = typeof a === 'number' || typeof b === 'number';
  const round = isDouble ? Number : Math.fround;
  const [x, y] = [round(toDouble(a)), round(toDouble(b))];
  if (operator === 'idiv') return wholeQuotient(x, y, round);
  return isDouble ? ON_DOUBLES[operator](x, y) : new Float(ON_DOUBLES[operator](x, y));
}

/** Negative, zero or positive, and NaN if either is. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a < b ? -1 : Number(a > b);
  if (isExact(a) && isExact(b)) return toDecimal(a).compare(toDecimal(b));
  const round = typeof a === 'number' || typeof b === 'number' ? Number : Math.fround;
  const x = round(toDouble(a));
  return x === round(toDouble(b)) ? 0 : x - round(toDouble(b));
}

export function negate(value: Numeric): Numeric {
  if (typeof value !== 'object') return -value;
  return value instanceof Float ? new Float(-value.value) : value.negated();
}

const WHOLE: Partial<Record<Rounding, (value: number) => number>> = {
  floor: Math.floor,
  ceiling: Math.ceil,
  'half-up': Math.round,
};

function roundDouble(value: number, rounding: Rounding, places: number): number {
  const whole = places === 0 ? WHOLE[rounding] : undefined;
  if (whole) return whole(value);
  if (value === 0 || !Number.isFinite(value)) return value;
  return toDecimal(value).round(rounding, places).toNumber() || Math.sign(value) * 0;
}

/** The result has the type of `value`. */
export function roundNumber(value: Numeric, rounding: Rounding, precision = 0): Numeric {
  const places = Math.max(precision, -MOST_DIGITS);
  if (typeof value === 'number') return roundDouble(value, rounding, places);
  if (value instanceof Float) return new Float(roundDouble(value.value, rounding, places));
  const rounded = toDecimal(value).round(rounding, places);
  return typeof value === 'bigint' ? rounded.toBigInt() : rounded;
}
