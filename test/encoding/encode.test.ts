import { expect, test } from 'vitest';
import { XmlError } from '../../src/base/errors.js';
import { encoderFor, repertoireOf } from '../../src/encoding/encode.js';
import { transcoder } from '../../src/encoding/transcode.js';

const hex = (name, text) => Buffer.from(encoderFor(name)(text, true)).toString('hex');
const decoded = (name, bytes) => Buffer.from(transcoder(name)(bytes, true)).toString();
const BMP = Array.from({ length: 0xfffe - 0x80 }, (_, i) => i + 0x80);

test.each([
  ['iso-8859-15', 'a€', '61a4'],
  ['windows-1252', '€“', '8093'],
  ['shift_jis', '東ｱ①ⅰ', '938cb18740fa40'],
  ['euc-jp', '東ｱ丂', 'c5ec8eb18fb0a1'],
  ['iso-2022-jp', 'a東京', '611b2442456c357e1b2842'],
  ['gbk', '中丂', 'd6d08140'],
  ['gb18030', '中\u0080\ufffd😀', 'd6d0813081308431a4379439fc36'],
  ['big5', '中文', 'a4a4a4e5'],
  ['euc-kr', '한똠', 'c7d18c63'],
  ['utf-16be', 'a😀', '0061d83dde00'],
  ['utf-32le', 'a😀', '6100000000f60100'],
])('%s writes %s as its standard does', (name, text, expected) => {
  expect(hex(name, text)).toBe(expected);
});

test.each([
  ['us-ascii', 0],
  ['iso-8859-1', 128],
  ['windows-1252', 123],
  ['shift_jis', 7000],
  ['euc-jp', 12_000],
  ['iso-2022-jp', 6879],
  ['gbk', 21_000],
  ['big5', 13_000],
  ['euc-kr', 17_000],
])('all of %s is read back', (name, least) => {
  const bits = repertoireOf(name)!;
  const codes = BMP.filter((code) => (bits[code >> 3] >> (code & 7)) & 1);
  const text = codes.map((code) => String.fromCharCode(code)).join('');
  expect(codes.length).toBeGreaterThanOrEqual(least);
  expect(decoded(name, encoderFor(name)(text, true))).toBe(text);
});

test('GB18030 has every character that is not for private use', () => {
  const codes = [...BMP.filter((code) => code < 0xd800 || code > 0xf8ff), 0x10000, 0x10ffff];
  const text = codes.map((code) => String.fromCodePoint(code)).join('');
  expect(decoded('gb18030', encoderFor('gb18030')(text, true))).toBe(text);
});

test('ISO-2022-JP keeps its state from piece to piece', () => {
  const encode = encoderFor('iso-2022-jp');
  const bytes = Buffer.concat([encode('東', false), encode('京', true)]);
  expect(bytes.toString('hex')).toBe(hex('iso-2022-jp', '東京'));
});

test.each([
  ['iso-8859-1', '€'],
  ['gbk', '😀'],
  ['iso-2022-jp', '\x1b'],
])('%s refuses %j', (name, text) => {
  expect(() => hex(name, text)).toThrow(XmlError);
});
