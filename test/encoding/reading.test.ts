import { describe, expect, test } from 'vitest';
import { memoryResolver, parse, validate } from '../../src/index.js';
import { caseBytes, thrownBy } from '../support/fixtures.js';

const textOf = (source, options?) => {
  using doc = parse(source, options);
  return doc.root.text;
};
const declaration = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const encoded = (encoding, hex) =>
  bytes(`${declaration(encoding)}<a>`, Buffer.from(hex, 'hex'), '</a>');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) =>
  Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)).buffer);

test('the cases of other bindings', () => {
  expect(textOf(caseBytes('enc-windows-1252/in.xml'))).toBe('“Crème” – 5 €');
  expect(textOf(caseBytes('enc-shift-jis/in.xml'))).toBe('東京の時刻表');
  expect(textOf(caseBytes('enc-shift-jis/in-31j.xml'))).toBe('①番線');
  expect(textOf(caseBytes('enc-string-declares-latin1/in.utf8.txt').toString())).toBe('Besançon');
});

test.each([
  ['ISO-8859-1 latin1 ISO_8859-1 iso8859-1 L1', '80e9', '\x80é'],
  ['ISO-8859-2 latin2', 'b1', 'ą'],
  ['ISO-8859-5', 'b6', 'Ж'],
  ['ISO-8859-7 greek', 'e1', 'α'],
  ['ISO-8859-9 latin5', '80f0', '\x80ğ'],
  ['ISO-8859-11', 'a1', 'ก'],
  ['ISO-8859-13 latin7', 'e0', 'ą'],
  ['ISO-8859-15 latin9 Latin-9 iso8859-15', 'a4', '€'],
  ['ISO-8859-16 latin10', 'ba', 'ș'],
  ['windows-1250 cp1250', '9c', 'ś'],
  ['windows-1251 CP1251 win-1251', 'c6', 'Ж'],
  ['Windows-1252 cp1252', '80939f', '€“Ÿ'],
  ['windows-1256', 'c7', 'ا'],
  ['KOI8-R koi8r', 'f6', 'Ж'],
  ['KOI8-U', 'a7', 'ї'],
  ['Shift_JIS SJIS shift-jis cp932 Windows-31J', '938c5c7e7f', '東\\~\x7f'],
  ['EUC-JP eucjp', 'c5ec', '東'],
  ['ISO-2022-JP', '1b2442456c1b2842', '東'],
  ['GBK GB2312 cp936', 'b6ab', '东'],
  ['GB18030', '9439fc368431a437', '😀\ufffd'],
  ['Big5 cp950', 'aa46', '東'],
  ['EUC-KR cp949 KS_C_5601-1987', 'b0a181418c63c652', '가갂똠힣'],
  ['US-ASCII ascii', '41', 'A'],
  ['utf-8 UTF8', 'c3a9', 'é'],
])('%s', (names, hex, expected) => {
  for (const name of names.split(' '))
    expect([name, textOf(encoded(name, hex))]).toEqual([name, expected]);
});

test.each([
  ['UTF-16', utf16, 'swap16'],
  ['UTF-32', utf32, 'swap32'],
])('%s in both byte orders, with and without a mark', (name, encode, swap) => {
  for (const start of ['\ufeff', `\ufeff${declaration(name)}`, declaration(name)]) {
    const little = encode(`${start}<a>é😀\ufffd</a>`);
    expect(textOf(little)).toBe('é😀\ufffd');
    expect(textOf(Buffer.from(little)[swap]())).toBe('é😀\ufffd');
  }
});

test('entities and DTDs have encodings of their own', () => {
  const resolver = memoryResolver({
    'a.dtd': bytes('<?xml encoding="KOI8-R"?><!ENTITY k "', [0xf6], '"><!ENTITY u SYSTEM "u.xml">'),
    'u.xml': utf16('\ufeffé'),
  });
  expect(textOf('<!DOCTYPE a SYSTEM "a.dtd"><a>&k;&u;</a>', { resolver })).toBe('Жé');
});

test('the option encoding overrides the declaration, but not a byte-order mark', () => {
  expect(textOf(encoded('UTF-8', 'e9'), { encoding: 'latin1' })).toBe('é');
  expect(textOf(bytes('\ufeff<a>é</a>'), { encoding: 'latin1' })).toBe('é');
});

test.each([
  [
    'a UTF-8 mark',
    bytes(`\ufeff${declaration('ISO-8859-1')}<a>é</a>`),
    /byte-order mark says UTF-8/,
  ],
  [
    'a UTF-16 mark',
    utf16(`\ufeff${declaration('UTF-8')}<a>é</a>`),
    /byte-order mark says UTF-16LE/,
  ],
  ['bytes that are not UTF-16', bytes(`${declaration('UTF-16')}<a>é</a>`), /first bytes say UTF-8/],
])('against the declaration, parse trusts %s and validate rejects', (_, source, cause) => {
  using doc = parse(source);
  expect(doc.root.text).toBe('é');
  expect(doc.diagnostics).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(cause) },
  ]);
  const report = validate(source);
  expect(report).toMatchObject({ valid: false, wellFormed: false });
  expect(report.diagnostics[0]!.message).toMatch(cause);
});

test('CRLF and CR give the same text and lines as LF', () => {
  for (const eol of ['\n', '\r\n', '\r']) {
    using doc = parse(`<a x="1${eol}2">${'.'.repeat(100)}${eol}${eol}<b/></a>`);
    expect([
      doc.root.text.slice(99),
      doc.root.attributes.get('x'),
      doc.root.find('b')!.line,
    ]).toEqual(['.\n\n', '1 2', 4]);
  }
});

describe('what XML forbids is refused with its cause and remedy', () => {
  test.each([
    [
      'Latin-1 with no declaration',
      bytes('<a>\n caf', [0xe9], ' au lait</a>'),
      /not valid UTF-8.*encoding="windows-1252"/,
      2,
    ],
    ['bad Shift_JIS', encoded('Shift_JIS', '0a0aff20'), /not valid SHIFT_JIS/, 3],
    ['a high byte in ASCII', encoded('US-ASCII', 'e9'), /not valid US-ASCII/, 1],
    ['a lone surrogate in UTF-16', utf16('\ufeff<a>\udc00</a>'), /not valid UTF-16LE/, 1],
    ['a lone surrogate in a string', '<a>\ud800</a>', /surrogate/, 1],
    ['an unknown encoding', encoded('EBCDIC-X', '41'), /Unsupported encoding "EBCDIC-X"/, 1],
    ['gzip', bytes([0x1f, 0x8b, 8, 0]), /gzipped/, 1],
    [
      'a blank line before the declaration',
      `\n${declaration('UTF-8')}<a/>`,
      /remove what comes before it/,
      2,
    ],
    ['a bare ampersand', '<a>fish & chips</a>', /&amp;/, 1],
    ['an ampersand in a URL', '<a href="?x=1&y=2"/>', /&amp;/, 1],
    ['&nbsp; with no DTD', '<a>&nbsp;</a>', /'nbsp' not defined.*&#160;/, 1],
  ])('%s', (_, source, message, line) => {
    expect(thrownBy(() => parse(source))).toMatchObject({
      name: 'XmlSyntaxError',
      line,
      message: expect.stringMatching(message),
    });
  });
});
