import { expect, it } from 'vitest';
import { toBlob } from '../../src/checker/files.js';
import { findDocument, Workspace } from '../../src/checker/page/workspace.js';

const filesOf = (files) => new Map<string, string>(Object.entries(files));

it.each([
  ['z/book.xml', { 'a.xml': '<!DOCTYPE a><a/>', 'z/book.xml': '<b><i href="../a.xml"/></b>' }],
  ['b.xml', { 'a.xml': '<a/>', 'b.xml': '<!DOCTYPE b SYSTEM "b.dtd"><b/>', 'b.dtd': '<!-- -->' }],
  ['logo.svg', { 'logo.svg': '<svg/>', 'notes.txt': 'text', 'a.xsd': '<schema/>' }],
  ['catalog.xml', { 'catalog.xml': '<products/>' }],
  [undefined, { 'catalog.xml': '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>' }],
])('takes %s for the document', async (expected, files) => {
  expect(await findDocument(filesOf(files))).toBe(expected);
});

it('always has a document, and forgets a grammar that is removed', async () => {
  const workspace = new Workspace();
  workspace.add(filesOf({ 'a.xml': '<a/>', 'b.xml': '<b/>', 'a.dtd': '' }));
  workspace.choose('a.xml');
  workspace.grammar = { path: 'a.dtd' };
  for (const path of ['a.xml', 'a.dtd']) await workspace.remove(path);
  expect(workspace.task(false)).toMatchObject({ document: 'b.xml', grammar: 'automatic' });
  await workspace.remove('b.xml');
  expect([...workspace.files.keys()]).toEqual(['document.xml']);
});

it('declares the encoding that saved text really has', async () => {
  const declaring = (name) => `<?xml version="1.0" encoding='${name}'?><é/>`;
  expect(await toBlob(declaring('Shift_JIS')).text()).toBe(declaring('UTF-8'));
  expect(await toBlob(declaring('utf-8')).text()).toBe(declaring('utf-8'));
});
