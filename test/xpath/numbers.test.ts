import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { parse } from '../../src/index.js';

const doc = parse('<order><price>9.95</price></order>');
const written = (n) => doc.evaluate('string($n)', { variables: { n } });

test('a price is written as it was read', () => {
  expect(doc.evaluate('string(sum(//price))')).toBe('9.95');
  for (let cents = -1000; cents < 1000; cents++)
    expect(written(cents / 100)).toBe(String(cents / 100));
});

test('a number has 15 digits at every size', () => {
  expect([0.1 + 0.2, 10 / 3, 1 / 30, 999999999999.999, 1 - 2 ** -53].map(written)).toEqual([
    '0.3',
    '3.33333333333333',
    '0.0333333333333333',
    '999999999999.999',
    '1',
  ]);
  const digits = fc.integer({ min: 1, max: 1e15 - 1 });
  const property = fc.property(digits, fc.integer({ min: 0, max: 30 }), (whole, places) => {
    const padded = String(whole).padStart(places + 1, '0');
    const at = padded.length - places;
    const text = `${padded.slice(0, at)}.${padded.slice(at)}`.replace(/\.?0*$/, '');
    expect(written(Number(text))).toBe(text);
  });
  fc.assert(property, { seed: 18, numRuns: 500 });
});

test('the libxmljs APIs keep the digits of their models', () => {
  expect(libxmljs2.parseXml('<a/>').get('string(9.95)')).toBe('9.949999999999999');
});
