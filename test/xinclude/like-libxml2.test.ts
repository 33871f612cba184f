import { expect, test } from 'vitest';
import * as libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { folderWith } from '../support/fixtures.js';
import { fallback, include } from './support.js';

test('the libxmljs APIs take a pointer in the fragment, and copy namespaces as libxml2 does', () => {
  const baseUrl = `${folderWith({ 'p.xml': '<s xmlns:t="urn:t"><p>1</p><q xml:id="q"/></s>' })}/`;
  const first = (attributes) => {
    const options = { xinclude: true, noxincnode: true, baseUrl };
    return libxmljs2
      .parseXml(`<d>${include(attributes)}</d>`, options)
      .root()
      .child(0)
      .toString();
  };
  expect(first('href="p.xml#xpointer(%2F/p)"')).toBe('<p>1</p>');
  expect(first('href="p.xml#none" xpointer="q"')).toBe('<q xml:id="q"/>');
});

test.each(['href="t#a"', 'href="t" encoding="x-unknown"'])(
  'they refuse the text of %s despite a fallback, as libxml2 does',
  (attributes) => {
    const options = { xinclude: true, baseUrl: `${folderWith({ t: 'text' })}/` };
    const text = `<d>${include(`${attributes} parse="text"`, fallback('f'))}</d>`;
    expect(() => libxmljs2.parseXml(text, options)).toThrow(/fragment|encoding/);
  },
);
