import { expect, test } from 'vitest';
import { parse, XmlLimitError } from '../../src/index.js';
import { expanded, fallback, include, optionsFor, watchForLeaks } from './support.js';

watchForLeaks();

test.each([
  ['book/in.xml', 'sub/a.xml', '../', './'],
  ['in.xml', 'sub/a.xml', '..', './'],
  ['book/in.xml', 'a.xml', 'other.xml', 'other.xml'],
  ['book/in.xml', 'a.xml', '', 'a.xml'],
  ['book/in.xml', 'sub/a.xml', '../in.xml#top', 'in.xml'],
  ['book/in.xml', 'sub/a.xml', '../../../x/', '../../x/'],
  ['book/in.xml', 'sub/a.xml', 'https://x/a%2Fb/?q=1/2', 'https://x/a%2Fb/?q=1/2'],
  ['book/in.xml', 'sub/a%20%231.xml', undefined, 'sub/a%20%231.xml'],
  ['book/in.xml', 'sub/get?f=a/%26', undefined, 'sub/get?f=a/%26'],
  ['https://x/in?v=a/b', 'get?f=a/b', undefined, undefined],
  ['classpath:book/in.xml', 'sub/a.xml', 'img/', 'sub/img/'],
  ['C:\\book/in.xml', 'sub\\a.xml', undefined, 'sub/a.xml'],
])('%s includes %s, whose xml:base %j becomes %j', (url, href, base, expected) => {
  const resolver = () => (base === undefined ? '<a/>' : `<a xml:base="${base}"/>`);
  using doc = parse(`<d>${include(`href="${href}"`)}</d>`, { url, resolver, xinclude: true });
  expect(doc.root.find('a')!.attributes.get('xml:base')).toBe(expected);
});

test('a base is kept through a pointer, a fallback, and a second inclusion', () => {
  const files = {
    'sub/a.xml': '<a xml:base="../x.xml"><e/></a>',
    'b.xml': `<b>${include('href="sub/a.xml" xpointer="element(/1/1)"')}</b>`,
  };
  const second = include('href="b.xml" xpointer="element(/1/1)"');
  const fallen = include('href="none" xml:base="f/"', fallback('<f/>'));
  expect(expanded(`<d>${second}${fallen}</d>`, files)).toBe(
    '<d><e xml:base="x.xml"/><f xml:base="f/"/></d>',
  );
  const own = `<d><e xml:id="e"/><s xml:base="sub/">${include('xpointer="e"')}</s></d>`;
  expect(expanded(own, {}, { url: undefined })).toContain('<e xml:id="e" xml:base="../"/>');
});

test("the xml:base of an external entity's element starts from that entity", () => {
  const files = {
    'sub/e.xml': `<e xml:base="t/">${include('href="c" parse="text"')}</e>`,
    'sub/t/c': 'found',
  };
  const text = '<!DOCTYPE a [<!ENTITY e SYSTEM "sub/e.xml">]><a>&e;</a>';
  expect(expanded(text, files)).toContain('>found<');
});

test.each([
  ['', '<s xmlns:t="urn:t"><e type="t:foo"/></s>', '<e xmlns:t="urn:t" type="t:foo"/>'],
  [' xmlns:t="urn:t"', '<s xmlns:t="urn:t"><e/></s>', '<e/>'],
  [' xmlns:t="urn:d"', '<s xmlns:t="urn:t"><e/></s>', '<e xmlns:t="urn:t"/>'],
  ['', '<s xmlns:t="urn:s"><e xmlns:t="urn:t"/></s>', '<e xmlns:t="urn:t"/>'],
  ['', '<s xmlns="urn:s"><p:e xmlns:p="urn:p"/></s>', '<p:e xmlns:p="urn:p" xmlns="urn:s"/>'],
  [' xmlns="urn:d"', '<s><p:e xmlns:p="urn:p"/></s>', '<p:e xmlns:p="urn:p" xmlns=""/>'],
])('under <d%s>, the child of %s keeps its namespaces', (declarations, s, expected) => {
  const text = `<d${declarations}>${include('href="s" xpointer="element(/1/1)"')}</d>`;
  expect(expanded(text, { s })).toBe(`<d${declarations}>${expected}</d>`);
});

test("a fallback keeps the namespaces of its include, but for XInclude's own", () => {
  expect(expanded(`<d>${include('href="none" xmlns:t="urn:t"', fallback('<f/>'))}</d>`)).toBe(
    '<d><f xmlns:t="urn:t"/></d>',
  );
});

test('much that is repeated on many elements counts against the limit', () => {
  const s = `<s xmlns:t="urn:${'t'.repeat(50_000)}">${'<e/>'.repeat(100)}</s>`;
  const text = `<d>${include('href="s" xpointer="xpointer(//e)"')}</d>`;
  expect(() => expanded(text, { s }, { limits: { xincludeBytes: 1e6 } })).toThrow(XmlLimitError);
});

test('fixupLang states a language that differs from that of the new parent', () => {
  const files = {
    fr: '<s xml:lang="fr"><e/></s>',
    en: '<s xml:lang="EN"><e/></s>',
    no: '<s><e/></s>',
  };
  const parts = Object.keys(files).map((name) => include(`href="${name}" xpointer="/1/1"`));
  const text = `<d xml:lang="en">${parts.join('')}</d>`;
  using doc = parse(text, { ...optionsFor(files), xinclude: false });
  doc.processXInclude({ fixupLang: true });
  expect(doc.root.toString()).toBe('<d xml:lang="en"><e xml:lang="fr"/><e/><e xml:lang=""/></d>');
  expect(expanded(text, files)).toBe('<d xml:lang="en"><e/><e/><e/></d>');
});
