import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import {
  Dtd,
  memoryResolver,
  memoryUsage,
  parse,
  parseAsync,
  validate,
  validateAsync,
  XmlResourceError,
} from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';

const FILES = {
  'g/a.dtd': '<!ENTITY % m SYSTEM "m.ent"><!ENTITY % n SYSTEM "n.ent">%m;%n;<!ELEMENT a ANY>',
  'g/m.ent': '<!ENTITY e SYSTEM "../e.txt">',
  'g/n.ent': '<!ENTITY f "!">',
  'e.txt': 'text',
};
const DOCUMENT = '<!DOCTYPE a PUBLIC "-//A" "g/a.dtd"><a>&e;&e;&f;</a>';

test('a resolver is asked once for each file, with its kind and public id', () => {
  const requests: unknown[] = [];
  using doc = parse(DOCUMENT, {
    resolver: (request) => (requests.push(request), FILES[request.url]),
  });
  expect(doc.root.text).toBe('texttext!');
  expect(requests).toEqual([
    { url: 'g/a.dtd', kind: 'dtd', publicId: '-//A' },
    { url: 'g/m.ent', kind: 'dtd' },
    { url: 'g/n.ent', kind: 'dtd' },
    { url: 'e.txt', kind: 'entity' },
  ]);
});

test.each(['C:\\My Books\\é\\', '/my books/é/', 'file:///my%20books/', 'https://example.org/x/'])(
  '%s works as a base',
  (folder) => {
    const files = Object.entries(FILES).map(([name, text]) => [
      folder + (folder.includes('\\') ? name.replace('/', '\\') : name),
      text,
    ]);
    expect(
      validate(DOCUMENT, {
        url: `${folder}in.xml`,
        resolver: memoryResolver(Object.fromEntries(files)),
      }),
    ).toEqual({ valid: true, wellFormed: true, diagnostics: [] });
  },
);

test('the url of an answer is the base of what that file names', () => {
  const files = memoryResolver(FILES);
  const resolver = (request) =>
    request.publicId ? { url: 'g/a.dtd', content: FILES['g/a.dtd'] } : files(request);
  expect(validate(DOCUMENT.replace('g/a.dtd', 'elsewhere'), { resolver }).valid).toBe(true);
});

test("a resolver's own exception reaches the caller, and leaks nothing", () => {
  const before = memoryUsage().liveBytes;
  const problem = new RangeError('mine');
  const resolver = ({ url }) => {
    if (url === 'e.txt') throw problem;
    return FILES[url];
  };
  expect(thrownBy(() => parse(DOCUMENT, { resolver }))).toBe(problem);
  expect(thrownBy(() => validate(DOCUMENT, { resolver }))).toBe(problem);
  expect(memoryUsage().liveBytes).toBe(before);
});

test('a refusal throws from parse, and is a diagnostic of validate', () => {
  const resolver = () => {
    throw new XmlResourceError('not allowed');
  };
  expect(() => parse(DOCUMENT, { resolver })).toThrow(XmlResourceError);
  expect(validate(DOCUMENT, { resolver }).diagnostics[0]!.message).toBe(
    'Could not read the DTD "g/a.dtd": not allowed',
  );
});

test('a resolver may use the library', () => {
  const resolver = ({ url }) => {
    using inner = parse(`<big>${'<x/>'.repeat(100_000)}</big>`);
    return inner.root.name === 'big' ? FILES[url] : undefined;
  };
  expect(validate(DOCUMENT, { resolver }).valid).toBe(true);
});

test('a wrong answer is a TypeError that says what to do', () => {
  expect(() => parse(DOCUMENT, { resolver: (async () => '') as any })).toThrow(/parseAsync/);
  expect(() => parse(DOCUMENT, { resolver: (() => 5) as any })).toThrow(TypeError);
});

test('an asynchronous resolver is asked once for each file, and for siblings together', async () => {
  const before = memoryUsage().liveBytes;
  const log: string[] = [];
  const resolver = async ({ url }) => {
    log.push(url);
    await new Promise((wake) => setTimeout(wake));
    log.push('arrived');
    return FILES[url];
  };
  const doc = await parseAsync(DOCUMENT, { resolver });
  expect([doc.root.text, doc.diagnostics]).toEqual(['texttext!', []]);
  expect(log).toEqual([
    'g/a.dtd',
    'arrived',
    'g/m.ent',
    'g/n.ent',
    'arrived',
    'arrived',
    'e.txt',
    'arrived',
  ]);
  doc.dispose();
  expect((await validateAsync(DOCUMENT, { resolver })).valid).toBe(true);
  const schema = await Dtd.compileAsync(FILES['g/a.dtd'], { url: 'g/a.dtd', resolver });
  expect(validate('<a/>', { schema }).valid).toBe(true);
  schema.dispose();
  expect(memoryUsage().liveBytes).toBe(before);
});

test('a rejection and an abort reach the caller', async () => {
  await expect(
    parseAsync(DOCUMENT, { resolver: () => Promise.reject(new RangeError('mine')) }),
  ).rejects.toThrow('mine');
  const controller = new AbortController();
  const resolver = () => new Promise<never>(() => controller.abort());
  await expect(parseAsync(DOCUMENT, { resolver, signal: controller.signal })).rejects.toMatchObject(
    { name: 'AbortError' },
  );
});

test('parseAsync takes every kind of source', async () => {
  const text = '<a>é</a>';
  const pieces = [...Buffer.from(text)].map((byte) => Uint8Array.of(byte));
  for (const source of [
    text,
    new Blob([text]),
    new Response(text),
    new Blob(pieces).stream(),
    Readable.from(pieces),
    Readable.from([...text]),
  ]) {
    using doc = await parseAsync(source);
    expect(doc.root.text).toBe('é');
  }
  await expect(parseAsync(new Response('', { status: 404 }))).rejects.toThrow(XmlResourceError);
  await expect(parseAsync({} as any)).rejects.toThrow(TypeError);
});
