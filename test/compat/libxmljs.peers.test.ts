// `namespaces()` corrupts the memory of libxmljs 1.0, so only `namespaces(true)` is compared.
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { loadBinding } from '../../scripts/peers/peers.js';
import * as ours from '../../src/compat/libxmljs/index.js';
import { folderWith } from '../support/fixtures.js';
import { eventsOf, expectSame } from './comparison.js';
import * as samples from './samples.js';

const { CATALOG, PAGE, WITH_DTD } = samples;
let native;
beforeAll(async () => {
  native = await loadBinding('libxmljs');
  // It prints a line for each older name of an option.
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
});
const same = (scenario) => expectSame(ours, native, scenario);

/** These take or give pointers, or are private. */
const INTERNAL = /^_|Native|WillMerge$|^(?:importNode|evaluateXPath|setDocumentRoot|constructor)$/;

test('has the same exports, constants and methods', () => {
  expect(Object.keys(ours).sort()).toEqual(Object.keys(native).sort());
  expect(Object.keys(ours.default).sort()).toEqual(Object.keys(native.default).sort());
  for (const [name, value] of Object.entries<any>(native)) {
    if (/^[A-Z]/.test(name) && typeof value === 'object') expect(ours[name], name).toEqual(value);
    if (typeof value !== 'function' || name.startsWith('Sax')) continue;
    for (const member of Object.keys(value))
      expect(ours[name][member], member).toBeTypeOf('function');
    for (const method of Object.keys(value.prototype ?? {}).filter((key) => !INTERNAL.test(key)))
      expect(ours[name].prototype[method], `${name}.${method}`).toBeTypeOf('function');
  }
});

test.each([
  ['XML', (lib) => lib.parseXml(CATALOG)],
  ['HTML', (lib) => lib.parseHtml(PAGE.replace('<!DOCTYPE html>\n', ''))],
])('every getter of every node of %s', (_, parse) =>
  same((lib, see) => {
    const doc = see(() => parse(lib));
    const getters =
      'type name text value line path parent doc prevSibling nextSibling prevElement nextElement attrs namespace toString';
    const nodes = [
      doc.root(),
      ...doc.find('//*').flatMap((node) => [...node.childNodes(), ...node.attrs()]),
    ];
    for (const node of nodes)
      for (const getter of getters.split(' '))
        if (
          node[getter] &&
          !(getter === 'line' && doc.root().name() === 'html' && node.type() === 'text')
        )
          see(() => node[getter](), getter);
    for (const getter of 'version encoding type name doc root childNodes'.split(' '))
      see(() => doc[getter](), getter);
    see(() => [doc.errors, doc.validationErrors, doc instanceof lib.HTMLDocument]);
  }),
);

test('XPath', () =>
  same((lib, see) => {
    const doc = lib.parseXml(CATALOG);
    for (const path of ['c:item', '..', '//@*', 'none', 'count(*)', 'string(//@note)', '1 = 1']) {
      see(() => doc.find(path, { c: 'urn:c' }), path);
      see(() => doc.get(path, { c: 'urn:c' }), path);
    }
    see(() => doc.find('xmlns:item', 'urn:c'));
    see(() => doc.find('//p:price', doc.root().namespaces(true)[1]));
    expect(() => doc.find('((')).toThrow('Invalid expression');
  }));

// For no input at all, libxmljs throws whatever error came last in the process.
test.each(samples.MALFORMED.filter(Boolean))('throws the same error for %j', (text) =>
  same((lib, see) => see(() => lib.parseXml(text))),
);

test('every option of parseXml, and what it reads', () => {
  const folder = folderWith({
    'a.dtd': '<!ELEMENT a ANY><!ATTLIST a from CDATA "dtd">',
    'e.txt': 'read',
  });
  const names =
    'recover nonet preserveCDATA preserveWhitespace replaceEntities validateEntities validateAttributes dtdattr dtdvalid blanks noblanks noent nocdata cdata';
  const texts = [
    WITH_DTD,
    '<a> <p:b><![CDATA[x]]></p:b> </a>',
    '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>',
  ];
  same((lib, see) => {
    const switches = names.split(' ').flatMap((name) => [{ [name]: true }, { [name]: false }]);
    const flags = Object.values(lib.XMLParseFlags)
      .filter((flag) => Number(flag) && flag !== lib.XMLParseFlags.XML_PARSE_SAX1)
      .map((flag) => ({ flags: [flag] }));
    for (const options of [...switches, ...flags, { flags: [2], replaceEntities: false }]) {
      for (const text of texts) {
        const doc = see(
          () => lib.parseXml(text, { ...options, baseUrl: join(folder, 'in.xml') }),
          JSON.stringify(options),
        );
        see(() => doc.errors.map(({ code }) => code), JSON.stringify(options));
      }
    }
    see(() => lib.parseXml('<a><p:b/></a>').errors);
    for (const options of [{ doctype: false }, { implied: false }, { flags: [4] }])
      see(() => lib.parseHtml('<p>é</p>', options));
    see(() => lib.Document.fromHtmlFragment('<p>a</p>'));
  });
});

