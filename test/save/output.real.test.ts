// Real files are written as native xmllint and libxml2-wasm write them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlDocument as Reference } from 'libxml2-wasm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { debianPackage } from '../../scripts/build/apt.js';
import { findXmllint } from '../../scripts/build/xmllint.js';
import { parse } from '../../src/index.js';
import { fileResolver } from '../../src/node-entry.js';

const xmllint = await findXmllint();

/** Says where two long texts part, which is quicker to work out and to read than a diff. */
function expectSame(ours, theirs) {
  let at = 0;
  while (at < ours.length && ours[at] === theirs[at]) at++;
  const around = (text) => text.slice(Math.max(0, at - 60), at + 60);
  expect(around(ours)).toBe(around(theirs));
}

describe.each([
  ['libgirepository1.0-dev', 'usr/share/gir-1.0/Gio-2.0.gir'],
  ['shared-mime-info', 'usr/share/mime/packages/freedesktop.org.xml'],
  ['iso-codes', 'usr/share/xml/iso-codes/iso_639-3.xml'],
  ['unicode-cldr-core', 'usr/share/unicode/cldr/common/main/ru.xml'],
])('%s', async (name, file) => {
  const folder = await debianPackage(name);
  const url = join(folder, file);
  const load = (options?) => {
    const doc = parse(readFileSync(url), { url, ...options });
    onTestFinished(() => doc.dispose());
    return doc;
  };

  test.each([
    ['1.0', '--c14n'],
    ['1.1', '--c14n11'],
    ['exclusive', '--exc-c14n'],
  ] as const)('canonical %s equals xmllint %s', (mode, flag) => {
    const theirs = execFileSync(xmllint.path, ['--nonet', flag, url], {
      env: xmllint.env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const doc = load({ resolver: fileResolver({ roots: [folder] }) });
    expectSame(doc.canonicalize({ mode, comments: true }), theirs);
  });

  test('the root is written as by libxml2-wasm', () => {
    const reference = Reference.fromBuffer(readFileSync(url));
    onTestFinished(() => reference.dispose());
    const ours = load({ defaultAttributes: false }).root.toString();
    expectSame(ours, reference.toString({ format: false }).slice(-ours.length - 1, -1));
  });

  test('GB18030 with CRLF is read back the same', () => {
    const doc = load();
    const again = parse(doc.toBytes({ encoding: 'GB18030', eol: '\r\n' }));
    onTestFinished(() => again.dispose());
    expectSame(again.toString({ declaration: false }), doc.toString({ declaration: false }));
  });
});
