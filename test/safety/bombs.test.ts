import { describe, expect, test } from 'vitest';
import { ENTITY_BOMBS, times, XINCLUDE_BOMBS } from '../../scripts/bench/safety/bombs.js';
import { parseXml } from '../../src/compat/libxmljs2/index.js';
import {
  EventParser,
  memoryResolver,
  memoryUsage,
  parse,
  streamElements,
  validate,
  validateAsync,
  XmlLimitError,
} from '../../src/index.js';
import { fileResolver } from '../../src/node-entry.js';
import { pathToFileURL } from 'node:url';
import { folderWith, thrownBy } from '../support/fixtures.js';

// Low limits keep these quick. scripts/bench/safety.bench.ts runs them under the defaults.
const limits = { entityBytes: 200_000, xincludeBytes: 2_000_000 };
const naming = (limit) => expect.stringContaining(`limits.${limit}`);
const refusal = (limit) => ({ name: 'XmlLimitError', message: naming(limit) });
const failure = (limit) => ({
  valid: false,
  diagnostics: expect.arrayContaining([
    expect.objectContaining({ severity: 'fatal', message: naming(limit) }),
  ]),
});

describe.each(Object.entries(ENTITY_BOMBS))('%s', (_, { text, files = {}, limit }) => {
  const options = { resolver: memoryResolver(files), limits };

  test('is refused by every way of reading, which leaks nothing', async () => {
    const before = memoryUsage().liveBytes;
    expect(thrownBy(() => parse(text, options))).toMatchObject(refusal(limit));
    expect(validate(text, options)).toMatchObject(failure(limit));
    expect(await validateAsync(new Blob([text]), options)).toMatchObject(failure(limit));
    await expect(new EventParser({}).parse(text, options)).rejects.toMatchObject(refusal(limit));
    const drain = async () => {
      for await (const element of streamElements(text, 'a', options)) void element;
    };
    await expect(drain()).rejects.toMatchObject(refusal(limit));
    expect(memoryUsage().liveBytes).toBe(before);
  });

  // Where references are kept, no external entity is read.
  if (Object.keys(files).length > 0) return;

  test('is refused where references are kept, since reading the tree expands them', () => {
    const kept = { ...options, keepEntityReferences: true };
    expect(thrownBy(() => parse(text, kept))).toMatchObject(refusal(limit));
    expect(() => parseXml(text, { dtdattr: true })).toThrow('entity reference loop');
  });
});

test('a kept default may not name a bomb that is declared after it', () => {
  const { text } = ENTITY_BOMBS['Exponential text']!;
  const late = text
    .replace('a [', 'a SYSTEM "a.dtd" [<!ENTITY d "&e12;"><!ATTLIST a c CDATA "&d;">')
    .replace('<a>&e12;</a>', '<a/>');
  expect(thrownBy(() => parse(late, { keepEntityReferences: true })).message).toMatch(
    /&e12;|limit/,
  );
});

test('a file counts as input once, whatever URLs lead to it', () => {
  const folder = folderWith({ e: 'x'.repeat(50_000) });
  const text = `<!DOCTYPE a [${times(50, (i) => `<!ENTITY e${i} SYSTEM "e?${i}">`)}]><a>${times(50, (i) => `&e${i};`)}</a>`;
  const url = pathToFileURL(`${folder}/a.xml`);
  const resolver = fileResolver({ roots: [folder] });
  expect(thrownBy(() => parse(text, { url, resolver, limits }))).toMatchObject(
    refusal('entityBytes'),
  );
});

test('distinct files are input, however large they are beside the document', () => {
  const text = `<!DOCTYPE a [${times(50, (i) => `<!ENTITY e${i} SYSTEM "e${i}">`)}]><a>${times(50, (i) => `&e${i};`)}</a>`;
  const doc = parse(text, { resolver: () => 'x'.repeat(50_000), limits });
  expect(doc.root.text).toHaveLength(2_500_000);
  doc.dispose();
});

test.each(Object.entries(XINCLUDE_BOMBS))('XInclude: %s is refused', (_, bomb) => {
  const options = { resolver: memoryResolver(bomb.files ?? {}), limits, xinclude: true };
  const before = memoryUsage().liveBytes;
  expect(thrownBy(() => parse(bomb.text, options))).toMatchObject(refusal(bomb.limit));
  expect(validate(bomb.text, options)).toMatchObject(failure(bomb.limit));
  expect(memoryUsage().liveBytes).toBe(before);
});

describe('XInclude', () => {
  const holding = (content) => `<a xmlns:i="http://www.w3.org/2001/XInclude">${content}</a>`;
  const expansion = (content, options) => () =>
    parse(holding(content), { xinclude: true, ...options }).dispose();

  test('counts a repeat again at each level that copies it', () => {
    const resolver = ({ url }) =>
      url === 't'
        ? 'x'.repeat(1000)
        : holding(
            url.length < 10
              ? `<i:include href="${url}c"/>`
              : '<i:include href="t" parse="text"/>'.repeat(500),
          );
    expect(expansion('<i:include href="ccccccccc"/>', { resolver, limits })).not.toThrow();
    expect(expansion('<i:include href="c"/>', { resolver, limits })).toThrow('xincludeBytes');
  });

  test('counts what entities add to each file', () => {
    const resolver = () =>
      `<!DOCTYPE a [<!ENTITY e "${'<b/>'.repeat(50)}">]><a>${'&e;'.repeat(100)}</a>`;
    const includes = times(20, (i) => `<i:include href="${i}"/>`);
    expect(expansion(includes, { resolver, limits })).toThrow('xincludeBytes');
  });

  test('has one limit for the steps of all XPointers', () => {
    const includes = (count) =>
      '<b/>'.repeat(100) + times(count, (i) => `<i:include xpointer="xpointer((//b)[${i} + 1])"/>`);
    const few = { limits: { xpathSteps: 5000 } };
    expect(expansion(includes(2), few)).not.toThrow();
    expect(expansion(includes(100), few)).toThrow('limits.xpathSteps');
  });

  test('says how far its limit on depth can be raised', () => {
    const resolver = ({ url }) => holding(`<i:include href="${url}x"/>`);
    const options = { resolver, limits: { xincludeDepth: Infinity } };
    const error = thrownBy(expansion('<i:include href="x"/>', options));
    expect(error).toBeInstanceOf(XmlLimitError);
    expect(error.message).toContain('deeper than 500');
  });
});
