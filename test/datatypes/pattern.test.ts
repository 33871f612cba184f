import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveLimits } from '../../src/base/limits.js';
import { Work } from '../../src/base/work.js';
import { parsePattern, Pattern } from '../../src/datatypes/index.js';

const compile = (source) => new Pattern(source, parsePattern(source).tree!);
const workOf = (validationSteps) => new Work('validationSteps', resolveLimits({ validationSteps }));

test.each([
  ['\\w*\\d', 'ab1', 'a_1'],
  ['\\p{L}+\\P{Lu}', '名前𝒶', '名A'],
  ['[a-z-[aeiou-[e]]]+', 'bed', 'bad'],
  ['[^a-c-[x]]', 'y', 'x'],
  ['[-a][a-][\\--/]', '--.', '--,'],
  ['\\i\\c*', 'a:1-', '1a'],
  ['^.$', '^𝒶$', '^\n$'],
  ['\\p{IsGreek}\\p{IsLatin-1Supplement}\\p{IsEmoticons}', 'αé😀', 'αe😀'],
  ['a{2147483647}|b{0}', '', 'aa'],
])('%s matches %j and not %j', (source, good, bad) => {
  expect(parsePattern(source).slip).toBeUndefined();
  expect([good, bad].map((text) => compile(source).matches(text))).toEqual([true, false]);
});

test.each([
  '(a',
  'a)',
  '*',
  'a*?',
  'a{,2}',
  '[b-a]',
  '[a-\\d]',
  '[a',
  '\\b',
  '\\',
  '\\p{Foo}',
  '('.repeat(9999),
])('fault %#', (source) => expect(parsePattern(source)).toEqual({ fault: expect.any(String) }));

test.each([
  ['a\\/\\$', 'a/$'],
  ['[\\w-.]+', 'a-.'],
  ['[a-c-1]', '-'],
  ['[+--]', ','],
  ['{a}', '{a}'],
  ['\\u00E9\\uD835\\uDCB6', 'é𝒶'],
])('%s has a slip, and matches %j', (source, text) => {
  expect(parsePattern(source).slip).toEqual(expect.any(String));
  expect([text, '!'].map((each) => compile(source).matches(each))).toEqual([true, false]);
});

test('it agrees with the platform where both have the same syntax', () => {
  const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('a', 'b', '[ab]', '()', 'é'),
      fc
        .tuple(tie('pattern'), fc.constantFrom('', '', '|'), tie('pattern'))
        .map((parts) => parts.join('')),
      fc
        .tuple(tie('pattern'), fc.constantFrom('?', '*', '+', '{2}', '{2,3}', '{0,2}', '{3,}'))
        .map(([item, count]) => `(${item})${count}`),
    ),
  }));
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'aaabbé'), maxLength: 8 }), {
    minLength: 20,
  });
  const agrees = fc.property(pattern, texts, (source, all) => {
    const [ours, theirs] = [compile(source), new RegExp(`^(?:${source})$`)];
    return all.every((text) => ours.matches(text) === theirs.test(text));
  });
  fc.assert(agrees, { seed: 14, numRuns: 600 });
});

test.each([
  '(a*)*b',
  '(a|aa)+b',
  '(a|aa){1,100000}b',
  '(a{1,300}){1,300}b',
  '(a?){30000}b',
  '.*a.{5000}b',
])('%s takes a bounded number of steps for each character', (source) => {
  const [pattern, text, work] = [compile(source), 'a'.repeat(6000), workOf(1000)];
  expect([text, `${text}b`].map((each) => pattern.matches(each, work))).toEqual([false, true]);
});

test('a count is kept exactly when the states outgrow their memory', () => {
  const pattern = compile('[aé]{30000}');
  const texts = [29_999, 30_000, 30_001].map((length) => 'aé'.repeat(20_000).slice(0, length));
  expect(texts.map((text) => pattern.matches(text))).toEqual([false, true, false]);
});

test('a pattern whose states are huge meets the limit', () => {
  const text = Array.from({ length: 5000 }, (_, index) => 'ab'[index % 2]).join('');
  expect(() => compile('.*a.{4000}').matches(text, workOf(100_000))).toThrow(
    /limits\.validationSteps/,
  );
});
