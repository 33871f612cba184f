import fc from 'fast-check';
import { XmlDocument as Reference } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { parse } from '../../src/index.js';
import { arbitraryXml } from '../support/arbitrary-xml.js';

const RUNS = { seed: 20_240_607, numRuns: 300 };

function shapeOf(node, ignoresLayout = false) {
  if (node.type !== 'element') return [node.type, node.name, node.text];
  const children = [...node.children];
  const isBlank = (child) => child.type === 'text' && /^[ \t\r\n]*$/.test(child.text);
  const isText = (child) => child.type === 'text' || child.type === 'cdata';
  const hasLayout =
    ignoresLayout &&
    node.attributes.get('xml:space') !== 'preserve' &&
    !children.every(isText) &&
    children.filter(isText).every(isBlank);
  const kept = hasLayout ? children.filter((child) => !isBlank(child)) : children;
  return [
    node.name,
    node.namespaceUri,
    [...node.attributes],
    kept.map((child) => shapeOf(child, hasLayout)),
  ];
}

test('a document parses again to the same tree', () => {
  const options = fc.record({
    eol: fc.constantFrom('\n', '\r\n', '\r'),
    declaration: fc.constantFrom(true, false, undefined),
    encoding: fc.constantFrom('UTF-8', 'UTF-16', 'GB18030'),
  });
  const property = fc.property(arbitraryXml, options, (xml, { encoding, eol, declaration }) => {
    const doc = parse(xml);
    for (const saved of [doc.toString({ eol, declaration }), doc.toBytes({ eol, encoding })])
      expect([...parse(saved).children].map((node) => shapeOf(node))).toEqual(
        [...doc.children].map((node) => shapeOf(node)),
      );
  });
  fc.assert(property, RUNS);
});

test('a legacy encoding loses nothing', () => {
  const encodings = fc.constantFrom('US-ASCII', 'ISO-8859-1', 'Shift_JIS', 'ISO-2022-JP');
  const property = fc.property(arbitraryXml, encodings, (xml, encoding) => {
    const doc = parse(xml);
    expect(parse(doc.toBytes({ encoding })).canonicalize({ comments: true })).toBe(
      doc.canonicalize({ comments: true }),
    );
  });
  fc.assert(property, RUNS);
});

test('each element alone parses again to the same tree', () => {
  const property = fc.property(arbitraryXml, (xml) => {
    for (const element of parse(xml).root.descendants()) {
      const alone = parse(element.toString()).root;
      expect(shapeOf(alone)).toEqual(shapeOf(element));
      expect(alone.canonicalize({ mode: 'exclusive' })).toBe(
        element.canonicalize({ mode: 'exclusive' }),
      );
    }
  });
  fc.assert(property, RUNS);
});

test('indenting changes only layout, and a second time nothing', () => {
  const property = fc.property(arbitraryXml, (xml) => {
    const doc = parse(xml);
    const again = parse(doc.toString({ indent: 'tab' }));
    expect(shapeOf(again.root, true)).toEqual(shapeOf(doc.root, true));
    expect(again.toString({ indent: 2 })).toBe(doc.toString({ indent: 2 }));
  });
  fc.assert(property, RUNS);
});

test('libxml2-wasm writes the same, plain and canonical', () => {
  const modes = ['1.0', 'exclusive', '1.1'] as const;
  const property = fc.property(arbitraryXml, fc.boolean(), (body, comments) => {
    const xml = `<?xml version="1.0" encoding="utf-8"?>${body}`;
    const doc = parse(xml);
    const reference = Reference.fromString(xml);
    try {
      expect(doc.toString()).toBe(reference.toString({ format: false }));
      for (const [number, mode] of modes.entries())
        expect(doc.canonicalize({ mode, comments })).toBe(
          reference.canonicalizeToString({ mode: number as any, withComments: comments }),
        );
    } finally {
      reference.dispose();
    }
  });
  fc.assert(property, RUNS);
});
