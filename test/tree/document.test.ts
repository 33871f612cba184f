import { describe, expect, test } from 'vitest';
import {
  Dtd,
  memoryResolver,
  parse,
  parseHtml,
  XmlDisposedError,
  XmlDocument,
  XmlError,
} from '../../src/index.js';

const markup = (doc) => doc.toString({ declaration: false }).replaceAll('\n', '');
const types = (doc) => doc.children.map(({ type }) => type);

describe('creating and copying', () => {
  test('an empty document has the root blank, and is UTF-8', () => {
    expect(XmlDocument.create().toString()).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\n<blank/>\n',
    );
  });

  test('from a name, a namespace, or a copy of an element', () => {
    expect(markup(XmlDocument.create('p:r', 'urn:p'))).toBe('<p:r xmlns:p="urn:p"/>');
    using source = parse('<a xmlns="urn:a" xmlns:u="urn:unused"><b k="v">t</b></a>');
    using doc = XmlDocument.create(source.root.find('b'));
    source.dispose();
    expect(markup(doc)).toBe('<b xmlns="urn:a" k="v">t</b>');
    expect(() => XmlDocument.create('1')).toThrow(/not a valid XML name/);
    expect(() => XmlDocument.create('p:r')).toThrow(/needs a namespace/);
    expect(() => XmlDocument.create(7)).toThrow(TypeError);
  });

  const files = {
    'r.dtd': `<!ELEMENT r (i+, (x | y)?)><!ELEMENT i (#PCDATA)><!NOTATION gif SYSTEM "gif">
      <!ENTITY pic SYSTEM "p.gif" NDATA gif><!ENTITY part SYSTEM "part.xml">
      <!ATTLIST i id ID #REQUIRED kind (a | b) "a" src ENTITY #IMPLIED>`,
    'part.xml': '\n\n<i id="b"/>',
  };
  const VALID =
    '<?xml version="1.0" encoding="ISO-8859-1" standalone="no"?><!DOCTYPE r SYSTEM "r.dtd" ' +
    '[<!ATTLIST r v CDATA #IMPLIED><?pi x?>]><r v="1"><i id="a" src="pic"/>&part;</r>';
  const parseValid = () => parse(VALID, { url: 'in.xml', resolver: memoryResolver(files) });

  test('a clone has both subsets, and outlives the original', () => {
    const doc = parseValid();
    const before = [doc.toBytes(), doc.doctype.declarations, doc.doctype.externalDeclarations];
    using copy = doc.clone();
    doc.dispose();
    const { declarations, externalDeclarations } = copy.doctype;
    expect([copy.toBytes(), declarations, externalDeclarations]).toEqual(before);
    expect(copy.validate()).toEqual({ valid: true, wellFormed: true, diagnostics: [] });
    expect(copy.root.lastChild).toMatchObject({ url: 'part.xml', line: 3 });
    copy.root.find('i').attributes.delete('id');
    expect(copy.validate().diagnostics).toMatchObject([{ path: '/r/i', url: 'in.xml', line: 1 }]);
  });

  test('validation follows edits, and changes nothing', () => {
    using doc = parseValid();
    const added = doc.root.appendElement('i');
    added.attributes.set('id', 'a');
    const before = doc.toString();
    expect(doc.validate().diagnostics[0].message).toMatch(/The ID "a" is used already/);
    expect(doc.toString()).toBe(before);
    doc.root.erase(doc.root.find('i'));
    expect(doc.validate().valid).toBe(true);
    expect(added.validate().valid).toBe(true);
    added.appendElement('x');
    expect(added.validate(Dtd.compile(files['r.dtd'])).valid).toBe(false);
  });

  test('swap trades everything, and handles follow their nodes', () => {
    using a = parse('<?xml version="1.1"?><a/>');
    using b = parse('<b/>');
    const { root } = a;
    a.swap(b);
    expect([a.root.name, a.version, b.version]).toEqual(['b', undefined, '1.1']);
    expect(root.document).toBe(b);
    expect(root.parent).toBe(b);
    a.dispose();
    expect(root.name).toBe('a');
    expect(() => b.swap(root)).toThrow(/another document/);
    expect(() => b.swap(a)).toThrow(XmlDisposedError);
  });

  test('HTML is copied into XML only if XML can hold it', () => {
    using doc = XmlDocument.create('r');
    using html = parseHtml('<p hidden>a<br></p><i @click=x></i><b><!-- a -- b --></b>');
    doc.root.append(html.descendants('p').first);
    expect(() => doc.root.append(html.descendants('i').first)).toThrow(/not a valid XML name/);
    expect(() => doc.root.append(html.descendants('b').first)).toThrow(/cannot hold "--"/);
    expect(markup(doc)).toBe('<r><p hidden="">a<br/></p></r>');
    expect(html.clone().toString()).toBe(html.toString());
  });
});

