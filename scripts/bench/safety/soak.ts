// A mix of small operations, half of which fail. Each checks its own result.
import { deepStrictEqual as same, ok, throws } from 'node:assert';
import {
  Dtd,
  EventParser,
  memoryResolver,
  parse,
  parseHtml,
  RelaxNg,
  validate,
  Xsd,
} from '../../../src/index.js';

function using<T extends { dispose(): void }>(resource: T, use: (resource: T) => void): void {
  try {
    use(resource);
  } finally {
    resource.dispose();
  }
}

const DTD = '<!ELEMENT a (b+)><!ELEMENT b (#PCDATA)><!ATTLIST b id ID #IMPLIED><!ENTITY e "1">';
const XSD = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType><sequence>
<element name="b" type="int" maxOccurs="unbounded"/></sequence></complexType></element></schema>`;
const RNG = `<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><element name="b"><text/></element></element>`;
const resolver = memoryResolver({ 'a.dtd': DTD, 'b.xml': '<b>1</b>' });
const typed = (content: string): string => `<!DOCTYPE a SYSTEM "a.dtd"><a>${content}</a>`;
const including = (href: string): string =>
  `<a><include xmlns="http://www.w3.org/2001/XInclude" href="${href}"/></a>`;

function judge(schema: Dtd | Xsd | RelaxNg, name: string): void {
  using(schema, () => {
    ok(validate('<a><b>1</b></a>', { schema }).valid);
    using(parse(`<a><${name}/></a>`), (doc) => ok(!doc.validate(schema).valid));
  });
}

function hear(text: string): string {
  let heard = '';
  const parser = new EventParser({ startElement: (name) => void (heard += name) });
  parser.write(text);
  parser.end();
  return heard;
}

/** Each takes a name that no earlier operation has used. */
const OPERATIONS: ((name: string) => void)[] = [
  (name) =>
    using(parse(`<a xmlns:p="urn:${name}"><b/><${name}/></a>`), (doc) => {
      doc.root.erase('b');
      doc.root.appendElement('c', name).attributes.set(name, 'é');
      same(doc.evaluate(`string(//c[@${name}])`), name);
      using(doc.clone(), (copy) => same(copy.canonicalize(), doc.canonicalize()));
    }),
  (name) => throws(() => parse(`<a><${name}></a>`), { name: 'XmlSyntaxError' }),
  (name) => ok(validate(typed(`<b id="${name}">&e;</b>`), { resolver }).valid),
  (name) => ok(!validate(typed(`<${name}/>`), { resolver }).valid),
  (name) => judge(Dtd.compile(DTD), name),
  (name) => judge(Xsd.compile(XSD), name),
  (name) => judge(RelaxNg.compile(RNG), name),
  (name) => throws(() => Xsd.compile(XSD.replace('int', name)), { name: 'XmlSchemaError' }),
  () =>
    using(parse(including('b.xml'), { resolver, xinclude: true }), (doc) =>
      same(doc.root.text, '1'),
    ),
  (name) =>
    throws(() => parse(including(name), { resolver, xinclude: true }), {
      name: 'XmlResourceError',
    }),
  (name) => same(hear(`<a><${name}/></a>`), `a${name}`),
  (name) => throws(() => hear(`<a><${name}></a>`), { name: 'XmlSyntaxError' }),
  (name) => using(parseHtml(`<p>${name}</b>`), (doc) => ok(doc.toString().includes(name))),
  (name) => using(parse('<a/>'), (doc) => throws(() => doc.evaluate(`${name}(`))),
  (name) =>
    throws(() => parse(`<a><${name}/></a>`, { limits: { depth: 1 } }), { name: 'XmlLimitError' }),
  (name) => {
    const failing = (): never => {
      throw new RangeError(name);
    };
    throws(() => parse(typed(''), { resolver: failing }), RangeError);
  },
];

let serial = 0;

/** Returns `count`. */
export function soak(count: number): number {
  for (let i = 0; i < count; i++) OPERATIONS[i % OPERATIONS.length]?.(`n${serial++}`);
  return count;
}
