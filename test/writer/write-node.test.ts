import { expect, test } from 'vitest';
import { parse, XmlDisposedError, XmlError, XmlWriter } from '../../src/index.js';

test('writes a document as it was', () => {
  const xml =
    '<!DOCTYPE a SYSTEM "a.dtd"><!--c--><a xmlns:p="u:p" p:b="&lt;">x<p:c><![CDATA[<]]></p:c><?p d?><e/></a>';
  using doc = parse(xml);
  expect(new XmlWriter().node(doc).toString()).toBe(xml);
  using declaring = parse('<!DOCTYPE a [<!ENTITY e "1">]><a>&e;</a>');
  using again = parse(new XmlWriter().node(declaring).toString());
  expect(again.toString()).toBe(declaring.toString());
});

test('keeps namespaces, whatever is declared around the node', () => {
  using doc = parse('<a xmlns:p="u:p" xmlns:q="u:q" xmlns:s="u:s"><b p:c="q:d"/></a>');
  const b = doc.root.find('b')!;
  const writer = new XmlWriter()
    .pushElement('r', 'u:r')
    .namespace('p', 'u:other')
    .namespace('s', 'u:s');
  writer.node(b).pushElement('t').node(b.attributes.node('p:c')!);
  expect(writer.popAll().toString()).toBe(
    '<r xmlns="u:r" xmlns:p="u:other" xmlns:s="u:s"><b xmlns="" xmlns:p="u:p" xmlns:q="u:q" p:c="q:d"/><t xmlns:p="u:p" p:c="q:d"/></r>',
  );
});

test('indents all but mixed content', () => {
  using doc = parse('<a><p><b>x</b>y</p><c/></a>');
  expect(new XmlWriter({ indent: 1 }).node(doc.root).toString()).toBe(
    '<a>\n <p><b>x</b>y</p>\n <c/>\n</a>',
  );
});

test('writes a tree of any depth', () => {
  const xml = `${'<a>'.repeat(20_000)}x${'</a>'.repeat(20_000)}`;
  using doc = parse(xml, { limits: { depth: Infinity } });
  expect(new XmlWriter().node(doc).toString()).toBe(xml);
});

test('writes nothing of a node that it refuses', () => {
  const doc = parse('<!DOCTYPE a SYSTEM "a.dtd"><a><b>&unread;</b></a>');
  const { root } = doc;
  const writer = new XmlWriter().pushElement('r');
  expect(() => writer.node(root)).toThrow(XmlError);
  expect(() => writer.node('<a/>' as any)).toThrow(TypeError);
  doc.dispose();
  expect(() => writer.node(root)).toThrow(XmlDisposedError);
  expect(writer.attribute('s', 1).popAll().toString()).toBe('<r s="1"/>');
});
