// Documents that name their grammars in every way, with the files that they name.
import { rng, xsd, XSI } from './schemas.js';

const wrapper = (process) =>
  `<xs:element name="box"><xs:complexType><xs:sequence>
    <xs:any namespace="##other" processContents="${process}" maxOccurs="9"/>
  </xs:sequence></xs:complexType></xs:element>`;
const INT = '<xs:element name="n" type="xs:int"/>';

export const GRAMMARS = {
  'n.xsd': xsd(INT),
  'p.xsd': xsd(INT, 'urn:p'),
  'lax.xsd': xsd(wrapper('lax'), 'urn:box'),
  'strict.xsd': xsd(wrapper('strict'), 'urn:box'),
  'imports.xsd': xsd(
    `<xs:import namespace="urn:p" schemaLocation="p.xsd"/>${wrapper('strict')}`,
    'urn:box',
  ),
  'faulty.xsd': xsd('<xs:element name="n" type="nothing"/>', 'urn:p'),
  'n.rng': rng('<start><element name="n"><data type="int"/></element></start>'),
  'n.dtd':
    '<!ELEMENT n (#PCDATA)><!ATTLIST n xmlns:xsi CDATA #IMPLIED xsi:noNamespaceSchemaLocation CDATA #IMPLIED>',
  'xsi.dtd': `<!ELEMENT n (#PCDATA)><!ATTLIST n ${XSI.replace('=', ' CDATA #FIXED ')} xsi:noNamespaceSchemaLocation CDATA #IMPLIED>`,
  'empty.dtd': '<!ELEMENT n EMPTY>',
  'entities.dtd': '<!ENTITY one "1"><!ELEMENT other ANY><!ELEMENT other ANY>',
};

const n = (value, location = 'n.xsd') =>
  `<n ${XSI} xsi:noNamespaceSchemaLocation="${location}">${value}</n>`;
export const box = (hints, content) =>
  `<box xmlns="urn:box" ${XSI} xsi:schemaLocation="urn:box ${hints}">\n${content}</box>`;
export const payload = (value, location?) =>
  `<n xmlns="urn:p"${location ? ` xsi:schemaLocation="urn:p ${location}"` : ''}>${value}</n>`;
const model = (href) => `<?xml-model href="${href}"?>`;
const doctype = (dtd) => `<!DOCTYPE n SYSTEM "${dtd}">\n`;

/** What it shows, the document, and the severity and line of each diagnostic. */
export const DOCUMENTS: [string, string, string[]][] = [
  ['an xsi hint', n(1), []],
  ['an xsi hint, broken', n('x'), ['error 1']],
  ['a model, broken', `${model('n.rng')}<n>x</n>`, ['error 1']],
  ['a DOCTYPE alone, broken', `${doctype('empty.dtd')}<n>1</n>`, ['error 2']],
  ['a DOCTYPE and a schema', doctype('n.dtd') + n(1), []],
  ['the schema broken beside a DOCTYPE', doctype('n.dtd') + n('x'), ['error 2']],
  [
    'the DOCTYPE broken beside a schema',
    `${model('n.rng')}${doctype('empty.dtd')}<n>1</n>`,
    ['error 2'],
  ],
  [
    'the DOCTYPE broken beside a DTD as a model',
    `${model('n.dtd')}${doctype('empty.dtd')}<n>1</n>`,
    ['error 2'],
  ],
  ['a DTD that is there for its entities', doctype('entities.dtd') + n('&one;'), []],
  ['a lost DTD beside a schema', doctype('lost.dtd') + n(1), ['error 1']],
  ['a lost schema', n(1, 'lost.xsd'), ['error 1']],
  [
    'a schema on the web beside a DTD',
    doctype('n.dtd') + n(1, 'http://a.invalid/web.xsd'),
    ['warning 2'],
  ],
  ['a payload without a hint', box('lax.xsd', payload('x')), []],
  ['a payload with a hint', box('strict.xsd', payload(1, 'p.xsd')), []],
  ['a payload with a hint, broken', box('lax.xsd', payload('x', 'p.xsd')), ['error 2']],
  [
    'the first hint for a namespace',
    box('lax.xsd', payload(1, 'p.xsd') + payload(2, 'lost.xsd')),
    [],
  ],
  ['a lost hint on a payload', box('lax.xsd', payload(1, 'lost.xsd')), ['error 2']],
  ['a lost hint that is not used', box('lax.xsd urn:unused lost.xsd', payload(1)), ['warning 1']],
  ['a lost hint that is used', box('lax.xsd urn:p lost.xsd', payload(1)), ['error 1']],
  [
    'a lost hint for what is imported',
    box('imports.xsd urn:p lost.xsd', payload('x')),
    ['warning 1', 'error 2'],
  ],
  ["a lost hint for the root's namespace", box('lost.xsd urn:p p.xsd', payload(1)), ['error 1']],
  ['a faulty schema that is not used', box('lax.xsd urn:p faulty.xsd', '<n xmlns="urn:q"/>'), []],
  [
    'a faulty schema that is used',
    box('lax.xsd urn:p faulty.xsd', payload(1)),
    ['error 1', 'error 1'],
  ],
  ['a schema for another namespace', box('lax.xsd urn:p n.xsd', payload('x')), ['error 1']],
  [
    'a hint below a root that has none',
    `${model('lax.xsd')}<box xmlns="urn:box" ${XSI}>\n${payload('x', 'p.xsd')}</box>`,
    ['warning 2'],
  ],
  [
    'a hint whose prefix the DTD declares',
    `${doctype('xsi.dtd')}<n xsi:noNamespaceSchemaLocation="n.xsd">x</n>`,
    ['error 2'],
  ],
  ['a model without quotes', `${model('n.rng')}<?xml-model href=n.xsd?><n>1</n>`, ['warning 1']],
  ['a document that is not well-formed', `${doctype('n.dtd')}${n(1)}<n/>`, ['fatal 2']],
];
