import { expect, test } from 'vitest';
import whole, * as libxml from '../../src/compat/libxmljs/index.js';
import { thrownBy } from '../support/fixtures.js';
import { CATALOG, ORDERS, XSD } from './samples.js';

test('the default export has the named ones', () => {
  expect({ ...whole, default: whole }).toEqual({ ...libxml });
});

test('addChild returns the node in the tree, and a miss is null', () => {
  const doc = libxml.Document();
  const root = doc.node('a');
  const copy = root.addChild(libxml.parseXml('<b c="1"/>').root());
  expect(copy).toBe(root.child(0));
  expect(copy.setAttribute('c', 2)).toBe(copy.getAttribute('c'));
  expect([doc.get('none'), root.getAttribute('c'), doc.find('1'), doc.get('1')]).toEqual([
    null,
    null,
    [],
    1,
  ]);
  expect(doc.toString({ declaration: false })).toBe('<a>\n  <b c="2"/>\n</a>\n');
});

test('namespaces lists those in scope', () => {
  const plain = libxml.parseXml(CATALOG).get('plain');
  expect(plain.namespaces().map((each) => [each.prefix(), each.href()])).toEqual([
    [null, ''],
    ['p', 'urn:p'],
  ]);
});

test('errors name their place, and the lists start empty', async () => {
  const error = thrownBy(() => libxml.parseXml('<a>'));
  expect(error).toBeInstanceOf(libxml.XMLStructuredError);
  expect(error.message).toBe('Premature end of data in tag a line 1 (Line: 1, Column: 4)');
  await expect(libxml.parseXmlAsync('<a>')).rejects.toMatchObject({ code: 77, file: '' });

  const doc = await libxml.parseXmlAsync(ORDERS[3]);
  expect([doc.errors, doc.validationErrors]).toEqual([[], []]);
  expect(thrownBy(() => doc.find('(('))).toMatchObject({ domain: 12, code: 1207 });
  expect(doc.validate(libxml.parseXml(XSD))).toBe(false);
  expect(doc.validationErrors).toMatchObject([{ code: 1845 }]);
});
