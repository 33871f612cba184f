import { describe, expect, test } from 'vitest';
import { parse, XmlError } from '../../src/index.js';
import { caseBytes, thrownBy } from '../support/fixtures.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const bytesOf = (source, options?, parseOptions?) =>
  Buffer.from(parse(source, parseOptions).toBytes(options));
const declaring = (label) => `<?xml version="1.0" encoding="${label}"?>\n`;

test.each([
  ...['UTF-8', 'UTF-16', 'UTF-16BE', 'UTF-16LE', 'UTF-32', 'UTF-32BE', 'US-ASCII', 'KOI8-R'],
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((part) => `ISO-8859-${part}`),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
  ...['Shift_JIS', 'EUC-JP', 'ISO-2022-JP', 'GBK', 'GB18030', 'Big5', 'EUC-KR'],
])('%s keeps every character, and is declared', (encoding) => {
  const text = 'aé€Жαאกő東京한글ｱ¥‾\\~\u0085\ufffd😀';
  const root = `<a b="${text}">${`${text}<c/>`.repeat(2000)}<![CDATA[${text}]]></a>`;
  const doc = parse(encoding === 'UTF-8' ? declaring('latin1') + root : root);
  const again = parse(doc.toBytes({ encoding }));
  expect(again.encoding).toBe(encoding);
  expect(again.diagnostics).toEqual([]);
  expect(again.canonicalize()).toBe(doc.canonicalize());
});

test('a character reference stands only for what the encoding lacks', () => {
  const xml = '<é a="é€" xmlns:p="urn:€">é😀<![CDATA[é€<]]></é>';
  expect(bytesOf(xml, { encoding: 'ISO-8859-1' }).toString('latin1')).toBe(
    `${declaring('ISO-8859-1')}<é xmlns:p="urn:&#8364;" a="é&#8364;">é&#128512;<![CDATA[é]]>&#8364;<![CDATA[<]]></é>\n`,
  );
});

test('the values in a DTD take character references', () => {
  const subset = `<!--'--><!ENTITY s SYSTEM "s"><!ENTITY e 'Ж"&amp;Ж'><!ATTLIST a b CDATA "Ж">`;
  const xml = `<!DOCTYPE a [${subset}]>\n<a>&e;</a>\n`;
  const options = { keepEntityReferences: true, defaultAttributes: false };
  expect(bytesOf(xml, { encoding: 'US-ASCII' }, options).toString()).toBe(
    declaring('US-ASCII') + xml.replaceAll('Ж', '&#1046;'),
  );
});

test.each([
  ['<Ж/>', 'a name'],
  ['<a Ж=""/>', 'a name'],
  ['<a xmlns:Ж="urn:a"/>', 'a name'],
  ['<a><!--Ж--></a>', 'a comment'],
  ['<?Ж?><a/>', 'a processing instruction'],
  ['<a><?p Ж?></a>', 'a processing instruction'],
  ['<!DOCTYPE a SYSTEM "Ж"><a/>', 'the DOCTYPE'],
  ['<!DOCTYPE a SYSTEM "a"><a>&Ж;</a>', 'a name'],
  ['<!DOCTYPE a [<!ELEMENT Ж ANY>]><a/>', 'the DOCTYPE'],
  ['<!DOCTYPE a [<!--Ж-->]><a/>', 'a comment'],
  ['<!DOCTYPE a [<!ENTITY e PUBLIC "p" "Ж">]><a/>', 'the DOCTYPE'],
  ['<!DOCTYPE a [<!ENTITY e "&Ж;">]><a/>', 'a name'],
])('%s cannot be saved in ISO-8859-1', (xml, place) => {
  const error = thrownBy(() => bytesOf(xml, { encoding: 'ISO-8859-1' }));
  expect(error).toBeInstanceOf(XmlError);
  expect(error.message).toContain(`ISO-8859-1 has no U+0416 (Ж), and ${place} cannot hold`);
});

describe('by default', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from('<a>é</a>\n')],
    ['UTF-8 with a mark', Buffer.from('\ufeff<a>é</a>\n')],
    ['UTF-16 without a declaration', utf16('<a>é</a>\n')],
    ['UTF-16, big-endian', utf16(`${declaring('UTF-16')}<a>é</a>\n`).swap16()],
    ['UTF-16LE without a mark', utf16(`${declaring('UTF-16LE')}<a>é</a>\n`).subarray(2)],
    ['latin1', latin1(`${declaring('latin1')}<a>é</a>\n`)],
    ['windows-1252', caseBytes('enc-windows-1252/in.xml')],
    ['Shift_JIS', caseBytes('enc-shift-jis/in.xml')],
    ['windows-31J', caseBytes('enc-shift-jis/in-31j.xml')],
  ])('%s gives the same bytes', (_, bytes) => {
    expect(bytesOf(bytes)).toEqual(bytes);
    expect(Buffer.from(parse(bytes).clone().toBytes())).toEqual(bytes);
  });

  test('the encoding that was really read is declared', () => {
    const expected = latin1(`${declaring('ISO-8859-1')}<a>é</a>\n`);
    expect(bytesOf(latin1('<a>é</a>'), {}, { encoding: 'latin1' })).toEqual(expected);
    const mislabelled = latin1(`${declaring('UTF-8')}<a>é</a>`);
    expect(bytesOf(mislabelled, {}, { encoding: 'latin1' })).toEqual(expected);
  });

  test('a string is saved in what it declares, if that is an encoding', () => {
    const xml = `${declaring('ISO-8859-1')}<a>é</a>\n`;
    expect(bytesOf(xml)).toEqual(latin1(xml));
    expect(bytesOf(`${declaring('nonsense')}<a/>`).toString()).toBe(`${declaring('UTF-8')}<a/>\n`);
  });

  test("the document's encoding can be set", () => {
    const doc = parse(Buffer.from('\ufeff<a>é</a>'));
    doc.encoding = 'ISO-8859-1';
    expect(Buffer.from(doc.toBytes())).toEqual(latin1(`${declaring('ISO-8859-1')}<a>é</a>\n`));
  });

  test('output without a declaration is UTF-8', () => {
    const doc = parse(latin1(`${declaring('ISO-8859-1')}<a>é</a>`));
    expect(Buffer.from(doc.toBytes({ declaration: false })).toString()).toBe('<a>é</a>\n');
    expect(Buffer.from(doc.root.toBytes()).toString()).toBe('<a>é</a>');
  });
});

test('UTF-16 starts with a byte-order mark, and bom overrides the default', () => {
  expect([...bytesOf('<a/>', { encoding: 'UTF-16' }).subarray(0, 4)]).toEqual([255, 254, 60, 0]);
  expect([...bytesOf('<a/>', { encoding: 'UTF-16BE' }).subarray(0, 4)]).toEqual([254, 255, 0, 60]);
  expect(bytesOf('<a/>', { bom: true }).toString()).toBe('\ufeff<a/>\n');
  expect(bytesOf(Buffer.from('\ufeff<a/>'), { bom: false }).toString()).toBe('<a/>\n');
  expect(() => bytesOf('<a/>', { bom: true, encoding: 'GBK' })).toThrow('no byte-order mark');
});

test('a label is checked, and spelt as other readers know it', () => {
  expect(() => bytesOf('<a/>', { encoding: 'a"?><b' })).toThrow(/^Unsupported encoding/);
  expect(bytesOf('<?xml version="1.0"?><a/>', { encoding: 'utf8' }).toString()).toBe(
    `${declaring('UTF-8')}<a/>\n`,
  );
});
