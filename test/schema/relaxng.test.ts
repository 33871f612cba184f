import { expect, test } from 'vitest';
import { memoryResolver, parse, RelaxNg, validate } from '../../src/index.js';
import { rng } from '../support/schemas.js';

const listOf = (content) =>
  RelaxNg.compile(
    rng(
      `<start><element name="r"><zeroOrMore><element name="a">${content}</element></zeroOrMore></element></start>`,
    ),
  );
const attribute = (name, type) =>
  `<optional><attribute name="${name}"><data type="${type}"/></attribute></optional>`;
const places = (report) => [
  ...new Set(report.diagnostics.map(({ line, path }) => `${line} ${path}`)),
];

test('a diagnostic has its line and path, and a code that is not taken for a parser’s', () => {
  const schema = listOf('<data type="int"/>');
  const report = validate('<r>\n<a>1</a>\n<a>x</a></r>', { schema, url: 'r.xml' });
  expect(places(report)).toEqual(['3 /r/a[2]']);
  for (const diagnostic of report.diagnostics)
    expect(diagnostic).toMatchObject({ url: 'r.xml', severity: 'error' });
  expect(validate('<r>text</r>', { schema }).diagnostics[0].message).not.toMatch(/ampersand|DTD/);
});

test('IDs are checked afresh each time, and never enter the document', () => {
  const schema = listOf(attribute('id', 'ID') + attribute('to', 'IDREF'));
  const doc = parse('<r><a id="x"/><a id="y" to="x"/></r>');
  for (let i = 0; i < 2; i++) expect(doc.validate(schema).diagnostics).toEqual([]);
  expect(doc.select('id("x")')).toHaveLength(0);
  doc.root.find('a')!.attributes.set('id', 'y');
  expect(doc.validate(schema).valid).toBe(false);
  expect(places(validate('<r>\n<a to="p"/>\n<a to="q"/></r>', { schema }))).toEqual([
    '2 /r/a',
    '3 /r/a[2]',
  ]);
});

test('values may use prefixes and unparsed entities', () => {
  const schema = listOf(attribute('q', 'QName') + attribute('e', 'ENTITY'));
  const prolog = '<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY e SYSTEM "e" NDATA n>]>';
  const judge = (attributes) =>
    validate(`${prolog}<r xmlns:p="urn:p"><a ${attributes}/></r>`, { schema }).valid;
  expect(['q="p:x" e="e"', 'q="z:x"', 'e="f"'].map(judge)).toEqual([true, false, false]);
});

test('an include can replace a definition, in a file that is included twice', () => {
  const resolver = memoryResolver({
    'base.rng': rng(
      '<start><element name="a"><ref name="v"/></element></start><define name="v"><empty/></define>',
    ),
  });
  const plain = '<grammar><include href="base.rng"/></grammar>';
  const changed =
    '<grammar><include href="base.rng"><define name="v"><value>1</value></define></include></grammar>';
  const schema = RelaxNg.compile(
    rng(`<start><element name="r">${plain}${changed}</element></start>`),
    { resolver },
  );
  expect(validate('<r><a/><a>1</a></r>', { schema }).valid).toBe(true);
  expect(validate('<r><a/><a/></r>', { schema }).valid).toBe(false);
});

test('an include of itself is an error', () => {
  const text = rng('<include href="a.rng"/>');
  expect(() => RelaxNg.compile(text, { url: 'a.rng', resolver: () => text })).toThrow(
    /a\.rng.*recursion/,
  );
});
