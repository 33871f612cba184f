import { expect, test } from 'vitest';
import { parse, XmlDocument } from '../../src/index.js';

test('declarations are listed and looked up', () => {
  using doc = parse(
    '<r xmlns="urn:d" xmlns:p="urn:1" xmlns:q="urn:q"><p:a xmlns:p="urn:2" xmlns=""/></r>',
  );
  const a = doc.root.firstChild;
  expect([a.name, a.prefix, a.localName, a.namespaceUri]).toEqual(['p:a', 'p', 'a', 'urn:2']);
  expect(Object.fromEntries(a.namespaceDeclarations)).toEqual({ p: 'urn:2', '': '' });
  expect(Object.fromEntries(a.namespacesInScope)).toEqual({ p: 'urn:2', q: 'urn:q' });
  expect(['', 'q', 'q\0'].map((prefix) => a.lookupNamespace(prefix))).toEqual([
    undefined,
    'urn:q',
    undefined,
  ]);
  expect(['urn:1', 'urn:2'].map((uri) => a.lookupPrefix(uri))).toEqual([undefined, 'p']);
  expect(doc.root.lookupPrefix('urn:d')).toBe('');
});

test('new elements get no declaration that they do not need', () => {
  using doc = XmlDocument.create('r', 'urn:d');
  const { root } = doc;
  root.attributes.set('xmlns:p', 'urn:p');
  root.appendElement('a').appendElement('p:b');
  for (const [uri, name] of [
    ['urn:d', 'c'],
    ['urn:x', 'p:d'],
  ])
    root.append(doc.createElementNS(uri, name));
  for (const name of ['p:e', 'f']) root.append(doc.createElement(name));
  expect(root.toString()).toBe(
    '<r xmlns="urn:d" xmlns:p="urn:p"><a><p:b/></a><c/><p:d xmlns:p="urn:x"/><p:e/><f xmlns=""/></r>',
  );
  expect(() => doc.createElement('z:a')).toThrow(/"z" is not declared/);
});

test('detaching and putting back leaves no trace', () => {
  const source = '<r xmlns="urn:d" xmlns:p="urn:p"><a xmlns:u="urn:u" p:k=""><p:b/></a></r>';
  using doc = parse(source);
  const a = doc.root.firstChild.detach();
  expect([...a.namespaceDeclarations.keys()]).toEqual(['u', '', 'p']);
  doc.root.append(a);
  expect(doc.root.toString()).toBe(source);
});

test('the prefix in an xsi:type travels with its element', () => {
  const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  using doc = parse(`<r ${xsi} xmlns:t="urn:t"><a xsi:type="t:kind"/></r>`);
  const a = doc.root.firstChild;
  for (const each of [XmlDocument.create(a).root, a.detach()])
    expect(each.lookupNamespace('t')).toBe('urn:t');
});

test('renaming changes one name alone', () => {
  using doc = parse('<p:r xmlns:p="urn:p"><a/><p:b/></p:r>');
  const { root } = doc;
  root.localName = 's';
  expect([root.name, root.namespaceUri]).toEqual(['p:s', 'urn:p']);
  root.rename('p:s', 'urn:x');
  expect(root.toString()).toBe('<p:s xmlns:p="urn:x"><a/><p:b xmlns:p="urn:p"/></p:s>');
  root.rename('s', 'urn:d');
  expect(root.removeNamespace('p')).toBe(true);
  expect(root.toString()).toBe('<s xmlns="urn:d"><a xmlns=""/><p:b xmlns:p="urn:p"/></s>');
  expect(root.removeNamespace('')).toBe(false);
  root.rename('s', undefined);
  expect(root.toString()).toBe('<s><a/><p:b xmlns:p="urn:p"/></s>');
});

test.each([
  ['', 'urn:x', /would move "r" out of no namespace/],
  ['p', 'urn:x', /would move "p:k" out of urn:p/],
  ['q', '', /needs a namespace/],
  ['xmlns', 'urn:x', /only to declare/],
  ['xml', 'urn:x', /only together/],
  ['q', 'http://www.w3.org/XML/1998/namespace', /only together/],
  ['a:b', 'urn:x', /not a valid XML name/],
])('refuses to declare %j as %j', (prefix, uri, message) => {
  using doc = parse('<r xmlns:p="urn:p" p:k=""/>');
  expect(() => doc.root.declareNamespace(prefix, uri)).toThrow(message);
  expect(doc.root.toString()).toBe('<r xmlns:p="urn:p" p:k=""/>');
});

test('a subtree that uses 20,000 outer namespaces is moved and copied', () => {
  const all = (each) => Array.from({ length: 20_000 }, (_, i) => each(i)).join('');
  using doc = parse(
    `<r${all((i) => ` xmlns:p${i}="urn:${i}"`)}><to/><a>${all((i) => `<p${i}:b/>`)}</a></r>`,
  );
  const a = doc.root.firstChild.append(doc.root.lastChild);
  using copy = XmlDocument.create(a);
  expect([a, copy.root].map((each) => each.namespaceDeclarations.size)).toEqual([0, 20_000]);
  expect(copy.root.children.every((b, i) => b.namespaceUri === `urn:${i}`)).toBe(true);
});
