// Large and hostile schemas and documents get a verdict or an XmlLimitError, and never a crash.
import { expect, test } from 'vitest';
import { diagnosticCodes, validate, XmlLimitError, Xsd } from '../../src/index.js';
import { xsd } from '../support/schemas.js';

const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
const root = (content) =>
  `<xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>`;
const group = (i, content) =>
  `<xs:group name="g${i}"><xs:sequence>${content}</xs:sequence></xs:group>`;
const isValid = (text, schema) => validate(text, { schema }).valid;

const CHAINS = {
  groups: [(i) => group(i, `<xs:group ref="g${i + 1}"/>`), (i) => group(i, '')],
  'attribute groups': [
    (i) =>
      `<xs:attributeGroup name="g${i}"><xs:attributeGroup ref="g${i + 1}"/></xs:attributeGroup>`,
    (i) => `<xs:attributeGroup name="g${i}"/>`,
  ],
  extensions: [
    (i) =>
      `<xs:complexType name="g${i}"><xs:complexContent><xs:extension base="g${i + 1}"/></xs:complexContent></xs:complexType>`,
    (i) => `<xs:complexType name="g${i}"/>`,
  ],
  unions: [
    (i) => `<xs:simpleType name="g${i}"><xs:union memberTypes="g${i + 1}"/></xs:simpleType>`,
    (i) => `<xs:simpleType name="g${i}"><xs:restriction base="xs:int"/></xs:simpleType>`,
  ],
};

test.each(Object.entries(CHAINS))('%s nest up to a limit', (_, [link, last]) => {
  const chain = (length) => xsd(repeat(length, link) + last(length));
  expect(Xsd.compile(chain(490)).diagnostics).toEqual([]);
  expect(() => Xsd.compile(chain(3000))).toThrow(XmlLimitError);
});

test('elements may nest, and files include each other, more deeply than the stack', () => {
  const type = (i) =>
    `<xs:complexType name="t${i}"><xs:all><xs:element name="a" type="t${(i + 1) % 3000}" minOccurs="0"/></xs:all></xs:complexType>`;
  const resolver = ({ url }) =>
    xsd(
      (url < 2999 ? `<xs:include schemaLocation="${Number(url) + 1}"/>` : '') + type(Number(url)),
    );
  const schema = Xsd.compile(
    xsd('<xs:include schemaLocation="0"/><xs:element name="a" type="t0"/>'),
    { resolver },
  );
  expect(isValid('<a>'.repeat(2000) + '</a>'.repeat(2000), schema)).toBe(true);
});

test('groups that double at each level meet the limit on steps', () => {
  const groups = repeat(60, (i) => group(i, `<xs:group ref="g${i + 1}"/>`.repeat(2)));
  const text = xsd(root('<xs:group ref="g0"/>') + groups + group(60, '<xs:element name="a"/>'));
  expect(() => Xsd.compile(text)).toThrow(/limits\.schemaSteps/);
});

test('wide models and large counts take steps in proportion to the document', () => {
  const names = repeat(3000, (i) => `<xs:element name="e${i}" minOccurs="0"/>`);
  const children = repeat(3000, (i) => `<e${i}/>`);
  const counted = '<xs:element name="e0" minOccurs="2" maxOccurs="2147483647"/>';
  for (const [content, given] of [
    [`<xs:sequence>${names}</xs:sequence>`, children],
    [`<xs:choice maxOccurs="unbounded">${names}</xs:choice>`, children],
    [`<xs:all>${names}</xs:all>`, children],
    [`<xs:sequence maxOccurs="99999">${counted}</xs:sequence>`, '<e0/>'.repeat(3000)],
  ]) {
    const schema = Xsd.compile(xsd(root(content)), { limits: { schemaSteps: 200_000 } });
    expect(
      validate(`<r>${given}</r>`, { schema, limits: { validationSteps: 1000 } }).diagnostics,
    ).toEqual([]);
  }
});

test('children that can be counted in very many ways meet the limit on steps', () => {
  const content =
    '<xs:sequence minOccurs="5000" maxOccurs="5000"><xs:element name="a" maxOccurs="9"/></xs:sequence>';
  const options = { schema: Xsd.compile(xsd(root(content))), limits: { validationSteps: 100_000 } };
  expect(validate(`<r>${'<a/>'.repeat(6000)}</r>`, options).diagnostics).toMatchObject([
    { code: diagnosticCodes.limit, message: expect.stringContaining('limits.validationSteps') },
  ]);
});

test('unions that are nested and restricted meet a limit', () => {
  const level = (i) =>
    `<xs:simpleType name="t${i}"><xs:restriction><xs:simpleType><xs:union memberTypes="t${i + 1}"/></xs:simpleType><xs:pattern value="\\d+"/></xs:restriction></xs:simpleType>`;
  const last = '<xs:simpleType name="t40"><xs:restriction base="xs:int"/></xs:simpleType>';
  const schema = Xsd.compile(xsd(`${repeat(40, level)}${last}<xs:element name="r" type="t0"/>`));
  expect(
    validate('<r>1</r>', { schema, limits: { validationSteps: 1000 } }).diagnostics,
  ).toMatchObject([{ code: diagnosticCodes.limit }]);
});

test('a long attachment is judged whole, though it is read in pieces', () => {
  const schema = Xsd.compile(xsd('<xs:element name="r" type="xs:base64Binary"/>'));
  const lines = 'c0ffee+/c0ffee+/c0ffee+/c0ff\n'.repeat(5000);
  const verdicts = [
    '',
    'aGk=',
    'a\nQ= =',
    'aGk',
    'aR==',
    `aGk=${lines}`,
    `*${lines}`,
    `a${lines}Gk=`,
  ].map((end) => isValid(`<r>${lines}${end}</r>`, schema));
  expect(verdicts).toEqual([true, true, true, false, false, false, false, true]);
});
