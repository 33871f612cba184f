import * as peer from 'libxml2-wasm';
import { beforeAll, describe, expect, test } from 'vitest';
import { Dtd, memoryUsage, parse, validate, validateAsync, Xsd } from '../../src/index.js';
import { useDebugBuild } from '../support/fixtures.js';
import { errorsOf, peerErrors, xsd, XSI } from '../support/schemas.js';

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

/** Bytes, a tree and libxml2-wasm must agree on each document. Returns the verdicts. */
function verdicts(schemaText, documents, shorten = (errors) => errors) {
  const schema = Xsd.compile(schemaText);
  const source = peer.XmlDocument.fromString(schemaText);
  const theirs = peer.XsdValidator.fromDoc(source);
  const found = documents.map((text) => {
    const report = validate(text, { schema });
    expect(shorten(errorsOf(report)), `${schemaText}\n${text}`).toEqual(
      shorten(peerErrors(theirs, text)),
    );
    const doc = parse(text);
    expect(doc.validate(schema)).toEqual(report);
    doc.dispose();
    return report.valid;
  });
  for (const each of [schema, theirs, source]) each.dispose();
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
      '<r>x&amp;y<!-- -->z<a>p&lt;q</a><![CDATA[ ]]>w</r>',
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
  ])('%s', (_, body, good, bad) => {
    expect(verdicts(xsd(body), [good, bad])).toEqual([true, false]);
  });

  test('random content models', () => {
    let seed = 7;
    const below = (bound) => (seed = (seed * 48271) % 0x7fffffff) % bound;
    const pick = (list) => list[below(list.length)];
    const BOUNDS = ['1 1', '0 1', '0 unbounded', '2 unbounded', '1 2', '2 3', '0 3'];
    const occurs = (bounds = pick(BOUNDS)) => `minOccurs="${bounds.replace(' ', '" maxOccurs="')}"`;
    // Among counters, what libxml2 says it expected depends on the last dead end that it tried.
    const withoutAdvice = (errors) =>
      errors.map(({ line, message }) => [line, message.replace(/ Expected is.*/, '')]);
    const seen = { true: 0, false: 0 };
    for (let round = 0; round < 300; round++) {
      const leaves = [
        ...['a', 'b', 'c'].map((name) => `<xs:element name="${name}" ${occurs()}/>`),
        `<xs:any namespace="##other" processContents="skip" ${occurs()}/>`,
      ];
      const leaf = () => leaves.splice(below(leaves.length), 1)[0];
      const group = (depth) => {
        const kind = pick(['sequence', 'choice']);
        const parts = Array.from({ length: 1 + below(2) }, () =>
          depth > 0 && below(2) ? group(depth - 1) : leaf(),
        );
        // libxml2 takes minutes over some repetitions of what may be empty.
        const mayBeEmpty = parts.join().includes('minOccurs="0"');
        return `<xs:${kind} ${occurs(pick(mayBeEmpty ? BOUNDS.slice(0, depth ? 3 : 2) : BOUNDS))}>${parts.join('')}</xs:${kind}>`;
      };
      const text = xsd(element('r', group(1)), 'urn:example:a-long-namespace');
      try {
        Xsd.compile(text).dispose();
      } catch (error: any) {
        expect(error.message).toMatch(/not determinist/);
        continue;
      }
      const documents = Array.from({ length: 25 }, () => {
        const names = Array.from({ length: below(4) }, () =>
          `<${pick(['a', 'b', 'c', 'o:a'])}/>\n`.repeat(1 + below(3)),
        );
        return `<r xmlns="urn:example:a-long-namespace" xmlns:o="urn:o">${names.join('')}</r>`;
      });
      for (const verdict of verdicts(text, documents, withoutAdvice)) seen[verdict]++;
    }
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(500);
  });
});

describe('diagnostics', () => {
  test('stand at the start tag of their element, with its path', () => {
    const schema = Xsd.compile(xsd(listOf('<xs:element name="n" type="xs:int"/>')));
    const text = `<r>\n<n>1</n>${'\n'.repeat(70_000)}<n>\nx\n</n>\n<n>\n<b/></n>\n</r>`;
    const report = validate(text, { schema, url: 'r.xml' });
    expect(places(report)).toEqual(['70002 /r/n[2]', '70005 /r/n[3]', '70005 /r/n[3]']);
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

  test('need an XSD', () => {
    const dtd = Dtd.compile('<!ELEMENT r ANY>');
    expect(() => parse(text).validate(dtd, { applyDefaults: true })).toThrow(TypeError);
  });
});

describe('a stream takes constant memory', () => {
  const row = (occurs) => `<xs:element name="a" ${occurs}/>`;
  const other = '<xs:any namespace="##other" minOccurs="0" maxOccurs="unbounded"/>';
  test.each([
    [
      'a wildcard',
      element(
        'r',
        `<xs:sequence minOccurs="0" maxOccurs="unbounded">${row('')}${other}</xs:sequence>`,
      ),
      '<a/>',
    ],
    [
      'a wildcard that follows',
      element('r', `<xs:sequence>${row('maxOccurs="unbounded"')}${other}</xs:sequence>`),
      '<a/>',
    ],
    [
      'a counter',
      element('r', `<xs:sequence>${row('minOccurs="2" maxOccurs="99999999"')}</xs:sequence>`),
      '<a/>',
    ],
    [
      'a least count',
      element('r', `<xs:sequence>${row('minOccurs="2" maxOccurs="unbounded"')}</xs:sequence>`),
      '<a/>',
    ],
    [
      'a counted group',
      element('r', `<xs:choice maxOccurs="99999999">${row('')}<xs:element name="b"/></xs:choice>`),
      '<a/><b/>',
    ],
    [
      'a list of lists',
      element('r', many(row('minOccurs="0" maxOccurs="unbounded"') + other)),
      '<a/>',
    ],
    ['a choice of choices', element('r', many(many(row('')) + other)), '<a/>'],
    ['keys in each record', KEYED, '<group><def v="1"/><use v="1"/></group>'],
    ['mixed text', '<xs:element name="r"/>', 'text &amp; more text'],
  ])('with %s', async (_, body, record) => {
    const schema = Xsd.compile(xsd(body));
    const used: number[] = [];
    async function* pieces() {
      yield '<r>';
      for (let i = 0; i < 40; i++) {
        yield record.repeat(1000);
        used.push(memoryUsage().liveBytes);
      }
      yield '</r>';
    }
    expect((await validateAsync(pieces(), { schema })).diagnostics).toEqual([]);
    expect(used[39] - used[9]).toBeLessThan(50_000);
  });
});
