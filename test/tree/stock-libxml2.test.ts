// Differential tests against libxml2-wasm, which is stock libxml2 under another binding.
import * as reference from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { parse } from '../../src/index.js';
import { randomDocument, seeded } from '../support/random-documents.js';

const { XML_PARSE_NOENT, XML_PARSE_DTDATTR } = reference.ParseOption;
const option = XML_PARSE_NOENT | XML_PARSE_DTDATTR;

/** Calls `compare` with both trees of each seeded document that stock libxml2 reads. */
function forEachDocument(count, compare) {
  let compared = 0;
  for (let seed = 1; compared < count; seed++) {
    const random = seeded(seed);
    const { bytes } = randomDocument(random);
    // Stock libxml2 reads an entity once, outside the namespaces of the place that refers to it.
    if (bytes.includes('&f;') || bytes.includes('SYSTEM "a.dtd"')) continue;
    // It also lets a DTD's default bind a prefix to a reserved namespace.
    if (bytes.includes('xmlns:r CDATA')) continue;
    let theirs;
    try {
      theirs = reference.XmlDocument.fromBuffer(bytes, { option });
    } catch {
      continue;
    }
    using ours = parse(bytes);
    compare(ours, theirs, random, `seed ${seed}`);
    theirs.dispose();
    compared++;
  }
}

const TYPES = new Map([
  [reference.XmlElement, 'element'],
  [reference.XmlAttribute, 'attribute'],
  [reference.XmlText, 'text'],
  [reference.XmlCData, 'cdata'],
  [reference.XmlComment, 'comment'],
]);

function describeTheirs(node) {
  const type = TYPES.get(node.constructor) ?? 'other';
  const isNamed = type === 'element' || type === 'attribute';
  return [type, node.content, ...(isNamed ? [node.prefix, node.name, node.namespaceUri] : [])];
}

function describeOurs(node) {
  const type = [...TYPES.values()].includes(node.type) ? node.type : 'other';
  const names = node.localName ? [node.prefix ?? '', node.localName, node.namespaceUri ?? ''] : [];
  return [type, node.text, ...names];
}

const walk = (node) => [
  node,
  ...(node.attributes?.nodes() ?? []),
  ...[...(node.children ?? [])].flatMap(walk),
];

test('parsing gives the same nodes', () => {
  forEachDocument(200, (ours, theirs, _, seed) => {
    const nodes = [];
    const visit = (node) => {
      nodes.push(node);
      if (node instanceof reference.XmlElement) {
        nodes.push(...node.attrs);
        node.find('node()').forEach(visit);
      }
    };
    visit(theirs.root);
    expect(walk(ours.root).map(describeOurs), seed).toEqual(nodes.map(describeTheirs));
  });
});

test('serialising gives the same document', () => {
  // The two write some characters differently, so libxml2-wasm reads both and writes each again.
  const normal = (text) => {
    using doc = reference.XmlDocument.fromString(text, { option });
    return doc.root.toString({ format: false });
  };
  forEachDocument(200, (ours, theirs, _, seed) => {
    const expected = normal(theirs.toString({ format: false }));
    using copy = ours.clone();
    for (const each of [ours, copy]) expect(normal(each.toString()), seed).toBe(expected);
  });
});

test('serialising plain content gives the same text', () => {
  const source = `<r xmlns="urn:d" xmlns:p="urn:p" k="&lt;&amp;&quot;&#10;"><p:a/>&lt;&gt;&amp;&#13;<![CDATA[<]]><!--c--><?p d?></r>`;
  using theirs = reference.XmlDocument.fromString(source);
  expect(parse(source).root.toString()).toBe(theirs.root.toString({ format: false }));
});

const AXES = `child descendant descendant-or-self parent ancestor ancestor-or-self self following
  following-sibling preceding preceding-sibling`.split(/\s+/);
const TESTS = ['*', '*', '*', 'a', 'b', 'x:a', 'x:*'];
const PREDICATES = ['', '', '', '[1]', '[last()]', '[@*]', '[position() mod 2 = 0]', '[* | @id]'];
const ENDINGS = ['', '', '/@*', '/text()', '/node()', '/comment()'];

test('XPath gives the same values', () => {
  const namespaces = { x: 'urn:a' };
  let found = 0;
  forEachDocument(100, (ours, theirs, { pick, times }, seed) => {
    const path = () => `//*${times(2, () => `/${pick(AXES)}::${pick(TESTS)}${pick(PREDICATES)}`)}`;
    for (let i = 0; i < 10; i++) {
      // Stock libxml2 misplaces text among other nodes when it sorts, so only elements are ordered.
      const elements = pick([path(), `${path()} | ${path()}`, `(${path()} | ${path()})[2]`]);
      const nodes = ours.select(elements, { namespaces }).map(describeOurs);
      expect(nodes, `${seed}: ${elements}`).toEqual(
        theirs.find(elements, namespaces).map(describeTheirs),
      );
      const any = `(${elements})${pick(ENDINGS)}`;
      const set = (list) => list.map((each) => JSON.stringify(each)).sort();
      expect(set(ours.select(any, { namespaces }).map(describeOurs)), `${seed}: ${any}`).toEqual(
        set(theirs.find(any, namespaces).map(describeTheirs)),
      );
      const scalar = `${pick(['count', 'string', 'name', 'boolean', 'string-length'])}(${elements})`;
      expect(ours.evaluate(scalar, { namespaces }), `${seed}: ${scalar}`).toBe(
        theirs.eval(scalar, namespaces),
      );
      found += nodes.length;
    }
  });
  expect(found).toBeGreaterThan(1000);
});

test('XPath orders nodes of every kind as a walk does', () => {
  forEachDocument(100, (ours, _, __, seed) => {
    const all = walk(ours.root);
    const found = ours.root.select('.//text() | .//@* | .//node()[not(self::text())] | .');
    expect(
      found.map((node) => all.indexOf(node)),
      seed,
    ).toEqual([...all.keys()]);
  });
});
