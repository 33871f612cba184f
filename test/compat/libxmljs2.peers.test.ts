import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadBinding } from '../../scripts/peers/peers.js';
import * as ours from '../../src/compat/libxmljs2/index.js';
import { folderWith } from '../support/fixtures.js';
import { eventsOf, expectSame } from './comparison.js';
import * as samples from './samples.js';

const { CATALOG, PAGE, WITH_DTD } = samples;
let native;
beforeAll(async () => {
  native = await loadBinding('libxmljs2');
});
const same = (scenario) => expectSame(ours, native, scenario);
const NAMESPACES = { c: 'urn:c', p: 'urn:p' };

function methodsOf(object) {
  const names = new Set();
  for (let at = object; at !== Object.prototype; at = Object.getPrototypeOf(at))
    for (const name of Object.getOwnPropertyNames(at))
      if (!/^_|^constructor$/.test(name)) names.add(name);
  return [...names].sort();
}

describe('the shape of the API', () => {
  test('has the same exports', () => {
    expect(Object.keys(ours).sort()).toEqual(Object.keys(native).sort());
    expect(Object.keys(ours.features).sort()).toEqual(Object.keys(native.features).sort());
    expect(Object.keys(ours.Document)).toEqual(Object.keys(native.Document));
  });

  test('has the same methods and properties on each class', () =>
    same((lib, see) => {
      const doc = lib.parseXml(CATALOG);
      const found = ['/*', '//@id', '//text()', '//comment()', '//processing-instruction()'].map(
        (path) => doc.get(path),
      );
      const made = [
        lib.Element(doc, 'a'),
        new lib.Text(doc, 't'),
        new lib.Comment(doc),
        new lib.Document(),
      ];
      const others = [
        doc,
        doc.root().namespace(),
        new lib.TextWriter(),
        new lib.SaxParser(),
        lib.SaxPushParser(),
      ];
      for (const object of [...found, ...made, ...others]) {
        see(() => methodsOf(object));
        see(() =>
          ['Document', 'Element', 'Text', 'Comment', 'ProcessingInstruction'].map(
            (name) => object instanceof lib[name],
          ),
        );
      }
    }));

  test('refuses bad arguments in the same words', () =>
    same((lib, see) => {
      const doc = lib.parseXml('<a/>');
      const empty = new lib.Document();
      for (const Class of [lib.Element, lib.Text, lib.Comment, lib.ProcessingInstruction])
        for (const given of [
          [undefined],
          [null],
          [{}],
          ['doc', 'a'],
          [doc],
          [doc, ''],
          [doc, 5],
          [doc, 'a', 5],
          [doc, 'a', null],
        ])
          see(() => new Class(...given));
      for (const method of ['validate', 'rngValidate', 'schematronValidate'])
        for (const given of [undefined, null, 0, 'a', {}, doc.root(), doc])
          see(() => doc[method](given), method);
      for (const method of ['find', 'get', 'child', 'childNodes', 'namespaces'])
        see(() => empty[method](0));
      for (const index of [undefined, '0', 0.5, -1, 9]) {
        see(() => doc.child(index));
        see(() => doc.root().child(index));
      }
      see(() => doc.setDtd());
      see(() => doc.setDtd(5));
      see(() => doc.node('b'));
      see(() => doc.root().attr());
      see(() => doc.root().attr(5));
      see(() => lib.parseHtml('<p>', 'x'));
      see(() => lib.parseHtmlFragment('<p>', 5));
      see(() => lib.parseHtml(''));
      see(() => lib.parseXml(undefined));
      see(() => new lib.SaxParser().parseString(Buffer.from('<a/>')));
      see(() => new lib.SaxPushParser().push(5));
    }));
});

describe('reading', () => {
  const GETTERS =
    'type name text value line path parent doc prevSibling nextSibling prevElement nextElement attrs childNodes namespace namespaces toString';

  test.each([
    ['XML', (lib) => lib.parseXml(CATALOG)],
    [
      'XML from a Buffer',
      (lib) => lib.parseXml(Buffer.from(CATALOG.replace(' encoding="UTF-8"', ''))),
    ],
    ['XML with entities replaced', (lib) => lib.parseXml(WITH_DTD, { noent: true, dtdattr: true })],
    ['HTML', (lib) => lib.parseHtml(PAGE.replace('<!DOCTYPE html>\n', ''))],
  ])('every getter of every node of %s', (_, parse) =>
    same((lib, see) => {
      const doc = parse(lib);
      see(() => doc);
      for (const node of doc.find('/*/descendant-or-self::node() | //@*')) {
        see(() => node);
        for (const getter of GETTERS.split(' ')) {
          // Lines are counted otherwise within an entity, and for the text of HTML.
          const differs =
            getter === 'line' &&
            doc.getDtd() &&
            (node.type() === 'text' || doc.root().name() === 'memo');
          if (node[getter] && !differs) see(() => node[getter](), getter);
        }
      }
      for (const getter of [
        'version',
        'encoding',
        'getDtd',
        'type',
        'root',
        'childNodes',
        'namespaces',
      ])
        see(() => doc[getter](), getter);
    }),
  );

  test('entity references and the DOCTYPE', () =>
    same((lib, see) => {
      const root = lib.parseXml(WITH_DTD).root();
      see(() => root.text());
      see(() => root.attr('to').value());
      for (const node of [
        ...root.childNodes(),
        root.prevSibling(),
        ...root.prevSibling().childNodes(),
      ])
        see(() => [
          node,
          node.name?.(),
          node.type() === 'entity_decl' || node.text(),
          node.parent(),
        ]);
    }));

  test('XPath', () =>
    same((lib, see) => {
      const doc = lib.parseXml(CATALOG);
      const detached = doc.get('c:item[2]', NAMESPACES).remove();
      const paths = [
        'c:item',
        '//p:price',
        '.',
        '..',
        '/',
        '//@*',
        'none',
        'count(*)',
        'string(//@note)',
        '1 = 1',
        '1 div 0',
        'id("last")',
        '//plain/node()',
        'name(*)',
        '((',
        'q:x',
        'f()',
        '',
      ];
      for (const path of paths) {
        see(() => doc.find(path, NAMESPACES), path);
        see(() => doc.get(path, NAMESPACES), path);
        see(() => detached.find(path, NAMESPACES), path);
      }
      see(() => doc.find('xmlns:item', 'urn:c'));
      see(() => lib.parseXml(WITH_DTD).get('id("k")'));
    }));
});

