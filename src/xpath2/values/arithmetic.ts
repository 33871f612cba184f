// The arithmetic operators, on numbers, durations, dates and times.
import { DateTime, Decimal } from '../../datatypes/index.js';
import { fail } from '../error.js';
import type { Arithmetic } from '../syntax/expression.js';
import { describeAtomic, withinCalendar } from './cast.js';
import { asNumeric, TypedDuration, type Atomic, type Numeric } from './items.js';
import { calculateNumbers, quotient, shortestDecimal, toDouble } from './numbers.js';

/** xs:duration itself has no arithmetic, as a month has no length. */
export function isMeasurable(value: Atomic): value is TypedDuration {
  return value instanceof TypedDuration && value.type !== 'duration';
}

const isMoment = (value: Atomic): value is DateTime =>
  value instanceof DateTime && !value.kind.startsWith('g');

export const dayTime = (seconds: Decimal): TypedDuration =>
  new TypedDuration('dayTimeDuration', 0n, seconds);

/** Its months or its seconds. */
const amountOf = ({ months, seconds }: TypedDuration): Decimal => seconds.plus(Decimal.of(months));

function withAmount({ type }: TypedDuration, amount: Decimal): TypedDuration {
  return new TypedDuration(type, amount.round('half-up').toBigInt(), amount);
}

function scale(duration: TypedDuration, operator: '*' | 'div', by: Numeric): TypedDuration {
  const factor = toDouble(by);
  if (Number.isNaN(factor)) fail('FOCA0005', 'A duration cannot be scaled by NaN');
  if (operator === '*' ? !Number.isFinite(factor) : factor === 0)
    fail('FODT0002', 'The duration is too long');
  if (!Number.isFinite(factor)) return withAmount(duration, Decimal.of(0));
  const [amount, exact] = [amountOf(duration), shortestDecimal(by)];
  const result = operator === '*' ? amount.times(exact) : quotient(amount, exact);
  // Digits beyond the nanosecond would come only of the factor's rounding.
  return withAmount(duration, result.round('half-even', Math.max(9, amount.scale)));
}

function onDuration(operator: Arithmetic, a: TypedDuration, b: Atomic): Atomic | undefined {
  const number = asNumeric(b);
  if (number !== undefined)
    return operator === '*' || operator === 'div' ? scale(a, operator, number) : undefined;
  if (isMoment(b)) return operator === '+' ? onMoment(operator, b, a, 0) : undefined;
  if (!isMeasurable(b) || a.type !== b.type) return undefined;
  if (operator === '+') return withAmount(a, amountOf(a).plus(amountOf(b)));
  if (operator === '-') return withAmount(a, amountOf(a).minus(amountOf(b)));
  return operator === 'div' ? quotient(amountOf(a), amountOf(b)) : undefined;
}

function onMoment(operator: Arithmetic, a: DateTime, b: Atomic, zone: number): Atomic | undefined {
  if (operator === '-' && isMoment(b) && a.kind === b.kind)
    return dayTime(a.instant(zone).minus(b.instant(zone)));
  if (!isMeasurable(b) || (a.kind === 'time' && b.type === 'yearMonthDuration')) return undefined;
  if (operator !== '+' && operator !== '-') return undefined;
  return withinCalendar(a.plus(operator === '+' ? b : b.negated()));
}

/** `zone` is that of the dates that have none. */
export function calculate(operator: Arithmetic, a: Atomic, b: Atomic, zone: number): Atomic {
  const x = asNumeric(a);
  const y = asNumeric(b);
  if (x !== undefined && y !== undefined) return calculateNumbers(operator, x, y);
  let result: Atomic | undefined;
  if (isMeasurable(a)) result = onDuration(operator, a, b);
  else if (isMoment(a)) result = onMoment(operator, a, b, zone);
  else if (x !== undefined && operator === '*' && isMeasurable(b)) result = scale(b, operator, x);
  return (
    result ??
    fail('XPTY0004', `"${operator}" cannot take ${describeAtomic(a)} and ${describeAtomic(b)}`)
  );
}
