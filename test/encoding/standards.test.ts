import { expect, test } from 'vitest';
import { parse, parseHtml, XmlError } from '../../src/index.js';

const declared = (label, root) =>
  Buffer.from(`<?xml version="1.0" encoding="${label}"?>\n${root}\n`, 'latin1');
const saved = (source, options?) => Buffer.from(parse(source).toBytes(options));

test.each([
  ['Shift_JIS', '①', 'Windows-31J', '\x87\x40'],
  ['GB2312', '镕', 'GBK', '\xe9\x46'],
  ['GBK', '€', 'GB18030', '\xa2\xe3'],
  ['EUC-KR', '똠', 'windows-949', '\x8c\x63'],
  ['TIS-620', '“', 'windows-874', '\x93'],
  ['Big5', '€', 'cp950', '\xa3\xe1'],
])('%s lacks %s, which is read all the same, and which %s has', (label, text, superset, bytes) => {
  const strict = declared(label, `<a>&#${text.codePointAt(0)};</a>`);
  expect(saved(strict)).toEqual(strict);
  expect(saved(declared(label, `<a>${bytes}</a>`))).toEqual(strict);
  expect(saved(`<a>${text}</a>`, { encoding: label })).toEqual(strict);
  expect(saved(strict, { encoding: superset })).toEqual(declared(superset, `<a>${bytes}</a>`));
});

test('a character whose bytes are disputed is saved as it was written', () => {
  for (const text of ['\x81\x60<!--\x81\x60-->', '&#65374;']) {
    const bytes = declared('Shift_JIS', `<a>${text}</a>`);
    expect([parse(bytes).root.text, saved(bytes)]).toEqual(['\uff5e', bytes]);
  }
});

test('of two codes for a character, the standard one is written', () => {
  for (const bytes of [
    declared('Big5', '<a>\xa4\x51</a>'),
    declared('EUC-JP', '<a>\x8f\xd4\xe3</a>'),
  ])
    expect(saved(bytes)).toEqual(bytes);
});

test('a comment beyond its own label moves a document to UTF-8, unless the label is asked for', () => {
  const bytes = declared('Shift_JIS', '<a><!--\x87\x40--></a>');
  expect(saved(bytes).toString()).toBe('<?xml version="1.0" encoding="UTF-8"?>\n<a><!--①--></a>\n');
  expect(() => saved(bytes, { encoding: 'Shift_JIS' })).toThrow(XmlError);
});

test('HTML keeps the superset, which is what its label means to a browser', () => {
  const bytes = parseHtml('<script>"①"</script>').toBytes({ encoding: 'Shift_JIS' });
  expect(Buffer.from(bytes).toString('latin1')).toContain('"\x87\x40"');
});
