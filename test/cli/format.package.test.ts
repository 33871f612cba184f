import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { MALFORMED, project } from './support.js';

const FLAT = '<a><b>x</b><c/></a>';
const INDENTED = '<a>\n  <b>x</b>\n  <c/>\n</a>\n';

function rewritten(content, files = {}) {
  const { folder, xmlwrap } = project({ 'in.xml': content, ...files });
  expect(xmlwrap('format --write in.xml').stdout).toBe('1 file: 1 formatted (1 rewritten)\n');
  expect(xmlwrap('format --check in.xml').status).toBe(0);
  return readFileSync(join(folder, 'in.xml'));
}

describe('format', () => {
  test('prints, and leaves the file alone', () => {
    const { folder, xmlwrap } = project({ 'in.xml': FLAT });
    expect(xmlwrap('format in.xml')).toMatchObject({ status: 0, stdout: INDENTED, stderr: '' });
    expect(xmlwrap('format --indent tab', { input: FLAT }).stdout).toBe(
      INDENTED.replaceAll('  ', '\t'),
    );
    expect(xmlwrap('format --indent 1 in.xml').stdout).toBe(INDENTED.replaceAll('  ', ' '));
    expect(readFileSync(join(folder, 'in.xml'), 'utf8')).toBe(FLAT);
  });

  test('keeps errors off standard output', () => {
    const result = project({ '1.xml': MALFORMED, '2.xml': FLAT }).xmlwrap('format .');
    expect(result).toMatchObject({
      status: 1,
      stdout: INDENTED,
      stderr: expect.stringMatching(/^1.xml:2:/),
    });
  });

  test('--check names the first difference', () => {
    const { xmlwrap } = project({
      'good.xml': INDENTED,
      'bad.xml': INDENTED.replace('  <c', '<c'),
    });
    expect(xmlwrap('format --check good.xml').status).toBe(0);
    expect(xmlwrap('format --check .')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^bad.xml:3:1: error: [^]*1 formatted, 1 not formatted/),
    });
  });
});

describe('format --write', () => {
  const declared = (name, text, body) =>
    `<?xml version="1.0" encoding="${name}"?>\n${body.replace('x', text)}`;

  test.each<[string, (body: string) => Buffer]>([
    ['CRLF', (body) => Buffer.from(`<!-- -->\n${body}`.replaceAll('\n', '\r\n'))],
    ['CR', (body) => Buffer.from(`<!-- -->\n${body}`.replaceAll('\n', '\r'))],
    ['a byte-order mark', (body) => Buffer.from(`\ufeff${body}`)],
    ['UTF-16LE', (body) => Buffer.from(`\ufeff${declared('UTF-16', 'é😀', body)}`, 'utf16le')],
    ['UTF-16BE', (body) => Buffer.from(`\ufeff${body}`, 'utf16le').swap16()],
    ['windows-1252', (body) => Buffer.from(declared('windows-1252', '\x80\xe9', body), 'latin1')],
    ['Shift_JIS', (body) => Buffer.from(declared('Shift_JIS', '\x95\x5c\x83\x5d', body), 'latin1')],
  ])('keeps %s', (_, encode) => {
    expect(rewritten(encode(FLAT))).toEqual(encode(INDENTED));
  });

  test.each([
    ['Shift_JIS', '\x87\x90\xed\x40'],
    ['Big5', '\x88\x62\xa2\xcc'],
    ['windows-1252', '\x81'],
    ['ISO-2022-JP', '\x1b(J\\~\x1b$B<!>!\x1b(I<\x1b(B'],
  ])('keeps the very codes of %s, where an encoder would choose others', (name, codes) => {
    const encode = (body) => Buffer.from(declared(name, codes, body), 'latin1');
    expect(rewritten(encode(FLAT))).toEqual(encode(INDENTED));
    expect(rewritten(encode(INDENTED.replaceAll('  ', '\t\n')))).toEqual(encode(INDENTED));
  });

  test('keeps gzip', () => {
    expect(String(gunzipSync(rewritten(gzipSync(FLAT))))).toBe(INDENTED);
  });

  test('keeps references, and adds no default', () => {
    const doctype = `<!DOCTYPE a [ <!ENTITY % more SYSTEM "more.ent">%more;\n<!ATTLIST a v CDATA 'd'>]>`;
    const content = `<b t='&name;&#10;'>&name;&part;&#160;&apos;&gt;></b>`;
    const files = { 'more.ent': '<!ENTITY name "tea"><!ENTITY part SYSTEM "lost.xml">' };
    expect(String(rewritten(`${doctype}<a>${content}<c></c></a>`, files))).toBe(
      `${doctype}\n<a>\n  ${content}\n  <c></c>\n</a>\n`,
    );
  });

  test('keeps the references of a DTD that is not at hand', () => {
    const [doctype, content] = ['<!DOCTYPE a SYSTEM "lost.dtd">', '<b t="&copy;">&nbsp;</b>'];
    expect(String(rewritten(`${doctype}<a>${content}</a>`))).toBe(
      `${doctype}\n<a>\n  ${content}\n</a>\n`,
    );
  });

  test('replaces the file in one step, with its mode and through a link', () => {
    const { folder, xmlwrap } = project({ 'real.xml': FLAT });
    const [real, link] = ['real.xml', 'link.xml'].map((name) => join(folder, name));
    chmodSync(real, 0o750);
    symlinkSync('real.xml', link);
    const { ino } = statSync(real);
    expect(xmlwrap('format --write link.xml').status).toBe(0);
    expect(readFileSync(real, 'utf8')).toBe(INDENTED);
    expect(statSync(real).ino).not.toBe(ino);
    expect([statSync(real).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([0o750, true]);
    expect(readdirSync(folder)).toEqual(['link.xml', 'real.xml']);
  });

  test('touches no file that does not parse or would not change, and goes on', () => {
    const { folder, xmlwrap } = project({ '1.xml': MALFORMED, '2.xml': INDENTED, '3.xml': FLAT });
    const stamps = () =>
      ['1.xml', '2.xml'].map((name) => statSync(join(folder, name), { bigint: true }).ctimeNs);
    const before = stamps();
    expect(xmlwrap('format --write .').status).toBe(1);
    expect(stamps()).toEqual(before);
    expect(readFileSync(join(folder, '3.xml'), 'utf8')).toBe(INDENTED);
  });

  test('leaves the old file whole when the write fails', () => {
    const large = `<a>${'<b/>'.repeat(5000)}</a>`;
    const { folder, shell } = project({ 'in.xml': large });
    expect(shell('ulimit -f 8; "$0" format --write in.xml')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('Cannot be written'),
    });
    expect([readdirSync(folder), readFileSync(join(folder, 'in.xml'), 'utf8')]).toEqual([
      ['in.xml'],
      large,
    ]);
  });

  test('refuses standard input', () => {
    expect(project().xmlwrap('format --write -', { input: FLAT })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('standard input'),
    });
  });
});
