// Cases that users of other bindings ran into, and libxml2's traps for a binding. All run on the
// build that poisons freed memory.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  Dtd,
  memoryUsage,
  parse,
  XmlDisposedError,
  XmlDocument,
  XmlLimitError,
} from '../../src/index.js';
import { caseBytes, useDebugBuild, useReleaseBuild } from '../support/fixtures.js';

beforeAll(useDebugBuild);
afterAll(useReleaseBuild);

const parseCase = (name) => parse(caseBytes(`${name}/in.xml`));

describe('cases', () => {
  test('an element moved under another default namespace keeps its own', () => {
    using doc = parseCase('ns-move-under-other-default');
    doc.root.find('shed').append(doc.root.find('rake'));
    using again = parse(doc.toString());
    expect(again.descendants('rake').first.namespaceUri).toBe('urn:sample:outer');
  });

  test('inserted text is not merged', () => {
    using doc = parseCase('text-merge-on-insert');
    const { root } = doc;
    const handle = root.append(doc.createText('+blue'));
    root.insert(doc.createText('green+'), root.firstChild);
    expect([root.toString(), handle.text]).toEqual(['<line>green+red+blue</line>', '+blue']);
    handle.text = '+pink';
    expect(root.toString()).toBe('<line>green+red+pink</line>');
  });

  test('text is escaped exactly once', () => {
    const text = 'fish & chips <hot> &amp; more';
    using doc = parseCase('set-text-escaping');
    const [a, b, c] = doc.root.elements();
    a.text = b.firstChild.text = text;
    c.append(doc.createText(text));
    using again = parse(doc.toString());
    for (const { root } of [doc, again])
      expect(root.elements().map((each) => each.text)).toEqual([text, text, text]);
  });

  test('an element serialised alone has its namespaces', () => {
    using doc = parseCase('serialize-element-alone');
    using alone = parse(doc.root.find('spot').toString());
    const { namespaceUri, attributes, text } = alone.root;
    const name = attributes.getNS('urn:sample:geo', 'name');
    expect([namespaceUri, name, text]).toEqual(['urn:sample:feed', 'Åre', 'Fjäll']);
  });

  test('a text node of 11,000,000 characters is whole', () => {
    using doc = parse(`<r>${'x'.repeat(11e6)}<after/></r>`);
    expect([doc.root.firstChild.text.length, doc.root.lastChild.name]).toEqual([11e6, 'after']);
  });
});

describe('hidden frees', () => {
  test('setting the text of an element makes the handles of its children stale', () => {
    using doc = parse('<r><a k="v">t</a></r>');
    const a = doc.root.firstChild;
    const handles = [a, a.firstChild, a.attributes.node('k')];
    doc.root.text = 'new';
    for (const handle of handles) expect(() => handle.text).toThrow(XmlDisposedError);
  });

  test('unattached nodes go with their document', () => {
    const before = memoryUsage().liveBytes;
    const doc = parse('<!DOCTYPE r [<!ELEMENT r ANY>]><r xmlns:p="urn:p" p:k="v"><a/></r>');
    doc.createElement('new', 'text').append(doc.root.clone());
    for (const node of [doc.root.firstChild, doc.root.attributes.node('p:k'), doc.doctype])
      node.detach();
    doc.dispose();
    expect(memoryUsage().liveBytes).toBe(before);
  });

  test('a moved node outlives the ancestor that declared its namespace', () => {
    using doc = parse('<r><to/></r>');
    const from = doc.root.append(doc.createElementNS('urn:p', 'p:from'));
    const [moved, detached] = [from.appendElement('p:a'), from.appendElement('p:b')];
    doc.root.firstChild.append(moved);
    detached.detach();
    from.dispose();
    expect(`${moved}${detached}`).toBe('<p:a xmlns:p="urn:p"/><p:b xmlns:p="urn:p"/>');
  });

  test('a reference outlives the subset that declared its entity', () => {
    const options = { resolver: () => '<!ENTITY e "old">', keepEntityReferences: true };
    using doc = parse('<!DOCTYPE r SYSTEM "r.dtd"><r k="&e;">&e;</r>', options);
    using dtd = Dtd.compile('<!ENTITY e "new">');
    doc.attachDtd(dtd);
    expect([doc.root.text, doc.root.attributes.get('k')]).toEqual(['new', 'new']);
    doc.doctype = { name: 'r', systemId: 'other.dtd' };
    expect([doc.root.text, doc.evaluate('string(/r)')]).toEqual(['&e;', '']);
  });
});

