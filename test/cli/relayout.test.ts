import fc from 'fast-check';
import { expect, test } from 'vitest';
import { relayout } from '../../src/cli/relayout.js';
import { parse } from '../../src/index.js';

function indented(source) {
  using doc = parse(source, { keepEntityReferences: true, defaultAttributes: false });
  return doc.toString({ indent: 2, eol: '\n', declaration: false });
}

const formatted = (source) => relayout(source, indented(source));

test.each([
  [
    '<?xml version="1.0"?><!--c--><?p?><a/><!--d-->',
    '<?xml version="1.0"?>\n<!--c-->\n<?p?>\n<a/>\n<!--d-->\n',
  ],
  ['\n\n<a\n x=">" y=\'"\'><b /></a >\n\n', '<a\n x=">" y=\'"\'>\n  <b />\n</a >\n'],
  ['<a><!-- <b> \' --><?p <c> "?></a>', '<a>\n  <!-- <b> \' -->\n  <?p <c> "?>\n</a>\n'],
  ['<a><b><![CDATA[<c> ]]></b><b> </b></a>', '<a>\n  <b><![CDATA[<c> ]]></b>\n  <b> </b>\n</a>\n'],
  ['<a>text <b><c/></b></a>', '<a>text <b><c/></b></a>\n'],
  ['<a><b xml:space="preserve"><c/> </b></a>', '<a>\n  <b xml:space="preserve"><c/> </b>\n</a>\n'],
  [
    `<!DOCTYPE a [<!-- ' ]> --><!ENTITY e "<b/>]>">]><a>&e;<b/></a>`,
    `<!DOCTYPE a [<!-- ' ]> --><!ENTITY e "<b/>]>">]>\n<a>&e;<b/></a>\n`,
  ],
])('%j', (source, expected) => {
  expect(formatted(source)).toBe(expected);
});

const { element } = fc.letrec<any>((tie) => ({
  leaf: fc.constantFrom(
    ' ',
    '\n  ',
    '\r\n',
    '\t',
    'x',
    '&amp;',
    '&#160;',
    '&e;',
    '<![CDATA[<]]>',
    '<![CDATA[]]>',
    '<!--<a>-->',
    '<?p >?>',
    '<e/>',
    '<e></e>',
  ),
  element: fc
    .tuple(
      fc.constantFrom('', '', ' v="/>"', ' xml:space="preserve"', ' xml:space="default"'),
      fc.array(fc.oneof({ maxDepth: 4 }, tie('leaf'), tie('element')), { maxLength: 4 }),
    )
    .map(([attribute, children]) => `<n${attribute}>${children.join('')}</n>`),
}));

test("any document gets the serialiser's layout, loses only whitespace, and then stays", () => {
  fc.assert(
    fc.property(element, (root) => {
      const source = `<!DOCTYPE n [<!ENTITY e "<e/>">]>${root}`;
      const once = formatted(source);
      using doc = parse(once, { keepEntityReferences: true });
      expect(doc.toString({ eol: '\n', declaration: false })).toBe(indented(source));
      expect(once.replace(/\s/g, '')).toBe(source.replace(/\s/g, ''));
      expect(formatted(once)).toBe(once);
    }),
    { seed: 8, numRuns: 1000 },
  );
});
