// What is said of a faulty schema, and which faults leave it a meaning.
import { describe, expect, test } from 'vitest';
import { validate, Xsd } from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';
import { xsd } from '../support/schemas.js';

const type = (content, name = 't') => `<xs:complexType name="${name}">${content}</xs:complexType>`;
const sequence = (content) => `<xs:sequence>${content}</xs:sequence>`;
const simple = (base, facets) =>
  `<xs:simpleType name="s"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const derived = (method, base, own) =>
  type(base, 'b') +
  type(`<xs:complexContent><xs:${method} base="b">${own}</xs:${method}></xs:complexContent>`);
const a = (more = '') => `<xs:element name="a" ${more}/>`;
const keyed = (xpath) =>
  `<xs:element name="a"><xs:key name="k"><xs:selector xpath="${xpath}"/><xs:field xpath="."/></xs:key></xs:element>`;
const one = (severity, code, words) => [
  { severity, code, line: 1, message: expect.stringContaining(words) },
];

test.each([
  [type(sequence(a('minOccur="0"'))), 3035, 'Did you mean "minOccurs"?'],
  [a('minOccurs="0"'), 3035, 'not allowed on "xs:element" at the top level'],
  [type('<xs:sequense/>'), 3033, 'Did you mean "sequence"?'],
  [
    type(`<xs:attribute name="p"/>${sequence('')}`),
    3033,
    'not allowed in "xs:complexType" after "xs:attribute"',
  ],
  [
    type(sequence(a('maxOccurs="many"'))),
    3037,
    'must be a whole number or "unbounded", not "many"',
  ],
  [
    type(sequence(a('minOccurs="2"'))),
    3043,
    'minOccurs, which is 2, must not be more than maxOccurs, which is 1',
  ],
  [a('type="xs:strng"'), 3004, 'There is no type "xs:strng". Did you mean "string"?'],
  [a('type="string"'), 3004, 'There is one in the namespace "http://www.w3.org/2001/XMLSchema"'],
  [a('type="p:t"'), 3037, 'add xmlns:p='],
  [a('type="p:t" xmlns:p="urn:p"'), 3004, 'add an xs:import'],
  [a() + a(), 1761, 'The element "a" is defined already, on line 1'],
  [a('type="xs:int" fixed="x"'), 1824, 'The fixed value must be an integer, not "x"'],
  [a('substitutionGroup="a"'), 3049, 'is in its own substitution group'],
  [simple('s', ''), 3009, 'The type "s" is defined by means of itself'],
  [
    `<xs:group name="g">${sequence('<xs:group ref="g"/>')}</xs:group>`,
    3075,
    'The group "g" is defined by means of itself',
  ],
  [simple('xs:date', '<xs:minInclusive value="today"/>'), 1824, 'must be a date'],
  [simple('xs:string', '<xs:pattern value="(a"/>'), 1450, 'The pattern "(a"'],
  [
    derived('restriction', '', '<xs:attribute name="p"/>'),
    1790,
    'the base does not allow the attribute "p"',
  ],
  [keyed('a//b'), 3037, 'only in a leading ".//"'],
  [
    type(`<xs:all>${a('maxOccurs="unbounded"')}</xs:all>`),
    3091,
    'XSD 1.1, as it uses an element that repeats in xs:all',
  ],
  [type('<xs:all><xs:any/></xs:all>'), 3033, 'XSD 1.1, as it uses xs:any in xs:all'],
  [type('<xs:anyAttribute notNamespace="urn:a"/>'), 3035, 'XSD 1.1'],
  [
    derived('extension', `<xs:all>${a()}</xs:all>`, '<xs:all><xs:element name="b"/></xs:all>'),
    3091,
    'XSD 1.1',
  ],
])('is refused: %s', (body, code, words) => {
  expect(thrownBy(() => Xsd.compile(xsd(body))).diagnostics).toMatchObject(
    one('error', code, words),
  );
});

test.each([
  [type(sequence(a('minOccurs="0"') + a())), 3070, 'two of its particles could take "a"'],
  [type(sequence(a('type="xs:int"') + a())), 3074, 'two elements "a" of different types'],
  [
    derived('restriction', sequence(a()), sequence(a('minOccurs="0"'))),
    1787,
    'the element "a" occurs 0 to 1 times, and in the base 1 to 1',
  ],
  [
    derived('restriction', sequence(`<xs:element name="b"/>${a()}`), sequence(a())),
    1787,
    'it lacks the element "b", which the base requires',
  ],
  [type(sequence(a('type="none" minOccurs="0" maxOccurs="0"'))), 3004, 'no type "none"'],
  [a('type="xs:int" default="x"'), 1824, 'The default value must be an integer, not "x"'],
  [a('type="xs:ID" default="x"'), 3048, 'cannot have a default value'],
  [simple('xs:int', '<xs:fractionDigits value="2"/>'), 1717, 'fractionDigits 2'],
  [
    simple('xs:boolean', '<xs:pattern value="[01]"/>') + a('type="s" default="1"'),
    1839,
    'The canonical form of the default value',
  ],
  [`<xs:group name="g"/>${type('<xs:group ref="g"/>')}`, 3034, '"xs:group" needs "xs:all"'],
  [
    `<xs:attribute name="p" type="xs:int"/>${type('<xs:attribute ref="p" fixed="x"/>')}`,
    1824,
    'The fixed value must be an integer',
  ],
  [a('id="1"'), 3037, 'Attribute "id"'],
])('is a warning, and under strict an error: %s', (body, code, words) => {
  expect(Xsd.compile(xsd(body)).diagnostics).toMatchObject(one('warning', code, words));
  expect(thrownBy(() => Xsd.compile(xsd(body), { strict: true })).diagnostics).toMatchObject(
    one('error', code, words),
  );
});

test.each([
  `<xs:group name="g">${sequence(a('minOccurs="0"') + a())}</xs:group>`,
  derived('restriction', sequence(a('type="xs:int" minOccurs="0"')), '') +
    type(
      `<xs:complexContent><xs:extension base="t">${sequence(a('type="xs:date"'))}</xs:extension></xs:complexContent>`,
      'u',
    ),
])('as in Xerces, even strict takes %s', (body) => {
  expect(Xsd.compile(xsd(body), { strict: true }).diagnostics).toEqual([]);
});

describe('conditional inclusion', () => {
  const compile = (body) =>
    Xsd.compile(
      xsd(body).replace('>', ' xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning">'),
      { strict: true },
    );

  test.each([
    ['vc:minVersion="1.1"', 'vc:maxVersion="1.1"'],
    ['vc:typeAvailable="xs:dateTimeStamp"', 'vc:typeUnavailable="xs:dateTimeStamp"'],
    ['vc:facetUnavailable="xs:pattern"', 'vc:minVersion="1.0"'],
  ])('skips %s and keeps %s', (skipped, kept) => {
    const schema = compile(a(`${skipped} type="xs:dateTimeStamp"`) + a(`${kept} type="xs:int"`));
    expect(['1', 'x'].map((text) => validate(`<a>${text}</a>`, { schema }).valid)).toEqual([
      true,
      false,
    ]);
  });

  test('skips an assertion and an attribute', () => {
    const content =
      '<xs:attribute name="p" use="required" vc:minVersion="1.1"/><xs:assert test="false()" vc:minVersion="1.1"/>';
    expect(validate('<a/>', { schema: compile(type(content) + a('type="t"')) }).valid).toBe(true);
  });
});