describe('the root and the top level', () => {
  test('a detached root stays usable, and the prolog stays', () => {
    using doc = parse('<!DOCTYPE a><!--c--><a><b/></a>');
    const root = doc.root.detach();
    expect([doc.hasRoot, types(doc)]).toEqual([false, ['doctype', 'comment']]);
    expect(() => doc.root).toThrow(/no root element/);
    root.appendElement('c');
    doc.root = root;
    expect(markup(doc)).toBe('<!DOCTYPE a><!--c--><a><b/><c/></a>');
  });

  test('setting the root erases the old one, even from inside it', () => {
    using doc = parse('<a xmlns:p="urn:p"><p:b/></a><!--end-->');
    const old = doc.root;
    doc.root = old.firstChild;
    expect([old.isDisposed, markup(doc)]).toEqual([true, '<p:b xmlns:p="urn:p"/><!--end-->']);
    expect(() => (doc.root = doc.createText('x'))).toThrow(/must be an element/);
  });

  test('comments and instructions come and go', () => {
    using doc = parse('<a/>');
    const last = doc.append(doc.createComment('1'));
    const first = doc.appendToProlog(doc.createProcessingInstruction('p', 'd'));
    doc.appendToProlog(doc.createComment('2'));
    doc.replace(last, doc.createComment('3'));
    expect([doc.children.length, markup(doc)]).toEqual([4, '<?p d?><!--2--><a/><!--3-->']);
    expect(doc.erase(first, doc.root)).toBe(doc.root);
    expect(doc.erase(doc.lastChild)).toBeUndefined();
    expect(types(doc)).toEqual(['element']);
  });

  test.each([
    ['a second element', (doc) => doc.append(doc.createElement('b'))],
    ['text', (doc) => doc.append('x')],
    ['erasing the root', (doc) => doc.erase(doc.root)],
    ['erasing the root by name', (doc) => doc.erase('a')],
    ['a range with the root', (doc) => doc.erase(doc.firstChild, undefined)],
    ['a view with the root', (doc) => doc.children.erase()],
    ['replacing the root', (doc) => doc.replace(doc.root, doc.createComment('x'))],
    ['swapping the root away', (doc) => doc.root.swap(doc.createComment('x'))],
    ['the root before the DOCTYPE', (doc) => doc.root.swap(doc.firstChild)],
    ['the DOCTYPE after the root', (doc) => doc.append(doc.doctype)],
    ['a second DOCTYPE', (doc) => doc.prepend(doc.doctype.clone())],
    ['a DOCTYPE in an element', (doc) => doc.root.append(doc.doctype)],
    ['a document as a child', (doc) => doc.root.append(doc)],
    ['detaching the document', (doc) => doc.detach()],
  ])('refuses %s', (_, change) => {
    using doc = parse('<!--c--><!DOCTYPE a><a/>');
    expect(() => change(doc)).toThrow(XmlError);
    expect(markup(doc)).toBe('<!--c--><!DOCTYPE a><a/>');
  });
});

