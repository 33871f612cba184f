// One mistake in a document gives one error, with the code that libxml2 has for its kind.
import { expect, test } from 'vitest';
import { validate, Xsd } from '../../src/index.js';
import { xsd, XSI } from '../support/schemas.js';

const schema = Xsd.compile(
  xsd(`
  <xs:complexType name="shape" abstract="true"/>
  <xs:complexType name="circle"><xs:complexContent><xs:extension base="shape">
    <xs:attribute name="radius" type="xs:int"/>
  </xs:extension></xs:complexContent></xs:complexType>
  <xs:element name="payment" abstract="true"/>
  <xs:element name="cash" substitutionGroup="payment"/>
  <xs:element name="r">
    <xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
      <xs:element name="figure" type="shape"/>
      <xs:element ref="payment"/>
      <xs:element name="count" type="xs:int" nillable="true"/>
      <xs:element name="rate" type="xs:decimal" fixed="1.0"/>
      <xs:element name="gap"><xs:complexType/></xs:element>
      <xs:element name="open"><xs:complexType>
        <xs:sequence><xs:any minOccurs="0"/></xs:sequence><xs:anyAttribute/>
      </xs:complexType></xs:element>
      <xs:element name="part"><xs:complexType>
        <xs:sequence>
          <xs:element name="label" minOccurs="0"/><xs:element name="number" type="xs:int"/>
        </xs:sequence>
        <xs:attribute name="id" type="xs:ID"/><xs:attribute name="after" type="xs:IDREF"/>
      </xs:complexType></xs:element>
      <xs:element name="use"><xs:complexType>
        <xs:attribute name="number" type="xs:int" use="required"/>
      </xs:complexType></xs:element>
    </xs:choice></xs:complexType>
    <xs:key name="k"><xs:selector xpath="part"/><xs:field xpath="number"/></xs:key>
    <xs:keyref name="f" refer="k"><xs:selector xpath="use"/><xs:field xpath="@number"/></xs:keyref>
  </xs:element>`),
);
const errorsIn = (content) =>
  validate(`<r ${XSI}><part id="a"><number>1</number></part>\n${content}</r>`, { schema })
    .diagnostics;

test.each([
  ['<figure radius="1"/>', 1876, 'its xsi:type must name one that is derived from it: "circle"'],
  ['<figure xsi:type="cirle" radius="1"/>', 1851, 'Did you mean "circle"?'],
  ['<count xsi:type="circle"/>', 1852, 'is not derived from the type of "count"'],
  ['<payment/>', 1846, 'write "cash" in its place'],
  ['<count xsi:nil="true">1<gap/>2</count>', 1848, 'must be empty, as its xsi:nil is true'],
  ['<gap xsi:nil="true"/>', 1847, 'does not make it nillable'],
  ['<count>1<gap/></count>', 1828, '"gap"'],
  ['<count unit="kg">1</count>', 1827, '"unit"'],
  ['<count>3000000000</count>', 1824, 'at most 2147483647'],
  ['<rate>1.5</rate>', 1858, 'must be "1.0"'],
  ['<gap> </gap>', 1841, 'without even a space'],
  ['<gap> <cash/> </gap>', 1841, '"cash"'],
  ['text', 1843, 'Text is not allowed'],
  ['<open><cach/></open>', 1845, 'Did you mean "cash"?'],
  ['<open odd="1"/>', 1878, '"odd" is not declared'],
  ['<part><label/></part>', 1871, '"number"'],
  ['<part><numbr>2</numbr></part><use number="2"/>', 1871, 'Did you mean "number"?'],
  ['<part><number>x</number></part>', 1824, 'an integer'],
  ['<part><number>01</number></part>', 1877, 'on line 1'],
  ['<part id="a"><number>2</number></part>', 1824, 'on line 1'],
  ['<part after="zz"><number>2</number></part>', 536, '"zz"'],
  [
    '<part idd="b"><number>2</number></part><part after="b"><number>3</number></part>',
    1866,
    'Did you mean "id"?',
  ],
  ['<use number="2"/>', 1877, 'no value of the key "k"'],
  ['<use/>', 1868, '"number"'],
  ['<use numbr="1"/>', 1866, 'Did you mean "number"?'],
])('%s', (content, code, words) => {
  expect(errorsIn(content)).toMatchObject([
    { line: 2, code, message: expect.stringContaining(words) },
  ]);
});

test('checking goes on after an element that has no place, and within it', () => {
  const errors = errorsIn('<stranger>\n<count>x</count></stranger>\n<count>y</count>');
  expect(errors.map(({ line, code }) => [line, code])).toEqual([
    [2, 1871],
    [3, 1824],
    [4, 1824],
  ]);
});

test('a keyref sees the keys of the elements within its own, but not one that two of them have', () => {
  const constraint = (kind, name, path, more = '') =>
    `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${path}"/><xs:field xpath="@v"/></xs:${kind}>`;
  const holding = (name, children, more = '') =>
    `<xs:element name="${name}"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">${children}</xs:choice><xs:attribute name="v"/></xs:complexType>${more}</xs:element>`;
  const group = holding('g', holding('def', ''), constraint('key', 'k', 'def'));
  const nested = Xsd.compile(
    xsd(holding('r', group + holding('use', ''), constraint('keyref', 'f', 'use', 'refer="k"'))),
  );
  const groups = '<g><def v="1"/><def v="2"/></g><g><def v="2"/></g>';
  expect(
    [1, 2, 3].map((v) => validate(`<r><use v="${v}"/>${groups}</r>`, { schema: nested }).valid),
  ).toEqual([true, false, false]);
});
