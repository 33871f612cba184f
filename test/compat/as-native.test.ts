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

  const latin1 = (text) => Buffer.from(text, 'latin1');
  const codesOf = ({ errors }) => errors.map(({ code }) => code);

  test.each([
    ['no declaration', Buffer.from('é€'), {}, 'é€', []],
    ['a late meta', latin1('\xc3\xa9<meta charset=iso-8859-2>\xe8'), {}, 'éč', []],
    ['an unknown meta', Buffer.from('<meta charset=windows-1252>é'), {}, 'é', [32]],
    ['a meta that ends the page', latin1('a<meta charset=shift_jis>b'), {}, 'a', [32]],
    ['an XML declaration', Buffer.from('<?xml encoding="ISO-8859-1"?>é'), {}, 'é', []],
    ['a mark', Buffer.from('\ufeff<meta charset=iso-8859-1>é€', 'utf16le'), {}, 'é€', []],
    ['the option', latin1('<meta charset=utf-8>\xa4'), { encoding: 'ISO-8859-15' }, '€', []],
    ['an unknown option', Buffer.from('é'), { encoding: 'windows-1252' }, 'é', []],
    ['a byte that ASCII lacks', latin1('a\xe9b'), { encoding: 'ascii' }, 'a', []],
    ['a byte that UTF-8 lacks', latin1('a\xe9b'), { encoding: 'utf-8' }, 'a\ufffdb', [81]],
  ])('decodes HTML with %s', (_, bytes, options, text, codes) => {
    const doc = lib.parseHtml(bytes, options);
    expect([doc.root().text(), codesOf(doc)]).toEqual([text, codes]);
  });

  test('refuses HTML in UCS-4', () => {
    expect(() => lib.parseHtml(latin1('<\0\0\0p\0\0\0'))).toThrow('encoding not supported');
  });

  test('falls back to ISO-8859-1 in HTML', () => {
    const doc = lib.parseHtml(latin1('\xe9 \x80'));
    expect(doc.root().text()).toBe(lib === old ? '\ufffd \x80' : 'é \x80');
  });

  test('decodes a string again by its meta, but for libxmljs 1.0', () => {
    const page = '<meta charset="ISO-8859-1">é';
    const doc = lib.parseHtml(page);
    const expected = lib === one ? ['é', 'UTF-8'] : ['Ã©', 'ISO-8859-1'];
    expect([doc.root().text(), doc.encoding()]).toEqual(expected);
    expect(lib.parseHtml(page, { encoding: 'utf-8' }).root().text()).toBe('é');
  });

  test.each([
    ['<p><!--a\x01b-->', ['<p><!--ab--></p>', 9], ['<p>b--&gt;</p>', 45, 9]],
    ['<p><i \x01>a', ['<p><i>a</i></p>', 68], ['<p><i/></p>', 73, 9]],
    ['<!DOCTYPE a SYSTEM "\x01"><p>', ['<p/>', 9, 70], ['<p>"&gt;</p>', 44, 70, 61]],
  ])('reads the control character in %j', (page, later, older) => {
    const doc = lib.parseHtml(page);
    const markup = doc.get('//p').toString({ type: 'xml' });
    expect([markup, ...codesOf(doc)]).toEqual(lib === old ? older : later);
  });

  test.each([
    ['parseHtml', '<p id=a><a name=a><input name=a><p id=b>', ['ID a already defined\n']],
    ['parseXml', '<r><a xml:id="a"/><a xml:id="a"/></r>', ['ID a already defined\n']],
    ['parseXml', '<r xml:id="1"/>', ['xml:id : attribute value 1 is not an NCName\n']],
    [
      'parseXml',
      '<!DOCTYPE r [<!ATTLIST a i ID #IMPLIED>]><r><a i="1"/><a i=""/><a i=""/></r>',
      ['ID  already defined\n'],
    ],
  ])('%s lists the faulty ID of %s', (parse, text, messages) => {
    expect(lib[parse](text).errors.map(({ message }) => message)).toEqual(messages);
  });

  test.each([
    ['padding', Buffer.from('<a>é</a>\0\0'), {}, 'é'],
    ['an unknown option', Buffer.from('<a>é</a>'), { encoding: 'latin1' }, 'é'],
    ['a mark', Buffer.from('\ufeff<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'), {}, 'Ã©'],
    ['an option for a string', '<a>é</a>', { encoding: 'ISO-8859-1' }, lib === one ? 'Ã©' : 'é'],
  ])('decodes XML with %s', (_, source, options, text) => {
    expect(lib.parseXml(source, options).root().text()).toBe(text);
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
    ['<a b="x&#0;y">x&#6;y</a>', '<a b="xy">xy</a>'],
    ['<a><b c="1<2">x</b></a>', '<a><b c="1"/>2"&gt;x</a>'],
    ['<a><b c="1', '<a><b c="1"/></a>'],
    ['<a>x]]>y</a>', '<a>]&gt;y</a>'],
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

  test('writes XHTML whatever the DOCTYPE', () => {
    const doc = old.parseXml('<!DOCTYPE a><a><br/><p/></a>');
    expect(doc.toString({ type: 'xhtml' })).toContain('<a><br /><p></p></a>');
  });

  test('can be extended', () => {
    class Item extends old.Element {}
    expect(new Item(old.Document(), 'item')).toBeInstanceOf(Item);
  });

  test('refuses a source that is neither a string nor a Buffer', () => {
    expect(() => old.parseHtml({} as never)).toThrow('XML must be a string or buffer');
  });
});
