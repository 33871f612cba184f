import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { findXmllint } from '../../scripts/build/xmllint.js';
import { parse } from '../../src/index.js';

const xmllint = await findXmllint();
const BMP = Array.from({ length: 0xfffe - 0xa0 }, (_, i) => String.fromCharCode(i + 0xa0)).filter(
  (character) => character.isWellFormed(),
);

test.each([
  ['Shift_JIS', 6900],
  ['EUC-JP', 12_900],
  ['ISO-2022-JP', 6800],
  ['GB2312', 7400],
  ['GBK', 21_700],
  ['Big5', 13_400],
  ['EUC-KR', 8200],
  ['TIS-620', 87],
  ['windows-1253', 90],
])('xmllint reads every character that is saved in %s', (encoding, least) => {
  using doc = parse(`<a>${BMP.join('')}</a>`);
  const input = Buffer.from(doc.toBytes({ encoding }));
  const options = { input, env: xmllint.env, maxBuffer: 2 ** 24 };
  using again = parse(execFileSync(xmllint.path, ['--encode', 'UTF-8', '-'], options));
  const { text } = again.root;
  expect(BMP.filter((character, i) => text[i] !== character).slice(0, 5)).toEqual([]);
  const references = input.toString('latin1').match(/&#\d+;/g)!.length;
  expect(BMP.length - references).toBeGreaterThanOrEqual(least);
});
