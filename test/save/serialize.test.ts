import { describe, expect, test } from 'vitest';
import { setText } from '../../src/engine/tree/edit.js';
import { memoryResolver, memoryUsage, parse, XmlDisposedError, XmlError } from '../../src/index.js';
import { serializeToChunks } from '../../src/save/serialize.js';
import { caseBytes } from '../support/fixtures.js';

const saved = (xml, options?, parseOptions?) => parse(xml, parseOptions).toString(options);
const indented = (xml, parseOptions?) => saved(xml, { indent: 2 }, parseOptions);

describe('as parsed', () => {
  test.each([
    '<a/>',
    '<?xml version="1.0"?>\n<a/>',
    '<?xml version="1.0" encoding="utf-8" standalone="yes"?>\n<a/>',
    '<?xml version="1.1" standalone="no"?>\n<a/>',
    '<!--before-->\n<?p d?>\n<a> <b>\n</b>\t<?q?></a>\n<!--after-->',
    '<a b="&#9;&#10;&#13;&quot;\'&lt;&gt;&amp;">&#13;]]&gt;&lt;&amp;"\'é😀<![CDATA[<&]]></a>',
    '<p:a xmlns:p="urn:a&amp;b" xmlns="urn:d" p:x="1" xml:lang="en"><b xmlns=""/></p:a>',
    "<!DOCTYPE a SYSTEM 'a\"b.dtd'>\n<a/>",
    '<!DOCTYPE a PUBLIC "-//A//EN" "a.dtd">\n<a>&unread;</a>',
    '<!DOCTYPE a []>\n<a/>',
    '<!DOCTYPE a [ <!-- only this --> ]>\n<a/>',
    '<!DOCTYPE a [\n  <!ENTITY % m SYSTEM "m.ent">  %m;\n  <!ELEMENT a (b|c)*>\n]>\n<a/>',
  ])('%j', (xml) => {
    expect(saved(xml)).toBe(`${xml}\n`);
    expect(parse(xml).clone().toString()).toBe(`${xml}\n`);
  });

  test('a parameter entity that was read stays a reference', () => {
    const doctype = '<!DOCTYPE a [<!ENTITY % m SYSTEM "m.ent">%m;]>';
    const resolver = memoryResolver({ 'm.ent': '<!ENTITY e "text">' });
    expect(saved(`${doctype}<a>&e;</a>`, {}, { resolver })).toBe(`${doctype}\n<a>text</a>\n`);
  });

  test('a long internal subset is kept whole', () => {
    const subset = Array.from({ length: 5000 }, (_, i) => `<!ENTITY e${i}  '${i}'>`).join('\n');
    expect(saved(`<!DOCTYPE a [${subset}]><a/>`)).toBe(`<!DOCTYPE a [${subset}]>\n<a/>\n`);
  });

  test('entity references can be kept, also in attributes', () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "x&#38;#60;">]>\n<a b="1&e;&amp;2">&e;<c/></a>\n';
    expect(saved(xml, {}, { keepEntityReferences: true })).toBe(xml);
  });

  test('every place in a block of 16 bytes is escaped', () => {
    for (let before = 0; before < 40; before++) {
      const text = `${'x'.repeat(before)}&amp;é&lt;${'y'.repeat(40 - before)}`;
      expect(saved(`<a b="${text}">${text}</a>`)).toBe(`<a b="${text}">${text}</a>\n`);
    }
  });

  test('CDATA is split around what it cannot hold', () => {
    const text = ']]>a\r]]]>>';
    const section = parse('<a/>').createCData('x');
    // The public setter refuses this text, but the libxmljs API does not.
    setText(section, text);
    expect(parse(`<a>${section.toString()}</a>`).root.text).toBe(text);
  });
});

describe('the declaration', () => {
  test('can be added and left out', () => {
    expect(saved('<a/>', { declaration: true })).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\n<a/>\n',
    );
    expect(saved('<?xml version="1.0"?><a/>', { declaration: false })).toBe('<a/>\n');
  });

  test('of a string never names another encoding than UTF-8', () => {
    const text = saved(caseBytes('enc-string-declares-latin1/in.utf8.txt').toString());
    expect(text).toBe('<?xml version="1.0" encoding="UTF-8"?>\n<town>Besançon</town>\n');
  });
});

