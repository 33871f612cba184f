import { describe, expect, test } from 'vitest';
import {
  builtIn,
  holdsList,
  keyOf,
  listOf,
  NO_CONTEXT,
  restrict,
  unionOf,
} from '../../src/datatypes/index.js';

const sources = (facets) =>
  Object.entries(facets).flatMap(([name, values]) =>
    [values].flat().map((value) => ({ name, value: String(value) })),
  );
const typeOf = (base, facets = {}) =>
  restrict(typeof base === 'string' ? builtIn(base) : base, sources(facets) as any).type;

function expectVerdicts(type, valid, invalid) {
  expect(valid.filter((text) => !type.accepts(text, NO_CONTEXT))).toEqual([]);
  expect(invalid.filter((text) => type.accepts(text, NO_CONTEXT))).toEqual([]);
}

test.each([
  ['boolean', ['true', ' 0\n'], ['True', '', '01']],
  ['decimal', ['-.5', '+1.', '9'.repeat(400)], ['.', '1e2', '1 2', '\u00A01', '１']],
  ['long', ['9223372036854775807', '-9223372036854775808'], ['9223372036854775808', '1.0']],
  ['nonNegativeInteger', ['-0', '+0'], ['-1']],
  ['double', ['\n INF ', '-INF', 'NaN', '.1E+400'], ['1e', '+INF', 'Infinity', '0x1']],
  ['duration', ['-P1Y2M3DT4H5M6.7S', 'PT0S'], ['P', 'P1YT', 'P1S', 'P1M1Y', 'P-1D', 'P1.5D']],
  [
    'dateTime',
    ['2024-02-29T24:00:00-14:00', '-0001-01-01T00:00:00.0Z'],
    [
      '2023-02-29T00:00:00',
      '2024-01-01T24:00:01',
      '2024-01-01T00:00:60',
      '2024-01-01T00:00:00+14:01',
    ],
  ],
  [
    'date',
    ['2000-02-29', '12345678901234567892-02-29'],
    ['1900-02-29', '0000-01-01', '02024-01-01', '2024-04-31'],
  ],
  ['gMonthDay', ['--02-29', '--12-31Z'], ['--02-30', '--11-31']],
  ['gMonth', ['--12', '--01-05:00'], ['--13', '--01--']],
  ['hexBinary', ['', '0aF9'], ['0', '0a F9']],
  [
    'base64Binary',
    ['', 'QUJD\nQQ = = ', 'QUI='],
    ['****', 'QQ=', 'QR==', 'QUJ=', 'QQ==QUJD', '===='],
  ],
  [
    'anyURI',
    ['', 'a b/é', 'http://[::1]:80/?f[id]=4#[', 'urn:a[1]'],
    ['%zz', 'a#b#c', ':a', 'a:', '1a:b', '/a[1]', '//[1::2::3]'],
  ],
  ['language', ['en', 'x-Klingon1'], ['', 'en-', 'e1', 'en-123456789']],
  ['NCName', [' é.1 '], ['a:b', '1a', '']],
  ['NMTOKENS', [' 1  a:b '], ['', ' ', 'a ,']],
])('the lexical space of %s', (name, valid, invalid) => {
  expectVerdicts(builtIn(name), valid, invalid);
});

test.each([
  ['string', { length: 2 }, ['𝒶b', '  '], ['𝒶']],
  ['token', { enumeration: ['a b'] }, [' a\t b'], ['ab']],
  ['normalizedString', { pattern: 'a b' }, ['a\nb'], ['a  b']],
  ['string', { pattern: ['a', 'b'] }, ['a', 'b'], ['ab']],
  ['base64Binary', { maxLength: 2 }, ['Q U I ='], ['QUJD']],
  ['decimal', { totalDigits: 3, fractionDigits: 2 }, ['001.2300', '-0.01'], ['1000', '0.001']],
  ['decimal', { maxExclusive: '0.1' }, [`0.0${'9'.repeat(40)}`], ['0.10', `0.1${'0'.repeat(40)}1`]],
  ['float', { minInclusive: '-INF' }, ['-INF', '0'], ['NaN']],
  ['float', { enumeration: ['4.1', 'NaN', '0'] }, ['4.0999999', 'NaN', '-0'], ['4.2']],
  [
    'dateTime',
    { maxInclusive: '2024-01-02T00:00:00Z' },
    ['2024-01-01T09:59:59'],
    ['2024-01-01T10:00:00'],
  ],
  ['time', { maxInclusive: '17:00:00Z' }, ['18:00:00+01:00'], ['16:30:00-01:00']],
  ['duration', { maxInclusive: 'P1M' }, ['P27D', 'P1M'], ['P28D', 'P30D', 'P32D']],
])('%s with %j', (base, facets, valid, invalid) => {
  expectVerdicts(typeOf(base, facets), valid, invalid);
});