describe('the declaration', () => {
  const stated = ({ version, encoding, standalone }) => [version, encoding, standalone];

  test('what is not stated is undefined', () => {
    expect(stated(parse('<a/>'))).toEqual([undefined, undefined, undefined]);
    expect(stated(parse('<?xml version="1.0"?><a/>'))).toEqual(['1.0', undefined, undefined]);
    const full = parse('<?xml version="1.0" encoding="latin1" standalone="no"?><a/>');
    expect(stated(full)).toEqual(['1.0', 'latin1', false]);
  });

  test('what is set is saved', () => {
    using doc = parse('<a>é</a>');
    doc.encoding = 'ISO-8859-1';
    doc.standalone = true;
    expect(doc.toBytes()).toContain(0xe9);
    expect(stated(parse(doc.toBytes()))).toEqual(['1.0', 'ISO-8859-1', true]);
    doc.version = undefined;
    expect(doc.toString()).toBe('<a>é</a>\n');
    expect(() => (doc.version = '1.0"?>')).toThrow(/not a version/);
    expect(() => (doc.encoding = 'klingon')).toThrow(/not supported/);
    expect(() => (doc.standalone = 'yes')).toThrow(TypeError);
  });
});

describe('the DOCTYPE', () => {
  test('is read, set and erased', () => {
    using doc = parse('<!--c--><a/>');
    expect([doc.doctype, doc.hasInternalSubset, doc.hasExternalSubset]).toEqual([
      undefined,
      false,
      false,
    ]);
    doc.doctype = { name: 'a', publicId: '-//P//EN', systemId: 'a "b".dtd' };
    expect(parse(doc.toString()).doctype).toMatchObject({
      publicId: '-//P//EN',
      systemId: 'a "b".dtd',
    });
    expect([types(doc), doc.hasExternalSubset]).toEqual([['comment', 'doctype', 'element'], true]);
    const { doctype } = doc;
    doc.doctype = undefined;
    expect([doctype.isDisposed, markup(doc)]).toEqual([true, '<!--c--><a/>']);
    for (const bad of [{ publicId: 'p' }, { publicId: '"', systemId: 's' }, { systemId: `'"` }])
      expect(() => (doc.doctype = { name: 'a', ...bad })).toThrow(XmlError);
  });

  test('keeps its internal subset when set, and takes it along when copied', () => {
    using doc = parse('<!DOCTYPE a [<!ELEMENT b EMPTY>]><b/>');
    doc.doctype = { name: 'b' };
    using other = parse('<!DOCTYPE x SYSTEM "x.dtd"><b/>');
    other.doctype = doc.doctype;
    expect(markup(other)).toBe('<!DOCTYPE b [<!ELEMENT b EMPTY>]><b/>');
    expect([other.hasInternalSubset, other.validate().valid]).toEqual([true, true]);
  });

  test('shows its declarations as frozen values', () => {
    const { declarations } = parse(`<!DOCTYPE a [<!NOTATION n PUBLIC "p">
      <!ELEMENT a (b, (c | p:d)*, e?)+><!ELEMENT b (#PCDATA | c)*><!ELEMENT c (e)><!ELEMENT e ANY>
      <!ATTLIST a k (x | y) #FIXED "x" xml:id ID #REQUIRED>
      <!ENTITY % p "v"><!ENTITY u SYSTEM "u.bin" NDATA n>]><a/>`).doctype;
    expect(declarations).toMatchObject([
      { type: 'element-declaration', name: 'a', content: '(b,(c|p:d)*,e?)+' },
      { content: '(#PCDATA|c)*' },
      { content: '(e)' },
      { content: 'ANY' },
      { element: 'a', valueType: 'enumeration', choices: ['x', 'y'], presence: 'fixed' },
      { type: 'attribute-declaration', name: 'xml:id', valueType: 'ID', presence: 'required' },
      { type: 'entity-declaration', isParameter: true, value: 'v' },
      { value: undefined, systemId: 'u.bin', notation: 'n' },
      { type: 'notation-declaration', name: 'n', publicId: 'p' },
    ]);
    expect(declarations.every(Object.isFrozen)).toBe(true);
  });

  test('attachDtd replaces the external subset, and validate does not', () => {
    using doc = parse('<!DOCTYPE a SYSTEM "unread.dtd" [<!ATTLIST a k CDATA "own">]><a/>');
    const dtd = Dtd.compile('<!ELEMENT a EMPTY><!ATTLIST a k CDATA "x" m CDATA "y">');
    doc.validate(dtd);
    expect([doc.validate().valid, doc.root.attributes.get('m')]).toEqual([false, undefined]);
    doc.attachDtd(dtd);
    dtd.dispose();
    expect(doc.validate().diagnostics).toEqual([]);
    expect(['k', 'm'].map((name) => doc.root.attributes.get(name))).toEqual(['own', 'y']);
    doc.attachDtd(Dtd.compile('<!ELEMENT a (b)>'));
    expect([doc.validate().valid, doc.root.attributes.get('m')]).toEqual([false, undefined]);
    expect(() => doc.attachDtd(dtd)).toThrow(XmlDisposedError);
    expect(() => doc.attachDtd('<!ELEMENT a ANY>')).toThrow(TypeError);
  });
});

