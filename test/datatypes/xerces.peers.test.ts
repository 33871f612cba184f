// Random patterns, facets and values get the verdicts of Xerces.
import { expect, test } from 'vitest';
import { builtIn, compareData, NO_CONTEXT, restrict } from '../../src/datatypes/index.js';
import { ask, dice } from '../support/oracles.js';

const { below, pick, some } = dice(Number(process.env.SEED ?? 14));
const escape = (text) => text.replace(/[^ !#-%(-;=?-~]/gu, (each) => `&#${each.codePointAt(0)};`);

/** `isExcused` tells the cases on which Xerces is wrong. */
async function expectAgreement(cases, isExcused: (each, value?) => boolean = () => false) {
  const lines = cases.map(({ base, facets, values }) => {
    const inner = facets.map(({ name, value }) => `<${name} value="${escape(value)}"/>`).join('');
    return [
      `<simpleType><restriction base="${base}">${inner}</restriction></simpleType>`,
      ...values.map(escape),
    ];
  });
  const answers = await ask('XercesValues', 'xerces', lines);
  const wrong = cases.flatMap((each, index) => {
    const { type, faults } = restrict(builtIn(each.base), each.facets);
    const label = `${each.base} ${JSON.stringify(each.facets.map(Object.values))}`;
    const isFaulty = answers[index] === 'faulty';
    if (faults.length > 0 !== isFaulty && !isExcused(each))
      return `${label}: ${faults[0]?.message ?? 'compiles'}`;
    if (faults.length > 0 || isFaulty) return [];
    return each.values
      .filter(
        (value, at) =>
          type.accepts(value, NO_CONTEXT) !== (answers[index][at] === '1') &&
          !isExcused(each, value),
      )
      .map(
        (value) =>
          `${label}: ${type.accepts(value, NO_CONTEXT) ? 'accepts' : 'rejects'} ${JSON.stringify(value)}`,
      );
  });
  expect(wrong).toEqual([]);
  for (const verdict of '01')
    expect(answers.join('').split(verdict).length).toBeGreaterThan(cases.length);
}

// Xerces knows the categories of an old Unicode, and none beyond U+FFFF, so these are all of both.
const CHARACTERS = [...'aaabbc1A- _.é名α\n'];
const CLASSES =
  String.raw`\d \D \w \W \s \S \i \I \c \C \p{L} \P{Ll} \p{Lu} \p{P} \p{IsBasicLatin} \P{IsGreek} \n \- \.`.split(
    ' ',
  );

function group(depth) {
  const parts = some(1, 3, () =>
    pick([pick(CLASSES), pick([...'abc1é']), pick(['a-c', '0-9', 'A-z', 'b-é'])]),
  );
  return `[${pick(['', '', '^'])}${parts.join('')}${depth > 0 && below(3) === 0 ? `-${group(depth - 1)}` : ''}]`;
}

function pattern(depth) {
  const atom = () =>
    depth > 0 && below(3) === 0
      ? `(${pattern(depth - 1)})`
      : pick([pick([...'aab.']), pick(CLASSES), group(2)]);
  const piece = () => atom() + pick(['', '', '', '?', '*', '+', '{2}', '{0,2}', '{1,3}', '{2,}']);
  return some(1, 2, () => some(0, 3, piece).join('')).join('|');
}

test('patterns', async () => {
  const cases = some(1500, 1500, () => ({
    base: 'string',
    facets: [{ name: 'pattern', value: pattern(2) }],
    values: some(12, 12, () => some(0, 4, () => pick(CHARACTERS)).join('')),
  }));
  await expectAgreement(cases);
});

const from = (words) => () => pick(words.split(' ').map((word) => word.replace(/^_$/, '')));
const joined =
  (...parts) =>
  () =>
    parts.map((part) => (typeof part === 'string' ? part : part())).join('');
const year = from('2000 2000 2001 1900 2004 12000 -0004');
const month = from('01 02 02 03 12');
const day = from('01 01 02 28 29 31');
// Where a zone takes a recurring date into another year, or a day into another month, Xerces forgets
// the carry, and so puts --01-01+01:00 after --12-01Z. Such dates are left out.
const laterMonth = from('02 02 03 11');
const zone = from('_ _ Z Z +01:00 -14:00 +14:00 -00:00');
const time = joined(from('00 09 10 14 23'), ':', from('00 00 59'), ':', from('00 00 00.0 59 59.5'));
const integer = joined(
  from('_ _ - +'),
  from('0 1 01 9 10 127 128 255 256 4294967296 18446744073709551615 18446744073709551616'),
);
const decimal = joined(integer, from('_ _ . .0 .10 .01 .000000000000000000001'));
const floating = () =>
  pick([joined(decimal, from('_ _ e0 E-2 e+30 e-60'))(), from('INF -INF NaN')()]);
const word = () => some(0, 3, from('a b 1 - : . é \t en')).join('');
const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive', 'enumeration'];
const LENGTHS = ['length', 'minLength', 'maxLength', 'enumeration'];
const DIGITS = [...BOUNDS, 'totalDigits', 'fractionDigits'];

const TYPES = [
  ['decimal', decimal, DIGITS],
  ['integer long byte unsignedLong unsignedByte negativeInteger', integer, DIGITS],
  ['float double', floating, BOUNDS],
  ['dateTime', joined(year, '-', month, '-', day, 'T', time, zone), BOUNDS],
  ['date', joined(year, '-', month, '-', day, zone), BOUNDS],
  ['time', joined(time, zone), BOUNDS],
  ['gYearMonth', joined(year, '-', month, zone), BOUNDS],
  ['gYear', joined(year, zone), BOUNDS],
  ['gMonthDay', joined('--', laterMonth, '-', day, zone), BOUNDS],
  ['gDay', joined('---', from('02 03 28 30'), zone), BOUNDS],
  ['gMonth', joined('--', laterMonth, zone), BOUNDS],
  [
    'duration',
    joined(
      from('P P -P'),
      from('_ _ 1Y'),
      from('_ 1M 12M'),
      from('_ 1D 28D 31D 365D'),
      from('_ _ T24H T1M T0.5S'),
    ),
    BOUNDS,
  ],
  ['hexBinary', () => some(0, 3, from('0a 0A ff')).join(''), LENGTHS],
  ['base64Binary', joined(from('_ QUJD QU\nJD'), from('_ QQ== QUI= QR== QQ=\n=')), LENGTHS],
  ['string normalizedString token language Name NCName NMTOKEN NMTOKENS', word, LENGTHS],
  ['boolean', from('true false 0 1'), ['pattern']],
] as const;

/** Mostly as it is, and otherwise with one character dropped, added or changed. */
function damaged(text) {
  if (below(3) > 0) return text;
  const at = below(text.length + 1);
  return text.slice(0, at) + pick(['', ...'0139-+:. TZe=']) + text.slice(at + below(2));
}

/** The specification refuses a least value that is greater than the greatest. Xerces also refuses these. */
function hasUnorderedBounds({ base, facets }) {
  const bounds = facets.filter(({ name }) => name.endsWith('clusive'));
  const [a, b] = bounds.map(({ value }) => builtIn(base).parse(value, NO_CONTEXT));
  return a && b && compareData(a.data, b.data) === undefined;
}

test('values and facets', async () => {
  const cases = some(2500, 2500, () => {
    const [names, value, facetNames] = pick(TYPES);
    const facet = (name) => ({
      name,
      value: /ength|Digits/.test(name) ? String(below(4)) : name === 'pattern' ? '[a-z]+' : value(),
    });
    const facets = some(0, 2, () => facet(pick(facetNames)));
    const values = [...some(10, 10, () => damaged(value())), ...facets.map((each) => each.value)];
    return { base: pick(names.split(' ')), facets, values };
  });
  await expectAgreement(cases, (each, value) => value === undefined && hasUnorderedBounds(each));
});
