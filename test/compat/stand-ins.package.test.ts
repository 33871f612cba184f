import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectPath } from '../support/fixtures.js';
import { installed, runNode, standIn } from './project.js';

const FILES = {
  'required.cjs': `
    const two = require('libxmljs2'), one = require('libxmljs');
    console.log(
      two.parseXml('<a>1</a>').root().text(), one.parseXml('<a>2</a>').root().text(),
      two.version === require('libxmljs2/package.json').version,
      require('libxmljs2/lib/document') === two.Document,
      require('libxmljs/dist/lib/node').XMLElement === one.default.XMLElement,
    );`,
  'imported.mjs': `
    import two, { parseXml, Element } from 'libxmljs2';
    import one, { parseXmlAsync } from 'libxmljs';
    console.log(parseXml('<a/>').root() instanceof Element, two.parseXml === parseXml, (await parseXmlAsync('<b/>')) instanceof one.XMLDocument);`,
  'threads.cjs': `
    const { Worker, isMainThread, parentPort } = require('node:worker_threads');
    const { once } = require('node:events');
    const text = require('libxmljs2').parseXml('<a>ok</a>').root().text();
    if (!isMainThread) parentPort.postMessage(text);
    else Promise.all([1, 2].map(() => once(new Worker(__filename), 'message'))).then((all) => console.log(all.join()));`,
  'typed.ts': `
    import { Document, Element, parseXml, SaxParser, Text, type Attribute, type Node, type ValidationError } from 'libxmljs2';
    import libxml, { XMLElement, type XMLParseOptions } from 'libxmljs';
    const doc: Document = parseXml('<a/>', { noblanks: true });
    const made: Element = new Element(doc, 'b').attr({ c: 'd' }).addChild(new Text(doc, 't'));
    const found: Attribute[] = doc.find<Attribute>('//@*', { p: 'urn:p' });
    const first: Node | null = made.child(0);
    const errors: ValidationError[] = doc.validationErrors;
    const parser: SaxParser = new SaxParser().on('characters', (text: string) => text);
    const options: XMLParseOptions = { replaceEntities: true };
    const root: XMLElement | null = libxml.parseXml('<a/>', options).root();
    // @ts-expect-error -- the types are not \`any\`
    made.none(found, first, errors, parser, root);`,
};

test('the stand-ins are self-contained, typed, and load in every way', () => {
  const dependencies = { libxmljs2: standIn('libxmljs2'), libxmljs: standIn('libxmljs') };
  const folder = installed({ dependencies }, FILES);
  const packages = readdirSync(join(folder, 'node_modules')).filter(
    (name) => !name.startsWith('.'),
  );
  expect(packages).toEqual(['libxmljs', 'libxmljs2']);
  expect(runNode(folder, 'required.cjs')).toBe('1 2 true true true');
  expect(runNode(folder, 'imported.mjs')).toBe('true true true');
  expect(runNode(folder, 'threads.cjs')).toBe('ok,ok');
  const types = ['--types', 'node', '--typeRoots', projectPath('node_modules/@types')];
  const tsc = [
    projectPath('node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
  ];
  expect(runNode(folder, ...tsc, ...types, 'typed.ts')).toBe('');
});

test('the main entries load nothing of either layer', () => {
  const folder = projectPath('build/installed');
  const listing = `require('xmlwrap'); require('xmlwrap/node'); console.log(Object.keys(require.cache).join('\\n'))`;
  const files = [
    ...runNode(folder, '-e', listing).split('\n'),
    join(folder, 'node_modules/xmlwrap/dist/browser.js'),
  ];
  const code = files.map((file) => readFileSync(file, 'utf8')).join();
  expect(code).toContain('XmlDisposedError');
  expect(code.match(/validationErrors|startElementNS|selfCloseEmpty|asciiAttributes/g)).toBeNull();
});
