// What compiles against the originals' types must compile against those of the stand-ins.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { peerModules } from '../../scripts/peers/peers.js';
import { projectPath } from '../support/fixtures.js';
import { unpacked } from './project.js';

const modules = await peerModules();

/** Code that compiles only if the module and these types have every member of the original's. */
const fits = (types) => `
  type Pointers = \`_\${string}\` | 'evaluateXPath' | 'setDocumentRoot';
  type Missing<Original, Ours> = Exclude<keyof Original, keyof Ours | Pointers>;
  export const fits: Record<
    Missing<typeof original, typeof lib> ${types.replace(/\w+/g, '| Missing<original.$&, lib.$&>')}, 0> = {};`;

/** Each program names its package `LIB`, and is compiled against the original too. */
const PROGRAMS = {
  libxmljs2: `
    import * as lib from 'LIB';
    import * as original from 'original-libxmljs2';
    import { Attribute, Document, Element, Namespace, Node, ParserOptions, StringMap, SyntaxError, Text, ValidationError } from 'LIB';
    ${fits('Document Node Element Attribute Text Comment ProcessingInstruction Namespace ParserOptions SyntaxError')}
    declare module 'LIB' { interface Document { owner?: string } interface Element { hello(): string } }
    const options: ParserOptions = { noblanks: true, dtdattr: 1 };
    const doc: Document = lib.parseXml('<a/>', options);
    const names: StringMap = { p: 'urn:p' };
    const made: Element = new Element(doc, 'b').attr(names).addChild(new Text(doc, 't'));
    export const all: [Attribute[], Namespace | null, SyntaxError[], ValidationError[], string | undefined, string] =
      [doc.find<Attribute>('//@*', names), made.namespace(), doc.errors, doc.validationErrors, doc.owner, doc.root()!.hello()];
    export const mock: Namespace = { href: () => 'urn:a', prefix: () => 'a' };
    export const textOf = (node: unknown) => node instanceof Node && (node as Element).text();
    export class Item extends Element { name(): any { return super.name(); } }
    export class Counter extends lib.SaxParser { count = 0; }`,
  libxmljs: `
    import whole, * as lib from 'LIB';
    import * as original from 'original-libxmljs';
    import { XMLDocument, XMLElement, XMLParseOptions, XMLSaveOptions, XMLStructuredError } from 'LIB';
    import { XMLText, XMLXPathNode, XPathNamespace } from 'LIB/dist/lib/node';
    ${fits('XMLDocument XMLElement XMLAttribute XMLNamespace XMLSaveOptions XMLParseOptions HTMLParseOptions')}
    const doc: XMLDocument = whole.parseXml(Buffer.from('<a/>'), { flags: [lib.XMLParseFlags.XML_PARSE_NOENT] });
    const names: XPathNamespace = { p: 'urn:p' };
    export const all: [XMLXPathNode[], XMLText, XMLStructuredError[], { line: string }[], Promise<XMLDocument>] =
      [doc.find('a', names), lib.Text(doc, 't'), doc.errors, doc.validationErrors, lib.Document.fromXmlAsync('', {})];
    export const parser: { own: number } = lib.SaxParser({ characters() {} });`,
  'libxmljs-0.19': `
    import * as lib from 'LIB';
    import * as original from 'original-libxmljs-0.19';
    import { Attribute, Document, Element, Namespace, Node, ParserOptions } from 'LIB';
    ${fits('Document Node Element Attribute Namespace ParserOptions SyntaxError')}
    declare module 'LIB' { interface Element { hello(): string } }
    const options: ParserOptions = { noblanks: true };
    const doc: Document = lib.parseXmlString('<a/>', options);
    const first: Node = doc.childNodes()[0];
    const attribute: Attribute = doc.get('a')!.attr('b')!;
    const declared: Namespace = new Element(new Document(1), 'b').namespace('p', 'urn:p');
    export const all: string[] =
      [first.text(), doc.find('a')[0].name(), attribute.namespace().href(), declared.href(), doc.root()!.hello()];
    export class Item extends Element { id = 1; }`,
};

const ORIGINALS = {
  libxmljs2: 'libxmljs2/index.d.ts',
  libxmljs: 'libxmljs/dist',
  'libxmljs-0.19': '@types/libxmljs/index.d.ts',
};

test.each([
  ['4.9', join(modules, 'typescript-4.9/bin/tsc'), 'commonjs'],
  ['of the project', projectPath('node_modules/typescript/bin/tsc'), 'node16'],
])('on TypeScript %s', (_, tsc, module) => {
  const files = {};
  for (const [name, program] of Object.entries(PROGRAMS)) {
    files[`${name}.ts`] = program.replaceAll('LIB', name);
    files[`original-${name}.ts`] = program.replaceAll('LIB', `original-${name}`);
  }
  // The types of Node that are current no longer compile on TypeScript 4.9.
  files['node_modules/@types/node/index.d.ts'] =
    `declare class Buffer extends Uint8Array { static from(text: any): any }
    declare module 'events' { export class EventEmitter { on(event: string, listener: (...values: any[]) => void): this } }
    declare module 'node:events' { export * from 'events' }`;
  const folder = unpacked(Object.keys(PROGRAMS), files);
  for (const [name, path] of Object.entries(ORIGINALS)) {
    const place = path.slice(path.lastIndexOf('/'));
    cpSync(join(modules, path), join(folder, 'node_modules', `original-${name}${place}`), {
      recursive: true,
    });
  }
  cpSync(
    join(modules, 'libxmljs/package.json'),
    join(folder, 'node_modules/original-libxmljs/package.json'),
  );
  const flags = [
    '--noEmit',
    '--strict',
    '--esModuleInterop',
    '--target',
    'es2018',
    '--lib',
    'es2018',
  ];
  const { stdout, status } = spawnSync(
    process.execPath,
    [tsc, ...flags, '--module', module, ...Object.keys(files)],
    {
      cwd: folder,
      encoding: 'utf8',
    },
  );
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});
