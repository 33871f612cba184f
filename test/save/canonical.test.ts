import { describe, expect, test } from 'vitest';
import { parse, XmlError } from '../../src/index.js';

const inner = (xml, options?) => parse(xml).selectOne('//*[@id]')!.canonicalize(options);

test('a document loses its declaration, its DTD and its shorthands', () => {
  const doc = parse(`<?xml version="1.0" encoding="ISO-8859-1"?>
<?p   d ?><!DOCTYPE a [<!ATTLIST b c CDATA "d"><!ENTITY e "é">]><!--1-->
<a z='">&#9;&#10;&#13;'><b/>&e;<![CDATA[<>]]>&#13;<!--2--></a><!--3--><?q?>`);
  const start = '<a z="&quot;>&#x9;&#xA;&#xD;"><b c="d"></b>é&lt;&gt;&#xD;';
  expect(doc.canonicalize()).toBe(`<?p d ?>\n${start}</a>\n<?q?>`);
  expect(doc.canonicalize({ comments: true })).toBe(
    `<?p d ?>\n<!--1-->\n${start}<!--2--></a>\n<!--3-->\n<?q?>`,
  );
});

test('declarations sort by prefix and attributes by URI, and repeats go', () => {
  const xml =
    '<a xmlns:y="urn:1" xmlns:x="urn:2" x:a="" y:b="" z="" xmlns=""><b xmlns:x="urn:2" xmlns="urn:d"><c xmlns=""/></b></a>';
  expect(parse(xml).canonicalize()).toBe(
    '<a xmlns:x="urn:2" xmlns:y="urn:1" z="" y:b="" x:a=""><b xmlns="urn:d"><c xmlns=""></c></b></a>',
  );
});

describe('a subtree', () => {
  const xml =
    '<r xmlns="urn:d" xmlns:p="urn:p" xmlns:u="urn:u" xml:lang="de" xml:id="r" xml:space="preserve">' +
    '<m xml:lang="fr"><p:a id="1"><b/></p:a></m></r>';
  const declared = '<p:a xmlns="urn:d" xmlns:p="urn:p" xmlns:u="urn:u" id="1"';

  test('inherits all namespaces and xml: attributes in 1.0', () => {
    expect(inner(xml)).toBe(
      `${declared} xml:id="r" xml:lang="fr" xml:space="preserve"><b></b></p:a>`,
    );
  });

  test('does not inherit xml:id in 1.1', () => {
    expect(inner(xml, { mode: '1.1' })).toBe(
      `${declared} xml:lang="fr" xml:space="preserve"><b></b></p:a>`,
    );
  });

  test('declares only what it uses in exclusive mode, and the inclusive prefixes', () => {
    expect(inner(xml, { mode: 'exclusive' })).toBe(
      '<p:a xmlns:p="urn:p" id="1"><b xmlns="urn:d"></b></p:a>',
    );
    expect(inner(xml, { mode: 'exclusive', inclusivePrefixes: ['u', '#default', 'absent'] })).toBe(
      `${declared}><b></b></p:a>`,
    );
  });

  test.each([
    [['http://h/a/b', 'c/', '../d'], 'http://h/a/d'],
    [['http://h', 'a'], 'http://h/a'],
    [['http://h/a?q', ''], 'http://h/a?q'],
    [['http://h/a', '/../b//c#f'], 'http://h/b/c'],
    [['a/', 'ftp://g/./x'], 'ftp://g/x'],
    [['..', '..', 'x'], '../../x'],
    [['a/b/', '../../../c%20d'], '../c%20d'],
    [['abc/', '../'], undefined],
  ])('joins the xml:base values %j in 1.1', (bases, joined) => {
    const nested = bases.reduceRight(
      (content, base) => `<e xml:base="${base}">${content}</e>`,
      '<a id="1"/>',
    );
    const attribute = (base) => (base === undefined ? '' : ` xml:base="${base}"`);
    expect(inner(nested, { mode: '1.1' })).toBe(`<a id="1"${attribute(joined)}></a>`);
    expect(inner(nested)).toBe(`<a id="1"${attribute(bases.at(-1))}></a>`);
  });

  test('may be a single node of another kind', () => {
    const nodes = [...parse('<a><![CDATA[<]]><!--c--><?p?></a>').root.children];
    expect(nodes.map((node) => node.canonicalize())).toEqual(['&lt;', '', '<?p?>']);
  });
});

test.each([
  ['<a xmlns="relative/x:y"/>', 'relative namespace URI "relative/x:y"'],
  ['<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', 'the reference &e;'],
  ['<!DOCTYPE a [<!ENTITY e "x">]><a b="&e;"/>', 'the reference &e;'],
])('%s has no canonical form', (xml, reason) => {
  const doc = parse(xml, { keepEntityReferences: true });
  expect(() => doc.canonicalize()).toThrow(XmlError);
  expect(() => doc.canonicalize()).toThrow(reason);
});

test.each([
  { mode: 'toString' },
  { comments: 1 },
  { withComments: true },
  { inclusivePrefixes: ['p'] },
  { mode: 'exclusive', inclusivePrefixes: 'p' },
  { mode: 'exclusive', inclusivePrefixes: ['p q'] },
])('the options %j are a TypeError', (options) => {
  expect(() => parse('<a/>').canonicalize(options as any)).toThrow(TypeError);
});
