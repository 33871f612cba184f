import { beforeAll, describe, expect, test } from 'vitest';
import { Dtd, parse, validate, validateAsync, Xsd } from '../../src/index.js';
import { useDebugBuild } from '../support/fixtures.js';
import { xsd, XSI } from '../support/schemas.js';

beforeAll(useDebugBuild);

const element = (name, content, more = '') =>
  `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType>${more}</xs:element>`;
const many = (content) => `<xs:choice minOccurs="0" maxOccurs="unbounded">${content}</xs:choice>`;
const listOf = (item, more = '') => element('r', many(item), more);
const withAttribute = (type) => listOf(element('a', `<xs:attribute name="v" type="${type}"/>`));
const restricted = (base, facets) =>
  `<xs:simpleType name="t"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const values = (...list) => list.map((value) => `<xs:enumeration value="${value}"/>`).join('');
const constraint = (kind, name, selector, more = '') =>
  `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/><xs:field xpath="@v"/></xs:${kind}>`;
const KEYED = listOf(
  element(
    'group',
    many(['def', 'use'].map((name) => element(name, '<xs:attribute name="v"/>')).join('')),
    constraint('key', 'k', 'def') + constraint('keyref', 'kr', 'use', 'refer="k"'),
  ),
);
const places = (report) => report.diagnostics.map(({ line, path }) => `${line} ${path}`);

/** Bytes, a tree and a stream must agree on each document. Returns the verdicts. */
async function verdicts(schemaText, documents) {
  const schema = Xsd.compile(schemaText);
  const found: boolean[] = [];
  for (const text of documents) {
    const report = validate(text, { schema });
    expect(parse(text).validate(schema)).toEqual(report);
    expect(await validateAsync(ReadableStream.from([...text]), { schema })).toEqual(report);
    found.push(report.valid);
  }
  return found;
}

describe('events get the verdicts of a tree', () => {
  const ENTITY = '<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY e SYSTEM "e" NDATA n>]>';
  test.each([
    [
      'IDs',
      withAttribute('xs:ID'),
      '<r><a v="x"/><a v="y"/></r>',
      '<r><a v="x"/>\n<a v=" x "/></r>',
    ],
    [
      'unparsed entities',
      withAttribute('xs:ENTITY'),
      `${ENTITY}<r><a v="e"/></r>`,
      `${ENTITY}<r><a v="f"/></r>`,
    ],
    [
      'prefixes in values',
      withAttribute('xs:QName'),
      '<r xmlns:p="urn:p"><a v="p:x"/><a v="xml:x"/></r>',
      '<r><a xmlns:p="urn:p"/><a v="p:x"/></r>',
    ],
    [
      'ampersands',
      withAttribute('t') + restricted('xs:string', values('&amp;#38;')),
      '<r><a v="&amp;#38;"/></r>',
      '<r><a v="&amp;"/></r>',
    ],
    [
      'a value in pieces',
      '<xs:element name="r" type="xs:byte"/>',
      '<r>1<!-- -->&#50;<![CDATA[7]]></r>',
      '<r>1<?p?>&#50;<![CDATA[8]]></r>',
    ],
    [
      'text among elements',
      withAttribute('xs:int'),
      '<r> <a/>&#32;</r>',
      '<r>\nx&amp;y\n<!-- -->z<a>p&lt;q</a><![CDATA[ ]]>w</r>',
    ],
    [
      'nil',
      '<xs:element name="r" type="xs:int" nillable="true"/>',
      `<r ${XSI} xsi:nil="true"/>`,
      `<r ${XSI} xsi:nil="true">1&amp;\n<a/></r>`,
    ],
    ['a fixed value', '<xs:element name="r" fixed="a&amp;b"/>', '<r>a&amp;b</r>', '<r>a&amp;c</r>'],
    [
      'keys',
      KEYED,
      '<r><group><use v="1"/><def v="1"/></group><group><def v="1"/></group></r>',
      '<r><group><def v="1"/></group>\n<group>\n<use v="1"/>\n<def v="2"/><def v="2"/></group></r>',
    ],
    [
      'a long enumeration',
      withAttribute('t') + restricted('xs:decimal', values(1, 2, 3, 4, 5, 6)),
      '<r><a v="1"/><a v="6"/><a v=" 05.0"/></r>',
      '<r><a v="7"/></r>',
    ],
    [
      'a pattern',
      withAttribute('t') + restricted('xs:string', '<xs:pattern value="[\\p{L}-[b]]+\\d"/>'),
      '<r><a v="aé1"/><a v="aa1"/></r>',
      '<r><a v="ab1"/><a v="bb1"/></r>',
    ],
  ])('%s', async (_, body, good, bad) => {
    expect(await verdicts(xsd(body), [good, bad])).toEqual([true, false]);
  });
});

describe('diagnostics', () => {
  test('stand at the start tag of their element, with its path', () => {
    const schema = Xsd.compile(xsd(listOf('<xs:element name="n" type="xs:int"/>')));
    const text = `<r>\n<n>1</n>${'\n'.repeat(70_000)}<n>\nx\n</n>\n<n>\n<b/></n>\n</r>`;
    const report = validate(text, { schema, url: 'r.xml' });
    expect(places(report)).toEqual(['70002 /r/n[2]', '70006 /r/n[3]/b']);
    expect(report.diagnostics[0]).toMatchObject({ url: 'r.xml', severity: 'error', code: 1824 });
  });

  test('of a keyref stand at the reference', () => {
    const text = '<r><group/>\n<group>\n<def v="1"/><use v="1"/>\n<use v="2"/>\n</group></r>';
    expect(places(validate(text, { schema: Xsd.compile(xsd(KEYED)) }))).toEqual([
      '4 /r/group[2]/use[2]',
    ]);
  });

  test('name the entity that holds the element', () => {
    const text = '<!DOCTYPE r [<!ENTITY e SYSTEM "e.xml">]><r><group>&e;</group></r>';
    const options = { schema: Xsd.compile(xsd(KEYED)), resolver: () => '\n<use v="1"/>' };
    expect(validate(text, options).diagnostics).toMatchObject([{ url: 'e.xml', line: 2 }]);
  });

  test('end at their limit, and a document that is not well-formed says so', () => {
    const schema = Xsd.compile(xsd(withAttribute('xs:int')));
    const text = `<r>${'<a v="x"/>'.repeat(50)}</r>`;
    expect(validate(text, { schema, limits: { diagnostics: 3 } }).diagnostics).toHaveLength(4);
    expect(validate('<r><a v="1">', { schema })).toMatchObject({ valid: false, wellFormed: false });
  });
});

describe('defaults', () => {
  const body = element(
    'r',
    '<xs:sequence><xs:element name="n" default="1 &lt; 2" type="xs:string" maxOccurs="2"/></xs:sequence>' +
      '<xs:attribute name="unit" default="&amp;kg"/><xs:attribute name="q" form="qualified" default="z"/>',
  );
  const text = '<r xmlns="urn:a"><n/><n>5</n></r>';

  test('enter the tree only when they are asked for', () => {
    const [doc, schema] = [parse(text), Xsd.compile(xsd(body, 'urn:a'))];
    expect(doc.validate(schema).valid).toBe(true);
    expect(doc.root.toString()).toBe(text);
    for (let i = 0; i < 2; i++) {
      expect(doc.validate(schema, { applyDefaults: true }).valid).toBe(true);
      expect(doc.root.toString()).toBe(
        '<r xmlns="urn:a" xmlns:p0="urn:a" unit="&amp;kg" p0:q="z"><n>1 &lt; 2</n><n>5</n></r>',
      );
    }
  });

  test('keep the comments of an empty element, and come once from two schemas', () => {
    const doc = parse('<r xmlns="urn:a" xmlns:a="urn:a"><n><!--c--></n></r>');
    const schemas = [0, 1].map(() => Xsd.compile(xsd(body, 'urn:a')));
    expect(doc.validate(schemas, { applyDefaults: true }).valid).toBe(true);
    expect(doc.root.toString()).toBe(
      '<r xmlns="urn:a" xmlns:a="urn:a" unit="&amp;kg" a:q="z"><n><!--c-->1 &lt; 2</n></r>',
    );
  });

  test('leave alone a prefix that is taken, and what an entity holds', () => {
    const start = '<r xmlns="urn:a" xmlns:p0="urn:other"';
    const doc = parse(`<!DOCTYPE r [<!ENTITY e "<n/>">]>${start}>&e;</r>`, {
      keepEntityReferences: true,
    });
    expect(doc.validate(Xsd.compile(xsd(body, 'urn:a')), { applyDefaults: true }).valid).toBe(true);
    expect(doc.root.toString()).toBe(`${start} xmlns:p1="urn:a" unit="&amp;kg" p1:q="z">&e;</r>`);
  });

  test('need an XSD', () => {
    const dtd = Dtd.compile('<!ELEMENT r ANY>');
    expect(() => parse(text).validate(dtd, { applyDefaults: true })).toThrow(TypeError);
  });
});
