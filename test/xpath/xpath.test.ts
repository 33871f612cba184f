import { expect, test } from 'vitest';
import { parse, XmlDisposedError, XmlLimitError, XmlXPathError, XPath } from '../../src/index.js';
import { thrownBy, useDebugBuild, useReleaseBuild } from '../support/fixtures.js';

const SHOP = `<shop xmlns="urn:s" xmlns:g="urn:g"><item n="1" g:k="it's">a</item><item n="2">b</item><g:x/></shop>`;
const texts = (nodes) => nodes.map(({ text }) => text).join();
const namespaces = { '': 'urn:s' };

test('results are views, strings, numbers and booleans', () => {
  using doc = parse('<r><a n="1">x</a><a n="2">é</a></r>');
  const values = ['string(//a[2])', 'sum(//@n) div 2', '//a = "x"', '0 div 0', 'last()'];
  expect(values.map((each) => doc.evaluate(each))).toEqual(['é', 1.5, true, NaN, 1]);
  expect(texts(doc.evaluate('//a | //@n'))).toBe('x,1,é,2');
  expect(doc.root.selectOne('a')).toBe(doc.root.firstChild);
  expect(doc.root.firstChild.firstChild.selectOne('/')).toBe(doc);
  expect([doc.selectOne('//z'), doc.select('//z').length]).toEqual([undefined, 0]);
  expect(() => doc.select('count(//a)')).toThrow(/found a number, which evaluate returns/);
});

test("prefixes come from the option or the document, and '' is for unprefixed elements", () => {
  using doc = parse(SHOP);
  expect(texts(doc.select('//item'))).toBe('');
  expect(texts(doc.select('/shop/item[@n = 2 and not(div)]', { namespaces }))).toBe('b');
  expect(texts(doc.select('//s:item', { namespaces: new Map([['s', 'urn:s']]) }))).toBe('a,b');
  expect(doc.evaluate('count(//g:*)+count(//attribute::g:k)')).toBe(2);
  expect(doc.evaluate('count(//g:*)', { namespaces: { g: 'urn:s' } })).toBe(3);
});

test('variables are data', () => {
  using doc = parse(SHOP);
  const find = (v) => texts(doc.select('//item[@g:k = $v]', { namespaces, variables: { v } }));
  expect([find("it's"), find("' or '1'='1")]).toEqual(['a', '']);
  expect(doc.evaluate('$n * 2 + $b', { variables: { n: 1.5, b: true } })).toBe(4);
  expect(() => find(null)).toThrow(TypeError);
  expect(() => find("it's\0")).toThrow(/U\+0000/);
});

test('a compiled expression serves any document in any heap', async () => {
  const xpath = XPath.compile('//item[@n = $n]', { namespaces });
  using first = parse(SHOP);
  await useDebugBuild();
  using second = parse(SHOP);
  await useReleaseBuild();
  const found = [first, second].map((doc, i) => doc.select(xpath, { variables: { n: i + 1 } }));
  expect(found.map(texts)).toEqual(['a', 'b']);
  xpath.dispose();
  expect(() => first.select(xpath)).toThrow(XmlDisposedError);
  expect(() => XPath.compile('//a[')).toThrow(XmlXPathError);
});

test.each([
  ['//a[', 4, /Invalid expression at column 5/],
  ['//é[@é = ]', 9, /column 10/],
  ['/a\n/b[)]', 6, /line 2, column 4/],
  ['"z:" = /z:a', 8, /Undefined namespace prefix: z/],
  ['1 + $v', 4, /Undefined variable: v/],
  ['not(nope())', 4, /function: nope/],
  ['/a\0/b', 2, /Invalid character/],
  ['', 0, /Invalid expression/],
])('the error of %j has its position', (expression, offset, message) => {
  const error = thrownBy(() => parse('<a/>').evaluate(expression));
  expect(error).toBeInstanceOf(XmlXPathError);
  expect(error).toMatchObject({ expression, offset, message: expect.stringMatching(message) });
});

test('work and nesting are limited, and the document survives', () => {
  using doc = parse(`<!DOCTYPE r><r>${'<a/>'.repeat(200)}</r>`);
  const error = thrownBy(() => doc.select('//a[//a[//b]]', { limits: { xpathSteps: 10_000 } }));
  expect(error).toBeInstanceOf(XmlLimitError);
  expect(error.message).toMatch(/10000; the option limits.xpathSteps/);
  const n = 20_000;
  for (const deep of [
    `${'('.repeat(n)}1${')'.repeat(n)}`,
    `${'1+'.repeat(n)}1`,
    `${'a/'.repeat(n)}a`,
    `r${'[1]'.repeat(n)}`,
  ])
    expect(() => doc.evaluate(deep)).toThrow(/nests too deep/);
  expect([doc.firstChild.type, doc.select('//a').length]).toEqual(['doctype', 200]);
});

test('id() follows edits', () => {
  using doc = parse(
    '<!DOCTYPE r [<!ATTLIST a k ID #IMPLIED>]><r><a k="x">1</a><b xml:id="y">2</b></r>',
  );
  const found = (from = doc) => texts(from.select('id("x y z")'));
  const a = doc.root.firstChild;
  expect(found()).toBe('1,2');
  a.detach();
  expect([found(), found(a), found()]).toEqual(['2', '1', '2']);
  doc.root.append(a).attributes.set('k', 'z');
  expect([found(), found(doc.clone())]).toEqual(['2,1', '2,1']);
  a.dispose();
  expect(found()).toBe('2');
});