test('an attribute never lands on an unprefixed declaration, and no prefix is invented', () => {
  using doc = parse('<r><to xmlns="urn:p"/><from xmlns:p="urn:p"><a p:k="v"/></from></r>');
  const [to, from] = doc.root.elements();
  to.append(from.firstChild);
  expect(to.toString()).toBe('<to xmlns="urn:p"><a xmlns:p="urn:p" xmlns="" p:k="v"/></to>');
});

test('lines go past 65,535, also in a copy', () => {
  using doc = parse(`<r>${'\n'.repeat(70_000)}<a/></r>`);
  expect([doc.root.lastChild.line, doc.root.lastChild.clone().line]).toEqual([70_001, 70_001]);
});

test('a tree 100,000 deep is built, read, queried, moved, cloned, saved and disposed', () => {
  const before = memoryUsage().liveBytes;
  const doc = XmlDocument.create('p:a', 'urn:p');
  let leaf = doc.root;
  for (let i = 1; i < 100_000; i++) leaf = leaf.appendElement('p:a', 'x');
  doc.root.append(doc.root.firstChild.detach());
  const copy = doc.clone();
  expect([leaf.depth, copy.text.length, copy.descendants().length]).toEqual([1e5, 1e5 - 1, 1e5]);
  expect(copy.select('//p:a/..').length).toBe(100_000);
  expect(copy.toString() === doc.toString()).toBe(true);
  const again = parse(copy.toBytes(), { limits: { depth: Infinity } });
  expect(again.root.clone().text.length).toBe(1e5 - 1);
  expect(() => leaf.append(doc.root)).toThrow(/inside itself/);
  doc.root.text = '';
  for (const each of [doc, copy, again]) each.dispose();
  expect(memoryUsage().liveBytes).toBe(before);
});

describe('when any one allocation fails', () => {
  const SOURCE =
    '<!DOCTYPE r [<!ELEMENT r (a | (b, c))*><!ATTLIST p:a k (x | y) "x" i ID #IMPLIED>' +
    '<!ENTITY e "v"><!NOTATION n SYSTEM "n"><!--c-->]>' +
    '<r xmlns:p="urn:p"><p:a p:k="v" i="z" xml:lang="en">text<b/></p:a><to xmlns="urn:d" xmlns:p="urn:q"/></r>';
  const CHANGES = {
    move: ({ root }) => root.lastChild.append(root.firstChild),
    detach: ({ root }) => root.firstChild.detach(),
    'clone a node': ({ root }) => root.firstChild.clone(),
    'clone the document': (doc) => doc.clone().dispose(),
    create: (doc) => doc.createElementNS('urn:n', 'n:new', 'text'),
    'set text': ({ root }) => (root.text = 'text'),
    'set an attribute': ({ root }) => root.attributes.setNS('urn:n', 'n:k', 'v'),
    'replace the attributes': ({ root }) =>
      root.firstChild.attributes.replaceAll({ m: '1', 'p:n': '2' }),
    rename: ({ root }) => root.rename('p:r', 'urn:n'),
    'set the DOCTYPE': (doc) => (doc.doctype = { name: 'r', systemId: 's' }),
    query: (doc) => doc.select('//*/.. | id($v) | //p:a/namespace::*', { variables: { v: 'z' } }),
  };
  const names = (doc) =>
    doc.descendants().map((each) => [each.name, each.namespaceUri, each.text, ...each.attributes]);

  test.each(Object.keys(CHANGES))('%s throws, keeps the tree and leaks nothing', (change) => {
    let failures = 0;
    for (let hasFailed = true; hasFailed;) {
      const doc = parse(SOURCE);
      const [{ c }, before] = [doc.owner.heap, names(doc)];
      doc.dispose();
      const bytes = memoryUsage().liveBytes;
      const victim = parse(SOURCE);
      let error;
      c.memory_fail_allocation(failures + 1);
      try {
        CHANGES[change](victim);
      } catch (thrown) {
        error = thrown;
      }
      hasFailed = c.memory_fail_allocation(0) === 0;
      if (hasFailed) {
        failures++;
        expect(error).toBeInstanceOf(XmlLimitError);
        expect(error.message).toMatch(/Out of memory/);
        expect(names(victim)).toEqual(before);
        using again = parse(victim.toString());
        expect(names(again)).toEqual(before);
      }
      victim.dispose();
      expect(memoryUsage().liveBytes).toBe(bytes);
    }
    expect(failures).toBeGreaterThan(0);
  });
});
