// The Gregorian calendar as XSD 1.0 has it: there is no year 0, and a year before it is a leap year
// if its number without the sign is one.
import { divide } from './decimal.js';

const DAYS_IN_400_YEARS = 146_097n;

/** Only `year` modulo 400 matters. */
export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export const monthLength = (year: bigint, month: number): number =>
  daysInMonth(Number(year % 400n), month);

/** The days from the start of the year 1 to the start of `year`. */
function daysBefore(year: bigint): bigint {
  const whole = year < 0n ? -year : year - 1n;
  const days = whole * 365n + whole / 4n - whole / 100n + whole / 400n;
  return year < 0n ? -days : days;
}

/** Counts years with a zero, which is the year -1, so that they can be added to. */
export const toCount = (year: bigint): bigint => (year < 0n ? year + 1n : year);
export const fromCount = (count: bigint): bigint => (count > 0n ? count : count - 1n);

/** Counted from 0001-01-01, which is 0. */
export function dayNumber(year: bigint, month: number, day: number): bigint {
  let days = day - 1;
  for (let earlier = 1; earlier < month; earlier++) days += monthLength(year, earlier);
  return daysBefore(year) + BigInt(days);
}

export function dateOfDay(number: bigint): { year: bigint; month: number; day: number } {
  // The estimate is at most two years late, and never early.
  let count = divide(number * 400n, DAYS_IN_400_YEARS, 'floor') + 2n;
  while (daysBefore(fromCount(count)) > number) count--;
  const year = fromCount(count);
  let day = Number(number - daysBefore(year)) + 1;
  let month = 1;
  while (day > monthLength(year, month)) day -= monthLength(year, month++);
  return { year, month, day };
}
