// Usage: node --expose-gc stages.ts STAGE [ARGUMENT]. One measurement of safety.bench.ts, as JSON.
// Each has a process of its own, since the peak of a process's memory cannot be reset.
import { deepStrictEqual as same, match, ok, throws } from 'node:assert';
import { setTimeout } from 'node:timers/promises';
import { Dtd, memoryResolver, memoryUsage, parse, validate, Xsd } from '../../../src/index.js';
import { addressOf } from '../../../src/engine/document-owner.js';
import { acquireHeap } from '../../../src/engine/heap-pool.js';
import { ENTITY_BOMBS, XINCLUDE_BOMBS, type Bomb } from './bombs.js';
import { soak } from './soak.js';

export type Figures = Record<string, number>;

const resident = (): number => process.memoryUsage.rss();
const peak = (): number => process.resourceUsage().maxRSS * 1024;

async function collected(): Promise<number> {
  for (let i = 0; i < 5; i++) {
    globalThis.gc?.();
    await setTimeout(50);
  }
  return resident();
}

function timed(work: () => void): Figures {
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  work();
  const { user, system } = process.cpuUsage(cpu);
  return { wall: performance.now() - start, cpu: (user + system) / 1000 };
}

const RECORD = `<item id="12345"><name>An ordinary name</name><price>12.50</price><note>${'Some words. '.repeat(4)}</note></item>\n`;

function records(megabytes: number): { bytes: Buffer; count: number } {
  const count = Math.ceil((megabytes * 1e6) / RECORD.length);
  const bytes = Buffer.alloc(count * RECORD.length + 7);
  bytes.fill(RECORD, 3).write('<a>');
  bytes.write('</a>', bytes.length - 4);
  return { bytes, count };
}

const STAGES: Record<string, (argument: string) => Figures | Promise<Figures>> = {
  bomb(name) {
    const { text, files = {}, limit } = (ENTITY_BOMBS[name] ?? XINCLUDE_BOMBS[name]) as Bomb;
    const options = { resolver: memoryResolver(files), xinclude: true };
    const before = resident();
    const time = timed(() => throws(() => parse(text, options), new RegExp(`limits.${limit}`)));
    return { ...time, growth: Math.max(0, peak() - before) };
  },

  async large(megabytes) {
    const before = await collected();
    const time = timed(() => {
      const { bytes, count } = records(Number(megabytes));
      const doc = parse(bytes);
      same(doc.evaluate('count(/a/item)'), count);
      doc.dispose();
    });
    return { ...time, before, peak: peak(), after: await collected() };
  },

  /** Blocks that are never touched fill the lower half of the heap, and the heap is kept in use. */
  high() {
    const heap = acquireHeap();
    for (let i = 0; i < 2; i++) heap.allocate(2 ** 30);
    for (let size = 2 ** 20; size >= 8; size /= 2) while (heap.allocate(size) < 2 ** 31);
    heap.tenants++;
    heap.residentBytes = heap.c.memory_live_bytes();
    const done = soak(1000);
    const doc = parse(records(1).bytes);
    const item = doc.root.appendElement('item', 'é');
    const lowest = Math.min(addressOf(doc.root), addressOf(item));
    ok(lowest > 2 ** 31 && acquireHeap() === heap);
    same(doc.evaluate('string(/a/item[last()])'), 'é');
    match(doc.toString(), /<item>é<\/item><\/a>/);
    const xsd = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>';
    ok(doc.validate(Xsd.compile(xsd)).valid);
    ok(!validate(doc.toBytes(), { schema: Dtd.compile('<!ELEMENT a ANY>') }).valid);
    return { lowest, done };
  },

  async soak(count) {
    const tenth = Number(count) / 10;
    soak(2 * tenth);
    const [before, liveBefore] = [await collected(), memoryUsage().liveBytes];
    soak(8 * tenth);
    const liveAfter = memoryUsage().liveBytes;
    return { before, liveBefore, after: await collected(), liveAfter };
  },

  undisposed(count) {
    const { bytes } = records(1);
    for (let i = 0; i < Number(count); i++) parse(bytes);
    return { peak: peak() };
  },
};

const [, , stage = '', argument = ''] = process.argv;
console.log(JSON.stringify(await STAGES[stage]?.(argument)));