test('the patterns of two restrictions must both match', () => {
  expectVerdicts(
    typeOf(typeOf('string', { pattern: 'a.' }), { pattern: '.b' }),
    ['ab'],
    ['aa', 'bb'],
  );
});

test('lists and unions compare by the values of their parts', () => {
  const union = unionOf([builtIn('int'), builtIn('token')]);
  expectVerdicts(typeOf(union, { enumeration: ['1', 'a'] }), ['01', ' a'], ['1.0']);
  expectVerdicts(typeOf(listOf(union), { enumeration: ['1 a'] }), [' +1\na'], ['a 1', '1']);
  expectVerdicts(typeOf(listOf(union), { maxLength: 1 }), ['', 'abc'], ['1 2']);
  expect([union, unionOf([unionOf([listOf(union)])])].map(holdsList)).toEqual([false, true]);
});

test('values are equal within a primitive type alone', () => {
  const key = ([type, text]: string[]) => keyOf(builtIn(type!).parse(text!, NO_CONTEXT)!);
  const equal = (a, b) => key(a) === key(b);
  expect(equal(['byte', '01'], ['decimal', '1.0'])).toBe(true);
  expect(equal(['date', '2024-01-02+12:00'], ['date', '2024-01-01-12:00'])).toBe(true);
  expect(equal(['duration', 'P1Y1D'], ['duration', 'P12MT24H'])).toBe(true);
  expect(equal(['float', '1'], ['double', '1'])).toBe(false);
  expect(equal(['string', 'a'], ['anyURI', 'a'])).toBe(false);
  expect(equal(['date', '2024-01-01'], ['date', '2024-01-01Z'])).toBe(false);
});

test('names are looked up in the context, and IDs are found in lists and unions', () => {
  const context = {
    namespaces: new Map([['p', 'urn:p']]),
    hasUnparsedEntity: (name) => name === 'e',
  };
  expect(builtIn('QName').check('q:a', context)).toMatchObject({ kind: 'prefix', prefix: 'q' });
  expect(builtIn('ENTITIES').check('e f', context)).toMatchObject({
    item: { kind: 'entity', text: 'f' },
  });
  const found: string[] = [];
  listOf(unionOf([builtIn('int'), builtIn('IDREF')])).forEachId('1 a', context, (...each) =>
    found.push(...each),
  );
  expect(found).toEqual(['IDREF', 'a']);
});

test('a failure has the facet as it was written', () => {
  expect(typeOf('float', { enumeration: ['4.1', '4.2'] }).check(' 2.1', NO_CONTEXT)).toMatchObject({
    text: '2.1',
    facet: { name: 'enumeration', written: ['4.1', '4.2'] },
  });
});

describe('a restriction', () => {
  test.each([
    ['int', { length: 1 }, 'inapplicable'],
    ['string', { length: [1, 1] }, 'repeated'],
    ['string', { length: -1 }, 'value'],
    ['byte', { enumeration: 128 }, 'value'],
    ['string', { pattern: '(' }, 'pattern'],
    ['string', { pattern: '\\/' }, 'slip'],
    ['string', { minLength: 2, maxLength: 1 }, 'conflict'],
    ['string', { length: 2, maxLength: 3 }, 'conflict'],
    ['int', { minInclusive: 1, minExclusive: 0 }, 'conflict'],
    ['positiveInteger', { maxExclusive: 1 }, 'conflict'],
    ['int', { fractionDigits: 1 }, 'fixed'],
    ['token', { whiteSpace: 'replace' }, 'widens'],
    ['NMTOKENS', { minLength: 0 }, 'widens'],
  ])('of %s by %j is faulty: %s', (base, facets, kind) => {
    expect(restrict(builtIn(base), sources(facets) as any).faults).toMatchObject([{ kind }]);
  });

  test('may repeat an exclusive bound', () => {
    const base = typeOf('int', { maxExclusive: 5 });
    const faults = (value) => restrict(base, [{ name: 'maxExclusive', value }]).faults;
    expect(faults('5')).toEqual([]);
    expect(faults('6')).toMatchObject([{ kind: 'widens' }]);
  });
});