describe('entity references', () => {
  const KEPT = '<!DOCTYPE a [<!ENTITY e "x<b>&f;</b>"><!ENTITY f "y">]><a k="1&f;2">&e;<c/></a>';
  const kept = () => parse(KEPT, { keepEntityReferences: true });

  test('give their text, also in a clone', () => {
    for (const doc of [kept(), kept().clone()]) {
      expect(doc.root.firstChild).toMatchObject({
        type: 'entity-reference',
        name: 'e',
        text: 'xy',
      });
      expect([doc.root.text, doc.root.attributes.get('k'), markup(doc)]).toEqual([
        'xy',
        '1y2',
        KEPT,
      ]);
    }
  });

  test('are normalised in an attribute as they would be when expanded', () => {
    const source = '<!DOCTYPE a [<!ENTITY e "x\n y">]><a k="&#10;&e;">&e;</a>';
    for (const keepEntityReferences of [false, true]) {
      using doc = parse(source, { keepEntityReferences });
      doc.evaluate('string(//@k)');
      doc.validate();
      expect([doc.root.attributes.get('k'), doc.root.text]).toEqual(['\nx  y', 'x\n y']);
    }
  });

  test('show as written when they could not be expanded', () => {
    expect(parse('<!DOCTYPE a SYSTEM "a.dtd"><a>1&nbsp;2</a>').root.text).toBe('1&nbsp;2');
  });

  test('never lose their declaration', () => {
    using doc = kept();
    const stray = /&[ef]; would have no declaration/;
    expect(() => (doc.doctype = undefined)).toThrow(stray);
    expect(() => XmlDocument.create(doc.root)).toThrow(stray);
    expect(() => (doc.doctype = parse('<!DOCTYPE a><a/>').doctype)).toThrow(stray);
    expect(() => doc.createEntityReference('g')).toThrow(/&g;/);
    doc.root.append(doc.createEntityReference('amp'));
    expect([doc.root.text, parse(doc.toString()).root.text]).toEqual(['xy&', 'xy&']);
    const unread = parse('<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>');
    expect(() => (unread.standalone = true)).toThrow(stray);
    expect(() => (unread.doctype = { name: 'a' })).toThrow(stray);
  });
});

test.each([
  ['', undefined],
  ['<?xml version="1.0"?>', undefined],
  ['<?xml version="1.0" encoding="ISO-8859-1"?>', 'ISO-8859-1'],
])('keepEntityReferences leaves the encoding as %j states it', (declaration, encoding) => {
  const source = `${declaration}<!DOCTYPE r [<!ENTITY e "x">]><r k="&e;">&e;</r>`;
  for (const input of [source, Buffer.from(source)]) {
    using doc = parse(input, { keepEntityReferences: true });
    expect(doc.encoding).toBe(encoding);
    expect(Buffer.from(doc.toBytes()).toString().replaceAll('\n', '')).toBe(source);
  }
});
