// Builds records through the libxmljs2 API, against the native binding in the same run.
import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { root } from '../build/shell.js';
import { loadBinding } from '../peers/peers.js';
import { median } from './peers/contest.js';

type Library = typeof Libxmljs2;

const RECORDS = 20_000;
const WARM_UP_ROUNDS = 3;
const ROUNDS = 9;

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

const ours = createRequire(import.meta.url)(join(root, 'dist/libxmljs2.cjs')) as Library;
const native = (await loadBinding('libxmljs2')) as Library;

console.log(`## Building 20,000 records through \`xmlwrap/libxmljs2\`

The target is to be ahead of the native binding.

| Calls | xmlwrap | libxmljs2 | Ratio |
| :-- | --: | --: | --: |`);
for (const [title, add] of Object.entries(STYLES)) {
  deepStrictEqual(build(ours, add).toString(), build(native, add).toString());
  const samples = new Map([ours, native].map((lib) => [lib, [] as number[]]));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [lib, times] of samples) {
      const start = performance.now();
      build(lib, add);
      if (round >= 0) times.push(performance.now() - start);
    }
  }
  const [our = 0, their = 0] = [...samples.values()].map(median);
  console.log(
    `| ${title} | ${our.toFixed(1)} ms | ${their.toFixed(1)} ms | ${(their / our).toFixed(2)}× |`,
  );
}
