import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parse, XmlError, XmlResourceError } from '../../src/index.js';
import { saveFile, writeFileAtomically } from '../../src/node/save-file.js';
import { folderWith } from '../support/fixtures.js';

const read = (path) => fs.readFileSync(path, 'latin1');

test('saves a document or a node, to a path or a URL, with the options', async () => {
  const path = join(folderWith(), 'a b.xml');
  const doc = parse('<a><b>é</b></a>');
  await saveFile(doc, path, { indent: 1, eol: '\r\n', encoding: 'latin1' });
  expect(read(path)).toBe(
    '<?xml version="1.0" encoding="latin1"?>\r\n<a>\r\n <b>é</b>\r\n</a>\r\n',
  );
  await saveFile(doc.root.find('b')!, pathToFileURL(path));
  expect(fs.readFileSync(path, 'utf8')).toBe('<b>é</b>');
});

test('saves the document as it is at the call', async () => {
  const path = join(folderWith(), 'a.xml');
  const doc = parse('<a/>');
  const saving = saveFile(doc, path);
  doc.dispose();
  await saving;
  expect(read(path)).toBe('<a/>\n');
});

test('gzips by the option, or else by the name', async () => {
  const folder = folderWith();
  const xml = `<a>${'<b/>'.repeat(50_000)}</a>\n`;
  const saved = async (name, gzip?) => {
    await saveFile(parse(xml), join(folder, name), { gzip });
    return fs.readFileSync(join(folder, name));
  };
  const [stored, packed] = [await saved('a.xml', 0), await saved('a.xml', 9)];
  for (const bytes of [stored, packed, await saved('a.xml', true), await saved('a.xml.gz')])
    expect(gunzipSync(bytes).toString()).toBe(xml);
  expect(stored.length).toBeGreaterThan(xml.length);
  expect(packed.length).toBeLessThan(xml.length / 100);
  expect((await saved('a.xml.gz', false)).toString()).toBe(xml);
  await expect(saved('a.xml', 10)).rejects.toThrow(TypeError);
});

test('keeps the mode, and a new file gets the usual one', async () => {
  const folder = folderWith({ old: '', usual: '' });
  const modeOf = (name) => fs.statSync(join(folder, name)).mode & 0o7777;
  fs.chmodSync(join(folder, 'old'), 0o762);
  await saveFile(parse('<a/>'), join(folder, 'old'));
  await saveFile(parse('<a/>'), join(folder, 'new'));
  expect(modeOf('old')).toBe(0o762);
  expect(modeOf('new')).toBe(modeOf('usual'));
});

test.each(['real/old.xml', 'real/new.xml'])('follows symbolic links to %s', async (target) => {
  const folder = folderWith({ 'real/old.xml': 'old' });
  fs.symlinkSync(target, join(folder, 'second'));
  fs.symlinkSync('second', join(folder, 'first'));
  await saveFile(parse('<a/>'), join(folder, 'first'));
  expect(read(join(folder, target))).toBe('<a/>\n');
  expect(fs.readlinkSync(join(folder, 'first'))).toBe('second');
  expect(fs.readlinkSync(join(folder, 'second'))).toBe(target);
});

test('writes into a pipe rather than replacing it', async () => {
  const path = join(folderWith(), 'pipe');
  execFileSync('mkfifo', [path]);
  const [text] = await Promise.all([
    fs.promises.readFile(path, 'utf8'),
    saveFile(parse('<a/>'), path),
  ]);
  expect(text).toBe('<a/>\n');
  expect(fs.statSync(path).isFIFO()).toBe(true);
});

test('a failed save leaves the old file, and nothing else', async () => {
  const folder = folderWith({ 'a.xml': 'old' });
  const path = join(folder, 'a.xml');
  const doc = parse(`<a>${'<b/>'.repeat(50_000)}<!--€--></a>`);
  await expect(saveFile(doc, path, { encoding: 'latin1' })).rejects.toThrow(XmlError);
  function* failing() {
    yield Buffer.from('half');
    throw new Error('the disk is full');
  }
  await expect(writeFileAtomically(path, failing())).rejects.toThrow('the disk is full');
  expect(read(path)).toBe('old');
  expect(fs.readdirSync(folder)).toEqual(['a.xml']);
});

test.each([
  ['missing/a.xml', 'ENOENT'],
  ['folder', 'EISDIR'],
  ['loop', 'ELOOP'],
])('%s is an error that names it', async (name, code) => {
  const folder = folderWith({ 'folder/x': '' });
  fs.symlinkSync('loop', join(folder, 'loop'));
  const error = await saveFile(parse('<a/>'), join(folder, name)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(XmlResourceError);
  expect(error.message).toContain(`Could not save "${join(folder, name)}"`);
  expect(error.cause.code).toBe(code);
});

test('swapped arguments are a TypeError', async () => {
  await expect(saveFile('a.xml' as any, parse('<a/>') as any)).rejects.toThrow(TypeError);
});
