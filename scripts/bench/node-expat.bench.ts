// Usage: node-expat.bench.ts. Events through xmlwrap/node-expat, beside the native node-expat.
// ROUNDS sets the number of samples.
import type * as Expat from '../../src/compat/node-expat/index.js';
import { loadBinding } from '../peers/peers.js';
import { measure, OURS, timed } from './peers/contest.js';
import { message, realFiles } from './peers/documents.js';
import { require } from './peers/libraries.js';

const PEER = 'node-expat';
const FILE_CHUNK = 65_536;
const PACKET = 512;
const SCRAP = 16;

const rounds = Number(process.env.ROUNDS ?? 11);
const ours = require('./dist/node-expat.cjs') as typeof Expat;
const native = (await loadBinding(PEER)) as typeof Expat;

/** Both must agree on how many events there are, and on how much they hold. */
function read({ Parser }: typeof Expat, bytes: Buffer, chunk: number): object {
  const seen = { events: 0, characters: 0 };
  const count = (text: string): void => {
    seen.events++;
    seen.characters += text.length;
  };
  const parser = new Parser('UTF-8');
  parser.on('startElement', (name: string, attributes: Record<string, string>) => {
    count(name);
    for (const key in attributes) count(attributes[key] ?? '');
  });
  parser.on('endElement', count).on('text', count);
  for (let at = 0; at < bytes.length; at += chunk) parser.write(bytes.subarray(at, at + chunk));
  parser.end();
  return seen;
}

const files = await realFiles();
const code = 'function isSmall(a, b) { return a < 1 && b < 1; } // and a remark about it\n'.repeat(
  54_000,
);
const cases = [
  ...files.map((file) => ({ ...file, chunk: FILE_CHUNK })),
  ...files.slice(0, 1).flatMap((file) => [PACKET, SCRAP].map((chunk) => ({ ...file, chunk }))),
  {
    name: 'A CDATA section of 4 MB',
    bytes: Buffer.from(`<r><![CDATA[${code}]]></r>`),
    chunk: FILE_CHUNK,
  },
  { ...message(), chunk: FILE_CHUNK },
];

console.log(`## Events through the node-expat API

Each document gets a new parser. A ratio is node-expat's time over ours, and the target is over 1.

| Input | Bytes in a chunk | ${OURS} | ${PEER} | Ratio | Met |
| --- | --: | --: | --: | --: | --- |`);
for (const { name, bytes, chunk } of cases) {
  const contenders = {
    [OURS]: timed(() => read(ours, bytes, chunk)),
    [PEER]: timed(() => read(native, bytes, chunk)),
  };
  const { [OURS]: mine = NaN, [PEER]: theirs = NaN } = measure(name, contenders, rounds);
  const times = [mine, theirs].map((time) => `${time.toPrecision(3)} ms`);
  const verdict = [`${(theirs / mine).toFixed(2)}×`, theirs > mine ? 'yes' : '**no**'];
  console.log(`| ${[name, Math.min(chunk, bytes.length), ...times, ...verdict].join(' | ')} |`);
}
