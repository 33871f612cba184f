import { expect, test } from 'vitest';
import { thrownBy } from '../support/fixtures.js';
import { DOCUMENT, EXAMPLES } from './examples.js';
import { show } from './support.js';

test.each(EXAMPLES)('%s', (expression, value) => {
  expect(show(expression, DOCUMENT)).toBe(value);
});

test.each([
  ['string(//@n), name(//*), //@n + 1, concat(1 = 1, 1000 * 1000)', '1|r|2|true1000000'],
  ['"10" > "9", //x = false(), "a" = 1, //b > 1, 1 div 0', 'true|true|false|true|Infinity'],
  ['1 < 2 = 3 < 4, 3 > 2 > 1, 1 = 2 = false()', 'true|false|true'],
  ['sum(//a), //x + 1, substring(12345, "2", 2), round("1.5")', 'NaN|NaN|23|2'],
])('in compatibility mode, %s', (expression, value) => {
  expect(show(expression, DOCUMENT, { isCompatible: true })).toBe(value);
});

test('kept entity references give the tree of expanded ones', () => {
  const text = `<!DOCTYPE a [<!ENTITY t "x&#38;amp;y"><!ENTITY e "&t;<p:b c='&t;'><d/></p:b>"><!ENTITY no "">]><a xmlns:p="urn:p" xmlns="urn:d">1&e;&no;2&t;</a>`;
  const expression = '/*/text(), //p:b/@c, //*/namespace-uri()';
  for (const keepEntityReferences of [true, false])
    expect(show(expression, text, { keepEntityReferences })).toBe(
      '1x&y|2x&y|x&y|urn:d|urn:p|urn:d',
    );
});

const limits = { xpathSteps: 200_000 };

test.each([
  'count(1 to 1000000000)',
  'every $a in 1 to 999, $b in 1 to 999 satisfies $a + $b > 0',
  'count(//b[count(preceding::b[following::b]) = -1])',
  `matches("${'a'.repeat(60)}", "^(a*)*(a*)*\\1\\2b")`,
])('limits.xpathSteps stops %s', (expression) => {
  const error = thrownBy(() => show(expression, `<a>${'<b/>'.repeat(2000)}</a>`, { limits }));
  expect(error.name).toBe('XmlLimitError');
  expect(error.message).toContain('limits.xpathSteps');
});

test('nested repeats take steps in proportion to the text', () => {
  expect(show(`matches("${'a'.repeat(1000)}", "^(a+)+b|(a|aa)*c")`, '<a/>', { limits })).toBe(
    'false',
  );
});

test('a number cannot grow without bound', () => {
  expect(show(`${'9'.repeat(1500)} * ${'9'.repeat(1500)}`)).toBe('FOAR0002');
});
