import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { validateAsync, XmlLimitError, XmlResourceError } from '../../src/index.js';
import { gunzipped } from '../../src/node/gzip.js';
import { fileResolver, fileSource, parseFile, validateFile } from '../../src/node-entry.js';
import { pieces, recorder } from '../stream/pieces.js';
import { folderWith } from '../support/fixtures.js';

const XML = '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>';
const LONG = gzipSync(`<!DOCTYPE a [<!ELEMENT a ANY>]><a>${'x'.repeat(1_000_000)}</a>`);

function files() {
  const folder = folderWith({
    'a b#.xml': XML,
    packed: gzipSync(XML),
    'a.dtd': '<!ELEMENT a (#PCDATA)><!ENTITY e "é">',
    'long.gz': LONG,
    'cut.gz': LONG.subarray(0, -20),
    empty: '',
  });
  return { at: (name) => join(folder, name), resolver: fileResolver({ roots: [folder] }) };
}

test.each(['a b#.xml', 'packed'])('reads %s by path, URL or URL string', async (name) => {
  const { at, resolver } = files();
  for (const location of [at(name), pathToFileURL(at(name)), pathToFileURL(at(name)).href]) {
    using doc = await parseFile(location, { resolver });
    expect(doc.root.text).toBe('é');
    expect((await validateFile(location, { resolver })).valid).toBe(true);
    const { events, parser } = recorder({ resolver });
    await parser.parse(fileSource(location));
    expect(events[1]).toEqual(['text', 'é']);
  }
});

test('reads nothing else without a resolver, and names the file in diagnostics', async () => {
  const path = files().at('a b#.xml');
  const fault = { url: path, message: expect.stringMatching(/a\.dtd.*option resolver/) };
  expect((await validateFile(path)).diagnostics[0]).toMatchObject(fault);
  expect((await validateAsync(createReadStream(path))).diagnostics[0]).toMatchObject(fault);
  using doc = await parseFile(path);
  expect(doc.diagnostics[0]).toMatchObject(fault);
});

test.each([
  ['missing.xml', 'ENOENT'],
  ['.', 'EISDIR'],
  ['cut.gz', 'Z_BUF_ERROR'],
])('cannot read %s, and says why', async (name, code) => {
  const path = files().at(name);
  for (const read of [parseFile, validateFile]) {
    const error = await read(path).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(XmlResourceError);
    expect([error.cause.code, error.message]).toEqual([code, expect.stringContaining(path)]);
    expect(error.message).not.toContain(code);
  }
});

test('an empty file is malformed, and a path must be one', async () => {
  expect((await validateFile(files().at('empty'))).wellFormed).toBe(false);
  await expect(parseFile(5 as any)).rejects.toThrow(TypeError);
});

test('limits what a gzipped file may hold', async () => {
  const path = files().at('long.gz');
  const limits = { gzipBytes: 100_000 };
  await expect(parseFile(path, { limits })).rejects.toThrow(XmlLimitError);
  const report = await validateFile(path, { limits });
  expect([report.valid, report.diagnostics[0].message]).toEqual([
    false,
    expect.stringContaining('limits.gzipBytes'),
  ]);
});

test('counts progress in the bytes of the file', async () => {
  let last;
  const report = await validateFile(files().at('long.gz'), { onProgress: (p) => (last = p) });
  expect([report.valid, last]).toEqual([true, { bytes: LONG.length, total: LONG.length }]);
});

test('unpacks several members that arrive byte by byte', async () => {
  const chunks: Uint8Array[] = [];
  const packed = Buffer.concat([gzipSync('<a>'), gzipSync('</a>')]);
  for await (const chunk of gunzipped(pieces(packed, 1), Infinity, '-')) chunks.push(chunk);
  expect(Buffer.concat(chunks).toString()).toBe('<a></a>');
});
