import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { projectPath } from '../support/fixtures.js';

const PROGRAM = `
import { parse, XmlDocument, type ReadonlyXmlDocument, type ReadonlyXmlNode, type XmlElement, type XmlNode, type XmlText } from 'xmlwrap';

using doc = parse('<a/>');
const element: XmlElement = doc.root.append(doc.createElement('b')).clone();
const text: XmlText = element.append('text');
const count: number = element.erase('c');
const value: string | number = element.attributes.get('k', count);
const copy: XmlDocument = doc.clone();
copy.doctype = { name: 'a' };
for (const node of doc.root.children) {
  node.text.trim();
  if (node.type === 'element') node.attributes.set('k', String(value));
  // @ts-expect-error only an element has children
  if (node.type === 'comment') node.append(text);
}
for (const found of doc.select('//*').ofType('element')) found.localName = 'x';
// @ts-expect-error the name of text is fixed
text.name = 'x';
// @ts-expect-error pointers are not public
text.address;

export const widen = (node: XmlNode): ReadonlyXmlNode => node;
const frozen: ReadonlyXmlDocument = doc;
frozen.root.descendants('b').map((each) => each.attributes.get('k'));
frozen.clone().root.text = 'a copy can be changed';
// @ts-expect-error read-only
frozen.root.text = 'x';
// @ts-expect-error read-only
frozen.root.attributes.set('k', 'v');
// @ts-expect-error read-only
frozen.root.children.erase();
// @ts-expect-error read-only
frozen.root.find('b')?.parent?.append('x');
// @ts-expect-error read-only
frozen.root.document.dispose();
// @ts-expect-error read-only
element.append(frozen.root);
`;

test('the types narrow by type, and the read-only ones allow no change', () => {
  const folder = mkdtempSync(projectPath('build/installed/types-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'program.mts'), PROGRAM);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const tsc = projectPath('node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [tsc, '-p', folder], { encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
});
