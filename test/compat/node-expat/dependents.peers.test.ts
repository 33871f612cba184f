// Programs that use node-expat, unmodified: first with the stand-in, then with the binding itself.
import { cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bindingFolder, peerModules } from '../../../scripts/peers/peers.js';
import { projectPath } from '../../support/fixtures.js';
import { installed, runNode, standIn } from '../project.js';
import { plainDocument, typedDocument } from './documents.js';

const { dependencies: VERSIONS } = JSON.parse(
  readFileSync(projectPath('scripts/peers/package.json'), 'utf8'),
);

const DOCUMENTS = [
  '<order id="7"><item sku="a">2</item><item sku="b">nuts &amp; bolts</item></order>',
  '<a><b></a>',
  'Not found',
  ...fc.sample(fc.oneof(plainDocument, typedDocument), { seed: 12, numRuns: 200 }),
];

const item = (index) =>
  `<item id="${index}">\r\n  <title>Caf\xe9  &amp;\n  <b>bar</b> ${index}</title><tag>x</tag><tag><![CDATA[<y>]]></tag>\n</item>`;
const FEED = `<?xml version="1.0" encoding="ISO-8859-1"?>\n<feed>${[...Array(300).keys()].map(item).join('\n')}</feed>`;

const FILES = {
  'feed.xml': Buffer.from(FEED, 'latin1'),
  'broken.xml': '<feed>\n<item></feed>',
  'json.cjs': `
    const { toJson } = require('xml2json');
    const OPTIONS = [{}, { reversible: true, trim: false }, { coerce: true, arrayNotation: true }];
    const convert = (text, options) => {
      try { return toJson(text, { ...options, object: true }); } catch (error) { return error.message; }
    };
    console.log(JSON.stringify(${JSON.stringify(DOCUMENTS)}.map((text) => OPTIONS.map((options) => convert(text, options)))));`,
  'stream.cjs': `
    const XmlStream = require('xml-stream');
    const read = (file, pauses) => new Promise((resolve) => {
      const seen = { items: [], texts: [], data: '', errors: [] };
      const xml = new XmlStream(require('node:fs').createReadStream(file, { highWaterMark: 5000 }));
      xml.collect('tag');
      xml.preserve('title', true);
      xml.on('text: title', ({ $text }) => seen.texts.push($text));
      xml.on('data', (data) => (seen.data += data));
      xml.on('error', ({ message }) => seen.errors.push(message));
      xml.on('endElement: item', (item) => {
        seen.items.push(JSON.parse(JSON.stringify(item)));
        if (pauses) xml.pause(), setImmediate(() => xml.resume());
      });
      xml.on('endElement: feed', () => pauses && resolve(seen));
      xml.on('end', () => pauses || resolve(seen));
    });
    Promise.all([read('feed.xml'), read('feed.xml', true), read('broken.xml')]).then((all) => console.log(JSON.stringify(all)));`,
  'typed.ts': `
    import { createReadStream } from 'node:fs';
    import { createParser, Parser } from 'node-expat';
    import expat = require('node-expat');
    class Mine extends Parser {
      private parser = 1;
      private encoding = this.parser;
      override stop(): void { return super.stop(); }
      override end(): void { super.end(); }
      override destroy(): number { return this.encoding; }
    }
    const parser: expat.Parser = createParser((name: string, attributes: Record<string, string>) => attributes[name]);
    createReadStream('feed.xml').pipe(parser).on('text', (text: string) => text).pipe(process.stdout);
    const error: string = new Mine('UTF-8').getError();
    const results: boolean[] = [parser.parse(Buffer.from(error), true), parser.write(''), parser.writable, parser.readable];
    const place: number = parser.getCurrentLineNumber() + parser.getCurrentColumnNumber() + parser.getCurrentByteIndex();
    const calls: void[] = [parser.setEncoding('utf-8'), parser.setUnknownEncoding([place], ''), parser.pause(), parser.resume(), parser.reset(), parser.destroySoon()];
    parser._getNewParser().end(results, 'utf8', () => calls);
    // @ts-expect-error -- the types are not \`any\`
    parser.parse(1);`,
};

/** A project that depends on the package `name`, under the override. */
function projectWith(name, more = {}) {
  const dependencies = { [name]: VERSIONS[name], 'node-expat': standIn('node-expat'), ...more };
  return installed({ dependencies, overrides: { 'node-expat': '$node-expat' } }, FILES);
}

/** What Node prints with the stand-in, and then with the binding in its place. */
async function outputs(folder, ...given) {
  const place = join(folder, 'node_modules/node-expat');
  const { name } = JSON.parse(readFileSync(join(place, 'package.json'), 'utf8'));
  expect(name).toBe('xmlwrap-node-expat');
  const ours = runNode(folder, ...given);
  rmSync(place, { recursive: true });
  symlinkSync(await bindingFolder('node-expat'), place);
  return [ours, runNode(folder, ...given)];
}

const results = async (folder, program) =>
  (await outputs(folder, program)).map((output) => JSON.parse(output));

test('xml2json gives the same objects and errors', async () => {
  const [ours, native] = await results(projectWith('xml2json'), 'json.cjs');
  const items = [
    { sku: 'a', $t: '2' },
    { sku: 'b', $t: 'nuts & bolts' },
  ];
  expect(ours.slice(0, 3).map(([plain]) => plain)).toEqual([
    { order: { id: '7', item: items } },
    'There are errors in your xml file: mismatched tag',
    'There are errors in your xml file: syntax error',
  ]);
  expect(ours).toEqual(native);
});

test('xml-stream gives the same items, text and errors, also when it is paused', async () => {
  const folder = projectWith('xml-stream');
  const addOn = 'build/Release/iconv.node';
  cpSync(join(await bindingFolder('iconv'), addOn), join(folder, 'node_modules/iconv', addOn));
  const [ours, native] = await results(folder, 'stream.cjs');
  const [whole, paused, broken] = ours;
  expect([whole.items.length, paused.items.length]).toEqual([300, 300]);
  expect(whole.items[0].tag).toEqual(['x', '<y>']);
  expect(broken.errors).toEqual(['mismatched tag in line 2']);
  expect(ours).toEqual(native);
});

test('what compiles against @types/node-expat compiles against ours, on TypeScript 4.9', async () => {
  // Later types of Node need a later TypeScript.
  const folder = projectWith('@types/node-expat', { '@types/node': '18.11.9' });
  const tsc = join(await peerModules(), 'typescript-4.9/bin/tsc');
  const flags =
    '--noEmit --strict --skipLibCheck --listFiles --target es2020 --module commonjs --types node';
  const lists = await outputs(folder, tsc, ...flags.split(' '), 'typed.ts');
  expect(lists.map((files) => files.includes('@types/node-expat/'))).toEqual([false, true]);
});