test('the axes stay out of the DTD, and inside an unattached subtree', () => {
  const source = '<!--1--><!DOCTYPE r [<!--dtd--><!ENTITY e "<a/>">]><r><a/>&e;<b><a/></b></r>';
  using doc = parse(source, { keepEntityReferences: true });
  expect(texts(doc.select('//comment() | /comment()/following::comment()'))).toBe('1');
  expect(doc.evaluate('count(/r/a/following::* | //b/preceding::*)')).toBe(3);
  const b = doc.root.lastChild.detach();
  expect([b.select('//a').length, b.selectOne('..')]).toEqual([1, undefined]);
  expect(b.selectOne('/*')).toBe(b);
});

test('namespace nodes are plain values', () => {
  const doc = parse(SHOP);
  const found = doc.select('/*/namespace::* | /*/*/../namespace::g').toArray();
  expect(found.every(({ parent }) => parent === doc.root)).toBe(true);
  doc.dispose();
  expect(found.map(({ type, name }) => `${type} ${name}`).sort()).toEqual([
    'namespace ',
    'namespace g',
    'namespace xml',
  ]);
});

test('a result drops the nodes that are erased', () => {
  using doc = parse('<r k="v"><a><a/></a><a/></r>');
  const found = doc.select('//a');
  expect(found.map((a) => a.parent.erase(a)).length).toBe(2);
  expect([found.length, doc.select('//@k').erase(), doc.root.toString()]).toEqual([0, 1, '<r/>']);
  expect(() => doc.select('/*').erase()).toThrow(/exactly one element/);
});

test('large unions and parent steps are in order, without repeats', () => {
  using doc = parse(`<r>${'<a><c/><c/></a><b/>'.repeat(50_000)}</r>`);
  const children = doc.root.children.toArray();
  const found = doc.select('//b | //c/.. | //a').toArray();
  expect(found.length).toBe(children.length);
  expect(found.every((node, i) => node === children[i])).toBe(true);
});

test('numbers are read as JavaScript reads them', () => {
  using doc = parse('<r/>');
  const prices = Array.from({ length: 1000 }, (_, i) => (i / 100).toFixed(2));
  const others = ['.5', '5.', '-1.14', '1.1e-7', '0.30000000000000004', '9007199254740993'];
  for (const text of [...prices, ...others, `0.${'0'.repeat(320)}5`, '9'.repeat(400)]) {
    doc.root.text = ` ${text} `;
    expect([doc.evaluate(text), doc.evaluate('number(/r)')]).toEqual([+text, +text]);
    expect(doc.evaluate('/r = $n', { variables: { n: +text } })).toBe(true);
  }
  for (const text of ['', '.', '-', '-.', '+1', '0x10', '1 2', '1.2.3', 'e1', 'Infinity'])
    expect(doc.evaluate('number($text)', { variables: { text } })).toBeNaN();
});

test.each([
  [-12, '-12'],
  [0.1 + 0.2, '0.3'],
  [2 ** 31, '2147483648'],
  [1700000000000, '1700000000000'],
  [1e9 + 0.5, '1000000000.5'],
  [-1e21, '-1000000000000000000000'],
  [1e-7, '0.0000001'],
  [-Number.MAX_VALUE, String(BigInt(-Number.MAX_VALUE))],
  [-Number.MIN_VALUE, `-0.${'0'.repeat(323)}494065645841247`],
])('the number %d is written without an exponent', (n, text) => {
  using doc = parse('<r/>');
  expect(doc.evaluate('string($n)', { variables: { n } })).toBe(text);
});

test('comparisons see the text of entity references', () => {
  const source = '<!DOCTYPE r [<!ENTITY e "ab">]><r k="&e;"><a>&e;</a><b>x&e;</b><c>ab</c></r>';
  using doc = parse(source, { keepEntityReferences: true });
  const truths = ['@k = "ab"', 'a = "ab"', 'b = "xab"', 'a = c', 'c = @k', 'not(a != c)'];
  expect(truths.filter((each) => !doc.root.evaluate(each))).toEqual([]);
  expect(doc.root.firstChild.firstChild.evaluate('. = "ab"')).toBe(true);
});

test.each(['<', '<=', '>', '>='])(
  'position() %s a number selects what the general comparison does',
  (operator) => {
    using doc = parse('<a><b>1</b><b>2</b><b>3</b><b>4</b></a>');
    const texts = (query) => doc.select(query).map((node) => node.text);
    for (const path of ['a/b', '(//b)', 'a/b[4]/preceding-sibling::b', 'a/b[. > 1]']) {
      for (const bound of ['0', '2', '2.5', '4', '9']) {
        for (const then of ['', '[1]', '[last()]']) {
          const query = (left) => `${path}[${left} ${operator} ${bound}]${then}`;
          expect(texts(query('position()')), query('position()')).toEqual(
            texts(query('position() + 0')),
          );
        }
      }
    }
    expect(texts(`a/b[position() ${operator} 2]`).join('')).toBe(
      { '<': '1', '<=': '12', '>': '34', '>=': '234' }[operator],
    );
  },
);
