// libxmljs2 and libxmljs 0.19, from which it descends: the tree.
import { describe, expect, test } from 'vitest';
import { expectSame } from './comparison.js';
import { KIN } from './kin.js';
import * as samples from './samples.js';

const { CATALOG, PAGE, WITH_DTD } = samples;
const NAMESPACES = { c: 'urn:c', p: 'urn:p' };

/** Our libxmljs 0.19 has some of these on more classes, from libxmljs2. */
const LATER = ['schematronValidate', 'path', 'name', 'addPrevSibling', 'addNextSibling'];

function methodsOf(object) {
  const names: string[] = [];
  for (const name in object) if (!name.startsWith('_')) names.push(name);
  return names.sort();
}

describe.each(KIN)('$name', ({ isOld, ours, native }) => {
  const same = (scenario) => expectSame(ours, native, scenario);

  describe('the shape of the API', () => {
    test('has the same exports', () => {
      // The types of the bindings declare these classes, though they do not export them.
      const declared = ['Attribute', 'Namespace', 'Node'];
      expect(Object.keys(ours).sort()).toEqual([...Object.keys(native), ...declared].sort());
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
          ...(isOld ? [] : [new lib.TextWriter()]),
          new lib.SaxParser(),
          lib.SaxPushParser(),
        ];
        for (const object of [...found, ...made, ...others]) {
          see(() => methodsOf(object).filter((name) => !isOld || !LATER.includes(name)));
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
        // libxmljs 0.19 crashes on what is not a document.
        for (const method of isOld ? [] : ['validate', 'rngValidate', 'schematronValidate'])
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
      [
        'XML with entities replaced',
        (lib) => lib.parseXml(WITH_DTD, { noent: true, dtdattr: true }),
      ],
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
        if (isOld && make(lib).getDtd() && /xhtml/i.test(JSON.stringify(options))) continue;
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
      see(() =>
        root.addChild(new lib.Comment(doc)).addChild(new lib.Comment(doc, 'c').text('<d>')),
      );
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
});
