import { expect, test } from 'vitest';
import { parse, RelaxNg, XmlSyntaxError } from '../../src/index.js';

const keep = { keepEntityReferences: true };
const withEntity = (content, root) =>
  `<!DOCTYPE r [<!ENTITY inner "${content}"><!ENTITY e "&inner;">]>\n${root}\n`;
const ROOT = '<r xmlns="urn:u" xmlns:p="urn:u" xmlns:q="urn:u">&e;</r>';
const SCHEMA = `<element xmlns="http://relaxng.org/ns/structure/1.0" ns="urn:u" name="r">
  <element name="b"><attribute name="k" ns="urn:u"/><optional><attribute name="n"/></optional></element>
</element>`;

test.each([
  ["<b p:k='1' n='2'/>", true],
  ["<p:b q:k='1'/>", true],
  ["<b xmlns='' p:k='1'/>", false],
  ["<b xmlns:p='urn:v' p:k='1'/>", false],
  ["<b k='1'/>", false],
])('the kept entity %s takes the namespaces around its reference', (content, valid) => {
  const source = withEntity(content, ROOT);
  using schema = RelaxNg.compile(SCHEMA);
  using expanded = parse(source);
  using kept = parse(source, keep);
  using clone = kept.clone();
  expect([kept.diagnostics, kept.toString()]).toEqual([[], source]);
  for (const doc of [expanded, kept, clone]) expect(doc.validate(schema).valid).toBe(valid);
});

test.each(['<z:b/>', "<b z:k='1'/>", "<b p:k='1' p:k='2'/>", "<b p:k='1' q:k='2'/>"])(
  'the kept entity %s is not well-formed',
  (content) => {
    expect(() => parse(withEntity(content, ROOT), keep)).toThrow(XmlSyntaxError);
  },
);
