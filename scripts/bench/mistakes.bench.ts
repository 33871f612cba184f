// Documents that are nothing but mistakes take time in proportion to their size.
import { Dtd, RelaxNg, validate, Xsd, type Schema } from '../../src/index.js';

const SCHEMAS: Record<string, Schema> = {
  DTD: Dtd.compile(
    '<!ELEMENT list (item*)><!ELEMENT item (name)><!ELEMENT name EMPTY><!ATTLIST item id ID #IMPLIED to IDREF #IMPLIED>',
  ),
  XSD: Xsd.compile(`<schema xmlns="http://www.w3.org/2001/XMLSchema">
    <element name="list"><complexType><sequence>
      <element name="item" minOccurs="0" maxOccurs="unbounded"><complexType>
        <sequence><element name="name"><complexType/></element></sequence>
        <attribute name="id" type="ID"/><attribute name="to" type="IDREF"/>
      </complexType></element>
    </sequence></complexType></element></schema>`),
  'RELAX NG': RelaxNg.compile(`element list { element item {
    attribute id { xsd:ID }?, attribute to { xsd:IDREF }?, element name { empty } }* }`),
};

/** Five mistakes: an element, text, an attribute, an ID and a missing child. */
const record = (n: number): string => `<other${n}/>text<item colour="red" id="a"/>\n`;

function nanosecondsEach(schema: Schema, mistakes: number, diagnostics: number): string {
  const records = Array.from({ length: mistakes / 5 }, (_, n) => record(n));
  const bytes = Buffer.from(`<list><item id="a"><name/></item>${records.join('')}</list>`);
  const start = performance.now();
  const { length } = validate(bytes, { schema, limits: { diagnostics } }).diagnostics;
  const time = performance.now() - start;
  if (length !== Math.min(mistakes, diagnostics + 1)) throw new Error(`There are ${length} errors`);
  return `${((time * 1e6) / mistakes).toFixed(0)} ns`;
}

console.log(`## Many mistakes

The time for each mistake, which must not grow with their number.

| Grammar | 100,000 | 1,000,000 | 10,000, all listed | 100,000, all listed |
| --- | --: | --: | --: | --: |`);
for (const [name, schema] of Object.entries(SCHEMAS)) {
  nanosecondsEach(schema, 10_000, 1000);
  const cells = [
    ...[100_000, 1_000_000].map((count) => nanosecondsEach(schema, count, 1000)),
    ...[10_000, 100_000].map((count) => nanosecondsEach(schema, count, Infinity)),
  ];
  console.log(`| ${name} | ${cells.join(' | ')} |`);
}
