// Where a result would differ from the bindings' in silence. The values are those that they give.
import { describe, expect, test } from 'vitest';
import * as old from '../../src/compat/libxmljs-0.19/index.js';
import * as one from '../../src/compat/libxmljs/index.js';
import * as two from '../../src/compat/libxmljs2/index.js';

describe.each<[string, any]>([
  ['libxmljs 0.19', old],
  ['libxmljs 1.0', one],
  ['libxmljs2', two],
])('%s', (_, lib) => {
  test('for…in sees the methods', () => {
    const doc = lib.parseXml('<a xmlns="urn:a" b="1"/>');
    const root = doc.root();
    const keysOf = (object) => {
      const keys: string[] = [];
      for (const key in object) keys.push(key);
      return keys;
    };
    expect(keysOf(doc)).toContain('find');
    expect(keysOf(root)).toEqual(expect.arrayContaining(['childNodes', 'text', 'remove']));
    expect(keysOf(root.attrs()[0])).toContain('value');
    expect(keysOf(root.namespace())).toContain('href');
  });

  test.each([
    ['<pre>a\r\nb\rc</pre>', 'string(//pre)', 'a\r\nb\rc'],
    ['<a href="?a=1&reg_id=2&copy">', 'string(//@href)', '?a=1&reg_id=2&copy'],
    ['<p>&nbsp &colon; &#150;&eacute;', 'string(//p)', '&nbsp &colon; \x96é'],
    ['<div>ok</div><a href="?next=true"', 'string(//a/@href)', '?next=true'],
    ['<iframe><b>x</b></iframe><xmp><b>y</b></xmp><textarea><b>z</b>', 'count(//b)', 3],
    ['<p><?a b?>', 'string(//processing-instruction("a"))', 'b?'],
    ['<o:p>x</o:p>', 'string(//p)', 'x'],
    ['<input checked a>', 'concat(//@checked, "|", //@a)', 'checked|'],
    ['<script>a<b</script>', 'string(//script)', 'a<b'],
  ])('reads the HTML %j', (page, path, value) => {
    expect(lib.parseHtml(page).get(path)).toBe(value);
  });

  test('lists the errors of HTML', () => {
    const { errors } = lib.parseHtml('<section a a>\n& </i>');
    expect(errors.map(({ code, line }) => `${code}@${line}`).join()).toBe('42@1,801@1,68@2,76@2');
  });

  test('keeps the first of a repeated HTML attribute, among many', () => {
    const names = Array.from({ length: 50 }, (_, i) => `a${i}`);
    const page = `<p ${names.join('=1 ')}=1 ${names.join('=2 ')}=2>`;
    const values = lib
      .parseHtml(page)
      .get('//p')
      .attrs()
      .map((each) => each.value());
    expect(values).toEqual(names.map(() => '1'));
  });

  test.each([
    ['<a b="x&u;y">x&nbsp;y</a>', '<a b="xy">xy</a>'],
    ['<!DOCTYPE a SYSTEM "unread.dtd"><a>x&nbsp;y</a>', '<a>x&nbsp;y</a>'],
  ])('recovers %j', (text, markup) => {
    expect(lib.parseXml(text, { recover: true }).root().toString()).toBe(markup);
  });

  test('compiles a fixed count that an optional element follows', () => {
    const schema = lib.parseXml(`<schema xmlns="http://www.w3.org/2001/XMLSchema">
      <element name="r"><complexType><sequence>
        <element name="a" minOccurs="2" maxOccurs="2"/><element name="a" minOccurs="0"/>
      </sequence></complexType></element></schema>`);
    const isValid = (count) => lib.parseXml(`<r>${'<a/>'.repeat(count)}</r>`).validate(schema);
    expect([1, 2, 3, 4].map(isValid)).toEqual([false, true, true, false]);
  });
});

describe('libxmljs 1.0', () => {
  const lib: any = one;

  test('takes null as no content and no name', () => {
    const doc = lib.parseXml('<r><t>old</t></r>');
    const root = doc.root();
    root.node('c', null);
    root.addChild(lib.Element(doc, 'e', null));
    root.addChild(lib.Comment(doc, null));
    root.addChild(lib.ProcessingInstruction(doc, 'p', null));
    root.addChild(doc.createText(null));
    doc.get('t').text(null);
    root.name(null);
    root.setAttribute(null, 'v');
    expect(root.toString()).toBe('<r><t/><c/><e/><!----><?p ?></r>');
  });

  test.each([undefined, 5, {}, ['a']])('refuses %j for a string', (value) => {
    const root = lib.parseXml('<r/>').root();
    for (const call of [lib.parseHtml, lib.parseXml, root.node, root.cdata, root.find])
      expect(() => call.call(root, value)).toThrow(TypeError);
    expect(root.toString()).toBe('<r/>');
  });

  test.each([
    ['//p:a', 'Undefined namespace prefix\n'],
    ['f()', 'Unregistered function\n'],
    ['$v', 'Undefined variable\n'],
    ['a[1', 'Invalid predicate\n'],
  ])('words the fault in %s', (path, message) => {
    expect(() => lib.parseXml('<a/>').find(path)).toThrow(expect.objectContaining({ message }));
  });
});

describe('libxmljs 0.19', () => {
  test('makes nodes with and without new', () => {
    const doc = old.Document('1.0', 'UTF-8');
    const root = doc.node('a').addChild(old.Text(doc, 't')).addChild(new old.Comment(doc, 'c'));
    root
      .addChild(old.ProcessingInstruction(doc, 'p'))
      .addChild(old.Element(doc, 'e'))
      .addCData('d');
    expect(root.toString()).toBe('<a>t<!--c--><?p?><e/><![CDATA[d]]></a>');
    expect(doc).toBeInstanceOf(old.Document);
  });

  test('gives every parsed node the methods of an element', () => {
    const nodes: any[] = old.parseXmlString('<a>t<!--c--><?p?></a>').childNodes();
    expect(nodes.map((node) => [node.name(), node.childNodes(), node.attrs()])).toEqual([
      ['text', [], []],
      ['comment', [], []],
      ['p', [], []],
    ]);
  });

  test('follows a patched prototype, which libxmljs2 does not see', ({ onTestFinished }) => {
    const { prototype } = old.Element as any;
    const { find } = prototype;
    onTestFinished(() => void (prototype.find = find));
    prototype.find = () => ['patched'];
    expect(old.parseXml('<a/>').get('b')).toBe('patched');
    expect(old.Document().node('a').node('b').get('c')).toBe('patched');
    expect(two.parseXml('<a/>').get('b')).toBeUndefined();
  });

  test('can be extended', () => {
    class Item extends old.Element {}
    expect(new Item(old.Document(), 'item')).toBeInstanceOf(Item);
  });

  test('refuses a source that is neither a string nor a Buffer', () => {
    expect(() => old.parseHtml({} as never)).toThrow('XML must be a string or buffer');
  });
});