describe('parsing', () => {
  test.each(samples.MALFORMED)('throws the same error for %j', (text) =>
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

  test('encodings', () =>
    same((lib, see) => {
      const latin1 = Buffer.from(
        '<?xml version="1.0" encoding="ISO-8859-1"?><a b="é">é</a>',
        'latin1',
      );
      const utf16 = Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><a>é</a>', 'utf16le');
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

test.each([
  ['XML', (lib) => lib.parseXml(CATALOG, { noblanks: true })],
  ['a DTD', (lib) => lib.parseXml(WITH_DTD)],
  ['XHTML', (lib) => lib.parseXml(samples.XHTML)],
  ['HTML', (lib) => lib.parseHtml(PAGE)],
  ['nothing', (lib) => new lib.Document()],
  ['a deep tree', (lib) => lib.parseXml('<a>'.repeat(40) + '</a>'.repeat(40))],
])('toString of %s, with every option', (_, make) =>
  same((lib, see) => {
    see(() => make(lib).toString());
    for (const options of [undefined, null, 0, 'yes', ...samples.SAVE_OPTIONS]) {
      see(() => make(lib).toString(options), `document ${JSON.stringify(options)}`);
      see(() => make(lib).root()?.toString(options), `root ${JSON.stringify(options)}`);
    }
  }),
);

test('building and editing', () =>
  same((lib, see) => {
    const doc = new lib.Document('1.1', 'ASCII');
    const other = lib.parseXml(CATALOG);
    const root = see(() => doc.node('root', 'a & b'));
    see(() => doc.setDtd('root', 'public', 'sys"tem').getDtd());
    see(() => doc.setDtd('root', null, 'ignored').getDtd());
    see(() => doc.encoding('x').encoding());
    see(() =>
      root.attr({ a: 1, b: '<&">', 'xml:lang': 'en', 'q:c': null }).attr('a', undefined).attrs(),
    );
    see(() => root.attr('b').value('x&y\n').remove());
    see(() => root.cdata('a]]>b').cdata('').cdata(5));
    see(() => root.addChild(new lib.ProcessingInstruction(doc, 'p').name('q').text('')));
    see(() => root.addChild(new lib.Comment(doc)).addChild(new lib.Comment(doc, 'c').text('<d>')));
    see(() => root.child(0).text('<t>').text());
    see(() => root.addChild(other.get('//p:price', NAMESPACES)).addChild(other.get('//@note')));
    const declared = see(() => root.defineNamespace('n', 'urn:n'));
    see(() =>
      root
        .node('x')
        .namespace(declared)
        .node('y')
        .namespace('n')
        .node('z')
        .namespace('urn:n')
        .attr('n:a', 'v'),
    );
    see(() => root.node('u').namespace('urn:u').namespace());
    see(() => root.node('v').namespace('v', 'urn:v').namespace(null));
    see(() => root.node('w').namespace(other.root().namespace()).namespace());
    see(() => [
      root.clone(false),
      root.get('*').clone(),
      root.attr('lang').clone(),
      root.childNodes(1),
    ]);
    see(() => [doc, other]);
    see(() => new lib.Document().root(new lib.Element(doc, 'moved', 'text')).doc());
  }));

describe('validation', () => {
  test.each([
    ['validate', samples.XSD],
    ['rngValidate', samples.RNG],
    ['schematronValidate', samples.SCHEMATRON],
  ])('%s', (method, text) =>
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

  test.each(TEXTS.map((text) => [text.slice(0, 30), text]))('the events of %j', (_, whole) => {
    // Comments in a DTD give no event.
    const text = whole.replace('<!-- note -->', '');
    same((lib, see) => {
      see(() => eventsOf(new lib.SaxParser(), (parser) => see(() => parser.parseString(text))));
      for (const pieces of [[text], text.split(/(?<=\n)/), text.match(/[^]{1,7}/g)]) {
        const feed = (parser) =>
          pieces.forEach((piece, i) => parser.push(piece, i === pieces.length - 1));
        see(() => eventsOf(new lib.SaxPushParser(), feed));
      }
    });
  });

  test('a push parser falls silent after a fatal error', () =>
    same((lib, see) =>
      see(() =>
        eventsOf(lib.SaxPushParser(), (parser) =>
          ['<a><b></a>', '<c/>', ''].forEach((piece) => parser.push(piece, !piece)),
        ),
      ),
    ));
});
