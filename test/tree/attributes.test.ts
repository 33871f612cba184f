import { expect, test } from 'vitest';
import { memoryUsage, parse, XmlError } from '../../src/index.js';

test('attributes are like a map, in order', () => {
  using doc = parse('<a b="1" c="" xmlns:p="urn:p" p:d="3"/>');
  const { attributes } = doc.root;
  expect([attributes.size, attributes.get('c', 'x'), attributes.get('z', 7)]).toEqual([3, '', 7]);
  expect([attributes.has('c'), attributes.has('d'), attributes.has('xmlns:p')]).toEqual([
    true,
    false,
    false,
  ]);
  attributes.set('e', '5').set('b', '&amp; <"\n');
  expect([attributes.delete('c'), attributes.delete('c')]).toEqual([true, false]);
  expect([...attributes.keys()]).toEqual(['b', 'p:d', 'e']);
  expect([...attributes.values()]).toEqual(['&amp; <"\n', '3', '5']);
  expect([...parse(doc.toString()).root.attributes]).toEqual([...attributes.entries()]);
  attributes.forEach((_, name) => attributes.delete(name));
  expect(attributes.size).toBe(0);
});

test('by namespace and local name', () => {
  using doc = parse('<a xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:p" k="0" p:k="1"/>');
  const { attributes } = doc.root;
  expect(['', 'urn:p', 'urn:d'].map((uri) => attributes.getNS(uri, 'k'))).toEqual([
    '0',
    '1',
    undefined,
  ]);
  attributes
    .set('q:k', '2')
    .setNS('urn:p', 'm', '3')
    .setNS('urn:d', 'k', '4')
    .set('xml:lang', 'en');
  expect(attributes.deleteNS(undefined, 'k')).toBe(true);
  const again = parse(doc.toString()).root.attributes.nodes();
  expect(again.map(({ name, namespaceUri, value }) => `${name} ${namespaceUri} ${value}`)).toEqual([
    'p:k urn:p 2',
    'p:m urn:p 3',
    'ns1:k urn:d 4',
    'xml:lang http://www.w3.org/XML/1998/namespace en',
  ]);
  expect(() => attributes.set('z:k', '')).toThrow(/"z" is not declared/);
  expect(() => attributes.setNS('urn:other', 'p:z', '')).toThrow(/would move "p:k"/);
  expect(() => attributes.setNS('', 'p:z', '')).toThrow(/needs a namespace/);
});

test('the defaults of the DTD count for get and has', () => {
  const dtd = '<!DOCTYPE a [<!ATTLIST a k CDATA "d" xml:lang CDATA "en" m CDATA #IMPLIED>]>';
  using doc = parse(`${dtd}<a/>`, { defaultAttributes: false });
  for (const { attributes } of [doc.root, doc.createElement('a')]) {
    expect([attributes.get('k', 'x'), attributes.has('k'), attributes.has('m')]).toEqual([
      'd',
      true,
      false,
    ]);
    expect(attributes.getNS('http://www.w3.org/XML/1998/namespace', 'lang')).toBe('en');
    expect([attributes.size, attributes.node('k'), attributes.delete('k')]).toEqual([
      0,
      undefined,
      false,
    ]);
    expect(attributes.set('k', 'own').get('k')).toBe('own');
  }
});

test('replaceAll takes an object or pairs, and is all or nothing', () => {
  using doc = parse('<a xmlns:p="urn:p" xmlns:q="urn:p" k="1"/>');
  const { attributes } = doc.root;
  for (const bad of [{ m: '', '1': '' }, { m: '\0' }, { 'p:m': '', 'q:m': '' }, { xmlns: 'urn:x' }])
    expect(() => attributes.replaceAll(bad)).toThrow(XmlError);
  attributes.replaceAll(attributes);
  expect([...attributes]).toEqual([['k', '1']]);
  attributes.replaceAll(new Map([['p:m', '2']]));
  expect(attributes.getNS('urn:p', 'm')).toBe('2');
  expect(attributes.size).toBe(1);
});

test('an attribute has one handle, which survives a new value and detaching', () => {
  using doc = parse('<r><a xmlns:p="urn:p" p:k="1"/></r>');
  const a = doc.root.firstChild;
  const node = a.attributes.node('p:k');
  expect(doc.selectOne('//@*')).toBe(node);
  a.attributes.set('p:k', '2');
  expect(node.parent).toBe(a);
  node.detach();
  a.dispose();
  expect([node.name, node.namespaceUri, node.value, node.parent]).toEqual([
    'p:k',
    'urn:p',
    '2',
    undefined,
  ]);
});

test('replacing a long value or text that was added gives its memory back', () => {
  using doc = parse('<a/>');
  const long = 'x'.repeat(100_000);
  const child = doc.root.appendElement('b', long);
  child.attributes.set('c', long);
  expect([child.text, child.attributes.get('c')]).toEqual([long, long]);
  const before = memoryUsage().liveBytes;
  child.firstChild.text = 'y';
  child.attributes.set('c', 'z');
  expect(String(child)).toBe('<b c="z">y</b>');
  expect(before - memoryUsage().liveBytes).toBeGreaterThan(199_000);
});

test.each(['', '1a', 'z:a'])('the faulty name %j is told before a faulty value', (name) => {
  using doc = parse('<a/>');
  const { root } = doc;
  for (const add of [root.appendElement.bind(root), root.attributes.set.bind(root.attributes)]) {
    expect(() => add(name, 1)).toThrow(/is not (a valid XML name|declared)/);
    for (const sound of ['b', 'xml:b']) {
      expect(() => add(sound, 1)).toThrow(TypeError);
      expect(() => add(sound, '\0')).toThrow('U+0000');
    }
  }
  expect(String(root)).toBe('<a/>');
});