describe('indent', () => {
  test('takes spaces or a tab', () => {
    const xml = '<a><b><c/></b><!--d--><?e?></a>';
    const laidOut = '<a>\n\t<b>\n\t\t<c/>\n\t</b>\n\t<!--d-->\n\t<?e?>\n</a>\n';
    expect(saved(xml, { indent: 'tab' })).toBe(laidOut);
    expect(saved(xml, { indent: '\t' })).toBe(laidOut);
    expect(saved(xml, { indent: 3 })).toBe(laidOut.replaceAll('\t', '   '));
    expect(saved(xml, { indent: 0 })).toBe(`${xml}\n`);
  });

  test('replaces the old layout', () => {
    expect(indented('<a>\n\n\t<b>  <c/></b> <d/>\n      </a>')).toBe(
      '<a>\n  <b>\n    <c/>\n  </b>\n  <d/>\n</a>\n',
    );
  });

  test.each([
    '<p>text <b><i/><i/></b></p>',
    '<p><b/>\n<b/>text</p>',
    '<p><b>two</b> <i>words</i></p>',
    '<p> </p>',
    '<p><![CDATA[ ]]><b/></p>',
    '<p>\u00a0<b/></p>',
    '<p xml:space="preserve"><b><i/></b>\n</p>',
  ])('leaves %j alone', (content) => {
    expect(indented(`<a>${content}<z><y/></z></a>`)).toBe(
      `<a>\n  ${content}\n  <z>\n    <y/>\n  </z>\n</a>\n`,
    );
  });

  test.each([
    ['<!ELEMENT p (#PCDATA|b)*>', '<p><b/></p>'],
    ['<!ATTLIST p xml:space (preserve) "preserve">', '<p><b/></p>'],
    ['<!ENTITY e "text">', '<p><b/>&e;</p>'],
  ])('heeds %s', (subset, root) => {
    const xml = `<!DOCTYPE p [${subset}]>\n${root}\n`;
    expect(indented(xml, { defaultAttributes: false, keepEntityReferences: true })).toBe(xml);
  });

  test('of a node heeds the xml:space of its ancestors', () => {
    const doc = parse('<a xml:space="preserve"><b><i/></b><c xml:space="default"><i/></c></a>');
    expect(doc.root.find('b')!.toString({ indent: 1 })).toBe('<b><i/></b>');
    expect(doc.root.find('c')!.toString({ indent: 1 })).toBe(
      '<c xml:space="default">\n <i/>\n</c>',
    );
  });
});

test.each(['\r\n', '\r'] as const)('eol %j ends every line, and changes no value', (eol) => {
  const xml =
    '<?xml version="1.0"?>\n<!DOCTYPE a [\n<!--\n-->]>\n<a b="&#10;">\n&#13;\n<!--\n--><![CDATA[\n]]><?p a\nb?></a>\n';
  expect(saved(xml, { eol })).toBe(xml.replaceAll('\n', eol));
  expect(saved(saved(xml, { eol }))).toBe(xml);
  expect(saved('<a><b/></a>', { eol, indent: 1 })).toBe(`<a>${eol} <b/>${eol}</a>${eol}`);
});

test.each([
  null,
  { indent: -1 },
  { indent: 1.5 },
  { indent: 'x' },
  { eol: '<' },
  { declaration: 'no' },
  { encoding: 8 },
  { bom: 1 },
])('the options %j are a TypeError', (options) => {
  expect(() => parse('<a/>').toBytes(options as any)).toThrow(TypeError);
});

