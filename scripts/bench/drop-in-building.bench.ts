// Builds records through the libxmljs2 API, against the native binding in the same run. Each has a
// process of its own: both free on collection, so in one process each would pay for the other's nodes.
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { root, sha256 } from '../build/shell.js';
import { bindingFolder } from '../peers/peers.js';

type Library = typeof Libxmljs2;

const RECORDS = 20_000;
const WARM_UP_ROUNDS = 3;
const ROUNDS = 9;

interface Result {
  digest: string;
  time: number;
}

type Build = (lib: Library, list: Libxmljs2.Element, i: number) => void;

const STYLES: Record<string, Build> = {
  '`node` and `attr`'(_, list, i) {
    const item = list.node('item').attr({ id: String(i), kind: 'book' });
    item.node('name', `Item number ${i}`);
    item.node('price', `${i % 100}.50`).attr('currency', 'EUR');
  },
  'Constructors, `text` and `addChild`'(lib, list, i) {
    const doc = list.doc();
    const item = new lib.Element(doc, 'item').attr('id', String(i));
    item.addChild(new lib.Element(doc, 'name').text(`Item number ${i}`));
    item.addChild(new lib.Element(doc, 'price').addChild(new lib.Text(doc, `${i % 100}.50`)));
    list.addChild(item);
  },
};

function build(lib: Library, add: Build): Libxmljs2.Document {
  const doc = new lib.Document();
  const list = doc.node('stock');
  for (let i = 0; i < RECORDS; i++) add(lib, list, i);
  return doc;
}

function measure(path: string, add: Build): Result {
  const lib = createRequire(import.meta.url)(path) as Library;
  const digest = sha256(build(lib, add).toString());
  const times = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () => {
    const start = performance.now();
    build(lib, add);
    return performance.now() - start;
  }).slice(WARM_UP_ROUNDS);
  // The mean, since a collection falls in only some rounds.
  return { digest, time: times.reduce((sum, time) => sum + time) / ROUNDS };
}

function measureApart(path: string, style: string): Result {
  const given = [...process.execArgv, fileURLToPath(import.meta.url), path, style];
  return JSON.parse(execFileSync(process.execPath, given, { encoding: 'utf8' })) as Result;
}

async function compare(): Promise<void> {
  console.log(`## Building 20,000 records through \`xmlwrap/libxmljs2\`

The target is to be ahead of the native binding.

| Calls | xmlwrap | libxmljs2 | Ratio |
| :-- | --: | --: | --: |`);
  for (const style of Object.keys(STYLES)) {
    const ours = measureApart(join(root, 'dist/libxmljs2.cjs'), style);
    const native = measureApart(await bindingFolder('libxmljs2'), style);
    deepStrictEqual(ours.digest, native.digest, `${style}: the documents differ`);
    const times = [ours, native].map(({ time }) => `${time.toFixed(1)} ms`).join(' | ');
    console.log(`| ${style} | ${times} | ${(native.time / ours.time).toFixed(2)}× |`);
  }
}

const [path, style = ''] = process.argv.slice(2);
const add = STYLES[style];
if (path && add) console.log(JSON.stringify(measure(path, add)));
else await compare();