test('the asynchronous calls', async () => {
  const outcomes = (lib) =>
    Promise.all(
      [
        lib.parseXmlAsync('<a><p:b/></a>'),
        lib.parseXmlAsync(Buffer.from(CATALOG)),
        lib.parseXmlAsync('<a>'),
        lib.parseXmlAsync('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'),
        lib.Document.fromHtmlAsync('<p>a'),
        lib.Document.fromHtmlAsync('<meta charset="iso-8859-1">é'),
      ].map((promise) =>
        promise.then(
          (doc) => [doc.toString(), doc.encoding(), doc.errors],
          (error) => [error.message, { ...error }],
        ),
      ),
    );
  expect(await outcomes(ours)).toEqual(await outcomes(native));
});

test.each([
  ['XML', (lib) => lib.parseXml(CATALOG, { preserveWhitespace: false })],
  ['HTML', (lib) => lib.parseHtml(PAGE)],
  ['nothing', (lib) => lib.Document()],
])('toString of %s, with every option', (_, make) =>
  same((lib, see) => {
    for (const options of [undefined, { flags: [2, 4] }, ...samples.SAVE_OPTIONS]) {
      see(
        () => make(lib).toString(structuredClone(options)),
        `document ${JSON.stringify(options)}`,
      );
      see(
        () => make(lib).root()?.toString(structuredClone(options)),
        `root ${JSON.stringify(options)}`,
      );
    }
  }),
);

test('building and editing', () =>
  same((lib, see) => {
    const doc = new lib.Document('1.1', 'ASCII');
    for (const method of ['find', 'get', 'child', 'childNodes', 'namespaces'])
      see(() => doc[method]('a'));
    for (const make of [lib.Text, lib.Comment, lib.ProcessingInstruction])
      for (const given of [[], [{}], [doc], [doc, 'a<'], [doc, 'a', 'b&']])
        see(() => make(...given));
    see(() => lib.Document(5));
    see(() => doc.setDtd(5));
    see(() => doc.node('first'));
    const root = see(() => doc.root(lib.Element(doc, 'root', 'a & b')));
    see(() => doc.setDtd('root', null, 'system') === doc.getDtd());
    see(() => [doc.getDtd(), doc.toString(), doc.getDtd().unlink(), doc.getDtd()]);
    see(() => root.attr({ a: 1, b: 0, c: '<' }).attrs());
    see(() => root.setAttribute('d', 0).node());
    see(() => root.getAttribute('c').namespace('n', 'urn:n'));
    see(() => root.node('x').namespace(lib.Namespace(root, 'm', 'urn:m')));
    see(() => root.node('y').namespace('urn:y'));
    see(() => root.addChild(doc.createText('<', false)).text('&'));
    see(() => [doc.encoding('x'), doc.encode('<"\r'), doc]);
    see(() => [
      doc.fromXml('<other/>'),
      doc.root().doc(),
      lib.parseXml('<a/>', { recover: true }).getParseFlags(),
    ]);
  }));

test.each([
  ['validate', samples.XSD],
  ['rngValidate', samples.RNG],
])('%s', (method, text) =>
  same((lib, see) => {
    for (const order of samples.ORDERS) {
      const doc = lib.parseXml(order);
      see(() => [doc[method](lib.parseXml(text)), doc.validationErrors], order);
    }
    see(() => lib.parseXml('<a/>')[method](lib.parseXml('<a/>')));
  }),
);

test('SAX', () =>
  same((lib, see) => {
    see(() => eventsOf(lib.SaxParser(), (parser) => parser.parseString(CATALOG)));
    see(() => eventsOf(new lib.SaxPushParser(), (parser) => parser.push(CATALOG, true)));
  }));
