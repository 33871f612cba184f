import { expect, test, vi } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { Dtd, memoryUsage, parse, validate, XmlDisposedError, XmlError } from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';

const MIB = 2 ** 20;
const large = (mebibytes) => Buffer.from(`<a>${'x'.repeat(mebibytes * MIB)}</a>`);

async function collectUntil(isDone) {
  for (let i = 0; i < 50 && !isDone(); i++) {
    globalThis.gc!();
    await new Promise((wake) => setTimeout(wake, 10));
  }
}

test('live bytes show a document, and fall back when it is disposed', () => {
  const before = memoryUsage().liveBytes;
  const doc = parse(large(1));
  expect(memoryUsage().liveBytes - before).toBeGreaterThan(MIB);
  doc.dispose();
  doc.dispose();
  expect(memoryUsage().liveBytes).toBe(before);
});

test('the collector frees a document and a schema that nobody disposed', async () => {
  const before = memoryUsage().liveBytes;
  void [parse(large(1)).root, Dtd.compile('<!ELEMENT a ANY>')];
  await collectUntil(() => memoryUsage().liveBytes === before);
  expect(memoryUsage().liveBytes).toBe(before);
});

test('a full heap is retired, while its documents and any schema keep working', () => {
  const before = memoryUsage().liveBytes;
  const schema = Dtd.compile('<!ELEMENT a (#PCDATA)>');
  const heap = acquireHeap();
  const [old, filler] = [parse('<a>old</a>'), parse(large(65))];
  const young = parse('<a><b/></a>');
  expect(acquireHeap()).not.toBe(heap);
  expect([old.root.text, old.validate(schema).valid, young.validate(schema).valid]).toEqual([
    'old',
    true,
    false,
  ]);
  expect(memoryUsage().liveBytes).toBeGreaterThan(65 * MIB);
  for (const each of [schema, filler, old, young]) each.dispose();
  expect(memoryUsage().liveBytes).toBe(before);
});

// V8 keeps a prototype through several collections, and with it all that the prototype reaches.
test('the calls of a heap have no prototype of their own, which would keep it alive', () => {
  const old = acquireHeap();
  const filler = parse(large(65));
  const young = acquireHeap();
  filler.dispose();
  expect(young).not.toBe(old);
  expect(Object.getPrototypeOf(young.c)).toBe(Object.getPrototypeOf(old.c));
});

test('a large heap is given up when it is empty, even if a stale handle remains', async () => {
  const doc = parse(large(70));
  const { root } = doc;
  const heap = new WeakRef(doc.owner.heap);
  doc.dispose();
  expect(memoryUsage().heapBytes).toBeLessThan(64 * MIB);
  await new Promise((wake) => setTimeout(wake));
  globalThis.gc!();
  expect(heap.deref()).toBeUndefined();
  expect(() => root.name).toThrow(XmlDisposedError);
});

test('a heap grows in few steps, since each may cost a collection', () => {
  const heap = acquireHeap();
  const growth = vi.spyOn(heap, 'onGrowth');
  parse(`<a>${'<b/>'.repeat(1e6)}</a>`).dispose();
  expect(growth.mock.calls.length).toBeGreaterThan(0);
  expect(growth.mock.calls.length).toBeLessThan(12);
  growth.mockRestore();
});

test('after a trap, its heap refuses every use and the next call works', () => {
  const doc = parse('<a/>');
  const { root } = doc;
  const trap = thrownBy(() => acquireHeap().c.document_will_change(0xfff00000));
  expect(trap).toBeInstanceOf(XmlError);
  expect(thrownBy(() => root.name)).toMatchObject({ name: 'XmlDisposedError', cause: trap });
  doc.dispose();
  expect(validate('<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>').valid).toBe(true);
});
