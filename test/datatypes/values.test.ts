import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DateTime, Decimal, Duration, parseSingle } from '../../src/datatypes/index.js';

const decimal = (text) => Decimal.parse(text)!;

test('decimals are exact', () => {
  expect(String(decimal('0.1').plus(decimal('0.2')))).toBe('0.3');
  expect(String(decimal('1.25').times(decimal('-0.080')))).toBe('-0.1');
  expect(String(decimal('2').dividedBy(decimal('-3'), 4))).toBe('-0.6667');
  expect(String(decimal('-7.5').remainder(decimal('2')))).toBe('-1.5');
  expect(String(Decimal.fromNumber(1.5e-7))).toBe('0.00000015');
  expect(['-.0', '+.', '0010.'].map((text) => Decimal.parse(text)?.toString())).toEqual([
    '0',
    undefined,
    '10',
  ]);
});

test.each([
  ['floor', '-3 2'],
  ['ceiling', '-2 3'],
  ['truncate', '-2 2'],
  ['half-up', '-2 3'],
  ['half-even', '-2 2'],
] as const)('-2.5 and 2.5 round by %s to %s', (rounding, rounded) => {
  expect(['-2.5', '2.5'].map((text) => decimal(text).round(rounding)).join(' ')).toBe(rounded);
});

test('a float is rounded once', () => {
  const halfway = '1.000000059604644775390625';
  expect([halfway, `${halfway}00001`].map(parseSingle)).toEqual([1, 1 + 2 ** -23]);
});

test('instants agree with those of Date', () => {
  const first = new Date('0001-01-01T00:00:00Z');
  const dates = fc.date({ min: first, max: new Date('9999-12-31T00:00:00Z'), noInvalidDate: true });
  const agrees = fc.property(dates, (date) => {
    const instant = DateTime.parse('dateTime', date.toISOString())!.instant();
    expect(instant).toEqual(Decimal.of(+date - +first, 3));
    expect(Date.parse(String(DateTime.at('dateTime', instant, 90)))).toBe(+date);
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

test.each([
  ['2024-01-31T00:00:00Z', 'P1M', '2024-02-29T00:00:00Z'],
  ['2023-12-31T24:00:00', '-PT0.5S', '2023-12-31T23:59:59.5'],
  ['0001-01-01T00:00:00', '-P1D', '-0001-12-31T00:00:00'],
  ['-0001-06-01T00:00:00', 'P1Y', '0001-06-01T00:00:00'],
  ['99999999999999999999-12-31T00:00:00', 'P1D', '100000000000000000000-01-01T00:00:00'],
])('%s + %s', (start, duration, end) => {
  expect(String(DateTime.parse('dateTime', start)!.plus(Duration.parse(duration)!))).toBe(end);
});

test('a duration is written in its canonical form', () => {
  const written = ['P14MT36H61.50S', '-P0D', '-P12M'].map((text) => String(Duration.parse(text)));
  expect(written).toEqual(['P1Y2M1DT12H1M1.5S', 'PT0S', '-P1Y']);
});
