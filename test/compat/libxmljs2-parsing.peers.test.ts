// libxmljs2 and libxmljs 0.19, from which it descends: parsing and validation.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, test } from 'vitest';
import { folderWith } from '../support/fixtures.js';
import { eventsOf, expectSame } from './comparison.js';
import { KIN } from './kin.js';
import * as samples from './samples.js';

const { CATALOG, WITH_DTD } = samples;

describe.each(KIN)('$name', ({ isOld, ours, native }) => {
  const same = (scenario) => expectSame(ours, native, scenario);

  describe('parsing', () => {
    // Of a document that is cut short, libxmljs 0.19 names the root.
    test.each(samples.MALFORMED.filter((text) => !isOld || text !== '<a><b>'))(
      'throws the same error for %j',
      (text) =>
        same((lib, see) => {
          see(() => lib.parseXml(text));
          see(() => lib.parseXml(text, { baseUrl: 'in.xml' }));
        }),
    );

    test.each([
      '<a><p:b q:c="1"/></a>',
      '<a><?xml-x?></a>',
      '<a xmlns="relative"/>',
      '<a xml:space="no"/>',
      '<?xml version="1.1"?><a/>',
      '<!DOCTYPE a SYSTEM "none.dtd"><a>&x;</a>',
    ])('recovers alike from %j', (text) =>
      same((lib, see) => {
        const doc = see(() => lib.parseXml(text));
        see(() => [
          doc.errors.map(({ domain, code, level, message, line }) => [
            domain,
            code,
            level,
            message,
            line,
          ]),
          doc.root().text(),
        ]);
      }),
    );

    test.each(['<a><b>x</a>', '<a>&</a>', '<a><b/>', '<a/><b/>', '<!-- -->'])(
      'with recover, %j',
      (text) =>
        same((lib, see) => see(() => see(() => lib.parseXml(text, { recover: true }))?.errors)),
    );

    const OPTIONS =
      'recover noent dtdload doctype dtdattr dtdvalid noerror errors nowarning warnings pedantic noblanks blanks sax1 xinclude nonet net nodict dict nsclean implied nocdata cdata noxincnode xincnode compact old old10 nobasefix basefix huge oldsax ignore_enc big_lines';

    test.each(OPTIONS.split(' '))('the option %s, and what it reads', (option) => {
      const folder = folderWith({
        'a.dtd': '<!ELEMENT a ANY><!ELEMENT b ANY><!ATTLIST a from CDATA "dtd">',
        'entity.txt': 'from the entity',
      });
      const texts = [
        CATALOG,
        WITH_DTD,
        '<a xmlns:p="urn:p"> <b xmlns:p="urn:p"> <![CDATA[x]]> </b> <b/> </a>',
        '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY e SYSTEM "entity.txt">]><a><b>&e;</b></a>',
      ];
      same((lib, see) => {
        for (const value of [true, false]) {
          for (const text of texts) {
            const doc = see(() =>
              lib.parseXml(text, { [option]: value, baseUrl: join(folder, 'in.xml') }),
            );
            see(() => doc.errors.map(({ code }) => code));
          }
          see(() => lib.parseHtml('<div><p>a</p> <p><b>b</b></p></div>', { [option]: value }));
        }
      });
    });

    test('files that are missing, and bases', () => {
      const folder = folderWith({ 'a b/a.dtd': '<!ENTITY e "found">' });
      same((lib, see) => {
        const text = '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>';
        see(() =>
          lib.parseXml(text, {
            dtdload: true,
            noent: true,
            baseUrl: String(pathToFileURL(join(folder, 'a b/in.xml'))),
          }),
        );
        for (const options of [{ dtdload: true }, { dtdvalid: true }])
          see(() => lib.parseXml('<!DOCTYPE a SYSTEM "none.dtd"><a/>', options).errors);
      });
    });

    test('XInclude', () => {
      const folder = folderWith({ 'sub/part.xml': '<part><x/></part>', 'note.txt': 'a < b' });
      const including = (attributes, content = '') =>
        `<r xmlns:xi="http://www.w3.org/2001/XInclude">t<xi:include ${attributes}>${content}</xi:include></r>`;
      same((lib, see) => {
        for (const text of [
          including('href="sub/part.xml"'),
          including('href="note.txt" parse="text"'),
          including('href="sub/part.xml" xpointer="element(/1/1)"'),
        ]) {
          for (const options of [{}, { noxincnode: true }, { nobasefix: true }]) {
            const doc = see(() =>
              lib.parseXml(text, { xinclude: true, baseUrl: `${folder}/`, ...options }),
            );
            see(() => doc.childNodes().map((node) => [node.type(), node.name()]));
          }
        }
        see(() =>
          lib.parseXml(including('href="none.xml"', '<xi:fallback>no</xi:fallback>'), {
            xinclude: true,
          }),
        );
        see(() => lib.parseXml(including('href="none.xml"'), { xinclude: true }));
      });
    });

    test('an included document is parsed with the same options', () => {
      const folder = folderWith({
        'part.xml': '<!DOCTYPE p [<!ATTLIST q d CDATA "D">]><p> <q>a<![CDATA[b]]></q> </p>',
      });
      const text = '<r><include xmlns="http://www.w3.org/2001/XInclude" href="part.xml"/></r>';
      same((lib, see) => {
        for (const option of ['noent', 'noblanks', 'nocdata', 'dtdattr'])
          see(() =>
            lib.parseXml(text, { xinclude: true, baseUrl: `${folder}/`, [option]: true }).root(),
          );
      });
    });

    test('encodings', () =>
      same((lib, see) => {
        const latin1 = Buffer.from(
          '<?xml version="1.0" encoding="ISO-8859-1"?><a b="é">é</a>',
          'latin1',
        );
        const utf16 = Buffer.from(
          '\ufeff<?xml version="1.0" encoding="UTF-16"?><a>é</a>',
          'utf16le',
        );
        for (const [source, options] of [
          [latin1],
          [utf16],
          [latin1.toString('latin1')],
          [Buffer.from('<a>é</a>', 'latin1'), { encoding: 'ISO-8859-1' }],
          ['\ufeff<a>\ud800</a>'],
        ]) {
          const doc = see(() => lib.parseXml(source, options));
          see(() => [doc.encoding(), doc.root()]);
        }
        for (const source of ['<p title="é">テスト</p>', Buffer.from('<p>é テスト</p>')])
          see(() => lib.parseHtml(source));
      }));

    test('HTML fragments', () =>
      same((lib, see) => {
        see(() => lib.parseHtmlFragment('<p>a <b>b</b></p>'));
        see(() => lib.parseHtml('<p>a</p>', { excludeImpliedElements: true }));
        see(() => lib.parseHtml('<!-- only -->').root());
        see(() => lib.parseHtml('<head>x</head>'));
        for (const text of ['loose <b>text</b>', '<html>x</html>', '<body>x</body>', '&lt; a']) {
          see(() => lib.parseHtml(text), text);
          see(() => lib.parseHtmlFragment(text), text);
        }
      }));
  });

  describe('validation', () => {
    test.each(
      [
        ['validate', samples.XSD],
        ['rngValidate', samples.RNG],
        ['schematronValidate', samples.SCHEMATRON],
      ].slice(0, isOld ? 2 : 3),
    )('%s', (method, text) =>
      same((lib, see) => {
        const schema = lib.parseXml(text);
        for (const order of samples.ORDERS) {
          for (const options of [{}, { baseUrl: 'order.xml' }]) {
            const doc = lib.parseXml(order, options);
            see(() => doc.validationErrors);
            see(() => [doc[method](schema), doc.validationErrors], order);
          }
        }
      }),
    );

    test('follows includes from a base, skips a missing import, and sees edits', () => {
      const folder = folderWith({ 'order.xsd': samples.XSD });
      const text = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:include schemaLocation="order.xsd"/>
      <xs:import namespace="urn:none" schemaLocation="none.xsd"/><xs:element name="extra"/></xs:schema>`;
      same((lib, see) => {
        const schema = lib.parseXml(text, { baseUrl: join(folder, 'main.xsd') });
        const doc = lib.parseXml(samples.ORDERS[0]);
        see(() => [doc.validate(schema), doc.validationErrors]);
        see(() => doc.validate(lib.parseXml(text)));
        doc.root().name('renamed');
        see(() => doc.validate(schema));
        schema.get('*[@name]').attr('name', 'renamed');
        see(() => doc.validate(schema));
      });
    });
  });

  describe('SAX', () => {
    const TEXTS = [
      CATALOG,
      WITH_DTD,
      '<a><p:b/>x &amp; y&#33;</a>',
      '<?xml-x?><a><b/>',
      `<a>${'<b>é text</b>'.repeat(9000)}</a>`,
    ];

    test.each(TEXTS.map((text) => [text.slice(0, 30), text]))('the events of %j', (_, text) => {
      same((lib, see) => {
        see(() => eventsOf(new lib.SaxParser(), (parser) => see(() => parser.parseString(text))));
        for (const pieces of [[text], text.split(/(?<=\n)/), text.match(/[^]{1,7}/g)]) {
          const feed = (parser) =>
            pieces.forEach((piece, i) => parser.push(piece, i === pieces.length - 1));
          see(() => eventsOf(new lib.SaxPushParser(), feed));
        }
      });
    });

    // libxmljs 0.19 gives line 0 for the start tag.
    test.skipIf(isOld)('a push parser falls silent after a fatal error', () =>
      same((lib, see) =>
        see(() =>
          eventsOf(lib.SaxPushParser(), (parser) =>
            ['<a><b></a>', '<c/>', ''].forEach((piece) => parser.push(piece, !piece)),
          ),
        ),
      ),
    );
  });
});
