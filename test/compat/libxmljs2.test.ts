import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as libxml from '../../src/compat/libxmljs2/index.js';
import { folderWith, thrownBy } from '../support/fixtures.js';
import { eventsOf } from './comparison.js';
import { CATALOG, ORDERS, RNG, SCHEMATRON, WITH_DTD, XSD } from './samples.js';

const { parseXml, parseHtml } = libxml;

describe('parsing', () => {
  test('gives nodes with identity, and finds from the root', () => {
    const doc = parseXml(CATALOG);
    const item = doc.get('xmlns:item', 'urn:c');
    expect(item).toBe(doc.child(1));
    expect(item.attr('id')).toBe(item.attrs()[0]);
    expect(item.namespace()).toBe(doc.namespaces()[0]);
    expect(item.childNodes().map((node) => node.text())).toEqual(['Thé <vert>', '<raw>more']);
    expect(doc.root().parent()).toBe(doc);
    expect([doc.get('none'), doc.find('(('), doc.find('count(*)')]).toEqual([
      undefined,
      undefined,
      3,
    ]);
    expect(JSON.stringify(item)).toBe('{}');
  });

  test('throws the last error, and lists those that it recovers from', () => {
    const error = thrownBy(() => parseXml('<a><b></a>', { baseUrl: 'in.xml' }));
    expect(error.message).toBe('Premature end of data in tag a line 1\n');
    expect({ ...error }).toEqual({
      domain: 1,
      code: 77,
      level: 3,
      column: 11,
      file: 'in.xml',
      line: 1,
      str1: 'a',
      int1: 1,
    });
    expect(parseXml('<a><b></a>', { recover: true }).errors.map(({ code }) => code)).toEqual([
      76, 77,
    ]);
    expect(parseXml('<p:a/>').errors).toMatchObject([{ domain: 3, code: 201, str1: 'p' }]);
  });

  test('reads a file only when an option says so', () => {
    const baseUrl = join(folderWith({ 'e.txt': 'read', 'p.ent': '<!ENTITY e "read">' }), 'in.xml');
    const general = '<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>';
    const parameter = '<!DOCTYPE a [<!ENTITY % p SYSTEM "p.ent">%p;]><a>&e;</a>';
    const include =
      '<a><include xmlns="http://www.w3.org/2001/XInclude" href="e.txt" parse="text"/></a>';
    for (const [text, option] of [
      [general, 'noent'],
      [parameter, 'dtdload'],
      [include, 'xinclude'],
    ]) {
      expect(parseXml(text, { baseUrl }).root().text()).toBe('');
      expect(
        parseXml(text, { baseUrl, [option]: true })
          .root()
          .text(),
      ).toBe('read');
    }
  });

  test('names an included file that is missing, as libxml2 does', () => {
    const text = '<a><include xmlns="http://www.w3.org/2001/XInclude" href="none.xml"/></a>';
    expect(() => parseXml(text, { xinclude: true })).toThrow(
      expect.objectContaining({
        message: 'could not load none.xml, and no fallback was found\n',
        str1: 'none.xml',
      }),
    );
  });

  test.each(['', '\0x'])('the text %j leaves an empty element without children', (text) => {
    expect(parseXml('<a/>').root().text(text).childNodes()).toEqual([]);
  });

  test.each<[string, (doc: any) => unknown, string]>([
    ['name', (doc) => doc.get('//c').name('a'), 'r a b a a'],
    ['remove', (doc) => doc.get('//b').remove(), 'r a c'],
    ['node', (doc) => doc.get('//c').node('d'), 'r a b a c d'],
    ['text', (doc) => doc.get('//b').text('t'), 'r a b c'],
    ['replace', (doc) => doc.get('//b').replace('t'), 'r a c'],
    ['addChild', (doc) => doc.get('//c').addChild(doc.get('//b')), 'r a c b a'],
    ['addPrevSibling', (doc) => doc.get('//a').addPrevSibling(doc.get('//c')), 'r c a b a'],
  ])('the next query sees what %s has done', (_, change, names) => {
    const doc = parseXml('<r><a/><b><a/></b><c/></r>');
    change(doc);
    expect(doc.find<any>('//*').map((each) => each.name())).toEqual(names.split(' '));
  });

  test('holds to its limits, even with recover', () => {
    const deep = '<a>'.repeat(3000) + '</a>'.repeat(3000);
    expect(() => parseXml(deep, { recover: true })).toThrow(/depth/);
    expect(parseXml(deep, { huge: true }).root().toString()).toBe(deep.replace('<a></a>', '<a/>'));
    expect(() => parseHtml('<div>'.repeat(3000))).toThrow(/depth/);
    const levels = Array.from({ length: 30 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`);
    const bomb = `<!DOCTYPE a [<!ENTITY e0 "ha">${levels.join('')}]><a>&e30;</a>`;
    for (const options of [{}, { noent: true }, { huge: true, recover: true }])
      expect(() => parseXml(bomb, options)).toThrow('Detected an entity reference loop');
    expect(eventsOf(new libxml.SaxParser(), (parser) => parser.parseString(bomb)).at(-2)[0]).toBe(
      'error',
    );
  });

  test('reads HTML in UTF-8 that does not say so', () => {
    for (const source of ['<p>é テスト', Buffer.from('<p>é テスト')])
      expect(parseHtml(source).get('//p').text()).toBe('é テスト');
    expect(libxml.parseHtmlFragment('loose').toString()).toBe('<p>loose</p>\n');
    // The bindings put the later elements of the top inside the first.
    expect(libxml.parseHtmlFragment('<p>a</p><p>b</p>').toString()).toBe('<p>a<p>b</p></p>\n');
  });
});

describe('editing', () => {
  test('merges text and leaves the argument whole', () => {
    const doc = parseXml('<a>x</a>');
    const text = new libxml.Text(doc, 'y');
    doc.root().addChild(text).child(0).addPrevSibling(text);
    expect([doc.childNodes().length, doc.root().text(), text.text()]).toEqual([1, 'yxy', 'y']);
  });

  test('keeps usable what is removed or overwritten', () => {
    const doc = parseXml('<a><b xmlns:p="urn:p"><p:c p:d="1"/></b></a>');
    const moved = doc.get('b/*');
    doc.root().text('new').addChild(moved);
    expect(moved.attr('d').namespace().href()).toBe('urn:p');
    expect(moved.clone().toString()).toBe('<p:c xmlns:p="urn:p" p:d="1"/>');
  });

  test('refuses what would corrupt the tree, and changes nothing', () => {
    const doc = parseXml(WITH_DTD);
    const before = doc.toString();
    const root = doc.root();
    const dtd = root.prevSibling();
    root.defineNamespace('p', 'urn:p');
    expect(() => root.get('b').addChild(root)).toThrow('into itself');
    expect(() => root.child(0).replace(root)).toThrow('into itself');
    expect(() => root.addChild(dtd)).toThrow('Cannot insert a node of type dtd');
    expect(() => root.addChild('text')).toThrow(TypeError);
    expect(() => root.addNextSibling(root.attr('to'))).toThrow('attribute');
    expect(() => root.defineNamespace('p', 'urn:other')).toThrow('already binds p');
    expect(() => dtd.child(0).remove()).toThrow('cannot be changed');
    expect(doc.toString().replace(' xmlns:p="urn:p"', '')).toBe(before);
  });

  test('copies between documents that lie in different heaps', () => {
    const first = parseXml(CATALOG);
    const filler = parseXml(`<a>${'<b/>'.repeat(1_200_000)}</a>`);
    const second = parseXml('<a/>');
    second.root().addChild(first.get('//p:price', { p: 'urn:p' }));
    expect(second.root().toString()).toBe('<a><p:price xmlns:p="urn:p">3</p:price></a>');
    expect(filler.root().name()).toBe('a');
  });
});

test('toString indents a document by default, and nothing else', () => {
  const doc = parseXml('<a><b>é\u00a0€</b></a>');
  expect(doc.toString()).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>\n<a>\n  <b>é\u00a0€</b>\n</a>\n',
  );
  expect(doc.root().toString()).toBe('<a><b>é\u00a0€</b></a>');
  const inEncoding = (encoding) => doc.toString({ declaration: false, encoding });
  expect(inEncoding('HTML')).toBe('<a><b>&eacute;&nbsp;&euro;</b></a>\n');
  expect(inEncoding('ISO-8859-1')).toBe('<a><b>é\u00a0&#8364;</b></a>\n');
  expect(inEncoding('none')).toBeNull();
});

describe('validation', () => {
  test.each([
    ['validate', XSD],
    ['rngValidate', RNG],
    ['schematronValidate', SCHEMATRON],
  ])('%s replaces validationErrors', (method, text) => {
    const schema = parseXml(text);
    const doc = parseXml(ORDERS[0]);
    const id = doc.root().attr('id').remove();
    expect(doc[method](schema)).toBe(false);
    expect(doc.validationErrors[0]).toMatchObject({ level: 2, line: 1, column: 0 });
    doc.root().addChild(id);
    expect([doc[method](schema), doc.validationErrors]).toEqual([true, []]);
    expect(thrownBy(() => doc[method](doc))).toMatchObject({
      message: /^Invalid/,
      cause: { name: 'XmlSchemaError' },
    });
  });

  test('sees a change to the schema, and serves more schemas than it keeps compiled', () => {
    const schemas = Array.from({ length: 40 }, () => parseXml(XSD));
    const doc = parseXml(ORDERS[0]);
    expect([...schemas, ...schemas].every((schema) => doc.validate(schema))).toBe(true);
    schemas[39].get('*').attr('name', 'other');
    expect(doc.validate(schemas[39])).toBe(false);
  });

  test("uses a schema's entities, but reads none that parsing has not read", () => {
    const baseUrl = join(folderWith({ 'more.xml': '<xs:element name="b"/>' }), 'in.xsd');
    const text = `<!DOCTYPE xs:schema [<!ENTITY name "a"><!ENTITY more SYSTEM "more.xml">]>
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="&name;"/></xs:schema>`;
    expect(parseXml('<a/>').validate(parseXml(text))).toBe(true);
    const withMore = text.replace('</xs:schema>', '&more;$&');
    expect(() => parseXml('<b/>').validate(parseXml(withMore, { baseUrl }))).toThrow(
      'Invalid XSD schema',
    );
  });
});

test('memoryUsage and nodeCount fall as soon as documents are collected', () => {
  const measure = () => (globalThis.gc!(), [libxml.memoryUsage(), libxml.nodeCount()]);
  const [bytes, nodes] = measure();
  const held = [(() => parseXml('<a b="1">t<c/></a>').get('c'))()];
  expect(measure()[0]).toBeGreaterThan(bytes);
  expect(measure()[1]).toBe(nodes + 6);
  held.length = 0;
  expect(measure()).toEqual([bytes, nodes]);
});

test('text that is set again and again takes no more memory', () => {
  const root = parseXml('<a><b><c/></b></a>').root().text('same');
  globalThis.gc!();
  const before = libxml.memoryUsage();
  for (let i = 0; i < 1000; i++) root.text('same').attr('b', 'same');
  expect(libxml.memoryUsage() - before).toBeLessThan(500);
});

describe('SAX', () => {
  test('gives the same events for any pieces', () => {
    const text = '<a xmlns:p="urn:p" p:b="1&amp;">x😀 &lt;<![CDATA[y]]><!--z--></a>';
    const expected = [
      ['startDocument'],
      ['startElementNS', 'a', [['b', 'p', 'urn:p', '1&']], null, null, [['p', 'urn:p']]],
      ['characters', 'x'],
      ['characters', '😀 '],
      ['characters', '<'],
      ['cdata', 'y'],
      ['comment', 'z'],
      ['endElementNS', 'a', null, null],
      ['endDocument'],
    ];
    expect(eventsOf(new libxml.SaxParser(), (parser) => parser.parseString(text))).toEqual(
      expected,
    );
    const feed = (parser) => [...text.split(''), ''].forEach((piece) => parser.push(piece, !piece));
    expect(eventsOf(libxml.SaxPushParser(), feed)).toEqual(expected);
  });

  test('lets a listener throw, and parse', () => {
    const names: string[] = [];
    const parser = new libxml.SaxParser({
      startElementNS: (name) => names.push(parseXml(`<${name}/>`).root().name()),
    });
    expect(() => parser.parseString('<a>')).toThrow('Premature end');
    parser.parseString('<b/>');
    expect(names).toEqual(['a', 'b']);
  });
});

test('TextWriter declares namespaces and ends what is open', () => {
  const writer = new libxml.TextWriter();
  writer.startDocument('1.0', 'utf-8', true);
  writer.startElementNS('p', 'a', 'urn:p');
  writer.startAttributeNS(undefined, 'b');
  writer.writeString('"');
  writer.startCdata();
  expect(() => writer.endElement()).toThrow('Failed to end element');
  writer.endDocument();
  expect(writer.outputMemory()).toBe(
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<p:a b="&quot;" xmlns:p="urn:p"><![CDATA[]]></p:a>\n',
  );
  expect(writer.toString()).toBe('');
});