describe('a node alone', () => {
  test('carries the namespaces of its case', () => {
    const doc = parse(caseBytes('serialize-element-alone/in.xml'));
    expect([...doc.root.elements()][0].toString()).toBe(
      '<spot xmlns="urn:sample:feed" xmlns:g="urn:sample:geo" g:name="Åre">Fjäll</spot>',
    );
  });

  test.each([
    ['<x xmlns=""/>', '<x xmlns=""/>'],
    ['<p:x><y/></p:x>', '<p:x xmlns:p="urn:near" xmlns="urn:d"><y/></p:x>'],
    ['<p:x xmlns:p="urn:own"/>', '<p:x xmlns:p="urn:own"/>'],
    ['<x><q:y xmlns:q="urn:own"/></x>', '<x xmlns="urn:d"><q:y xmlns:q="urn:own"/></x>'],
    ['<x type="q:int"/>', '<x xmlns="urn:d" xmlns:q="urn:q" type="q:int"/>'],
    ['<x> q:Server</x>', '<x xmlns="urn:d" xmlns:q="urn:q"> q:Server</x>'],
    ['<x xml:lang="en"/>', '<x xmlns="urn:d" xml:lang="en"/>'],
  ])('%s declares what it uses and no more', (inner, alone) => {
    const doc = parse(
      `<a xmlns="urn:d" xmlns:p="urn:far" xmlns:q="urn:q"><b xmlns:p="urn:near">${inner}</b></a>`,
    );
    expect(doc.selectOne('/*/*/*')!.toString()).toBe(alone);
  });

  test('may be an attribute', () => {
    const attribute = parse('<a b="1" xml:lang="&#9;>" c="2"/>').selectOne('//@xml:lang') as any;
    expect(attribute.toString({ indent: 2 })).toBe('xml:lang="&#9;&gt;"');
    expect(attribute.canonicalize({ mode: '1.1' })).toBe(' xml:lang="&#x9;>"');
  });

  test('may be of any kind', () => {
    const parts = ['&lt;', '<![CDATA[c]]>', '<!--d-->', '<?e f?>', '&g;'];
    const doctype = '<!DOCTYPE a SYSTEM "a.dtd" [<!ELEMENT a ANY>]>';
    const doc = parse(`${doctype}<a>${parts.join('')}</a>`);
    expect([...doc.root.children].map((node) => node.toString())).toEqual(parts);
    expect([...doc.children][0].toString()).toBe(doctype);
  });
});

describe('large trees', () => {
  const wide = `<a>${'<b c="é">text</b>'.repeat(20_000)}</a>\n`;
  const chunksOf = (doc, options?) =>
    serializeToChunks(doc.owner, undefined, options)[Symbol.iterator]();

  test('come in chunks, which hold no memory between them', () => {
    const doc = parse(wide);
    const before = memoryUsage().liveBytes;
    const chunks: Uint8Array[] = [];
    for (const chunk of serializeToChunks(doc.owner, undefined)) {
      chunks.push(chunk);
      expect(chunk.length).toBeLessThan(2 ** 16);
      expect(memoryUsage().liveBytes).toBeLessThanOrEqual(before);
    }
    expect(Buffer.concat(chunks).toString()).toBe(wide);
  });

  test('can be read as a stream', async () => {
    const stream = parse(wide).toStream({ encoding: 'UTF-16LE', declaration: false });
    expect(Buffer.from(await new Response(stream).arrayBuffer()).toString('utf16le')).toBe(
      `\ufeff${wide}`,
    );
  });

  test('stop when the document changes or goes between two chunks', () => {
    const doc = parse(wide);
    const edited = chunksOf(doc);
    edited.next();
    doc.root.erase('b');
    expect(() => edited.next()).toThrow(
      new XmlError('The document was changed while it was being saved'),
    );
    const disposed = chunksOf(doc);
    doc.dispose();
    expect(() => disposed.next()).toThrow(XmlDisposedError);
  });

  test('may hold a text that is longer than a chunk', () => {
    const xml = `<a>${'é&amp;'.repeat(200_000)}</a>\n`;
    expect(saved(xml)).toBe(xml);
  });

  test('may be 100,000 deep', () => {
    const xml = `${'<a>'.repeat(100_000)}x${'</a>'.repeat(100_000)}`;
    const doc = parse(xml, { limits: { depth: Infinity } });
    expect(doc.toString()).toBe(`${xml}\n`);
    expect(doc.canonicalize()).toBe(xml);
    const laidOut = doc.toString({ indent: 1 });
    expect(laidOut.length).toBeLessThan(200_000 * 140);
    expect(laidOut.replace(/\s+/g, '')).toBe(xml);
  });
});
