import { afterEach, expect, it, vi } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { decodeLong } from '../../src/engine/strings.js';
import { seeded } from '../support/random-documents.js';

const TEXTS = Array.from({ length: 70 }, (_, count) => [
  'abcdefghij'.repeat(7).slice(0, count),
  `\n${' '.repeat(count)}`,
  `\n${'\t'.repeat(count)}`,
  `\n${' '.repeat(count)}\t`,
  `${'x'.repeat(count)}é😀`,
  `\ufeff${'x'.repeat(count)}`,
]).flat();

afterEach(() => vi.unstubAllGlobals());

it.each([
  ['with', Buffer],
  ['without', undefined],
])('reads text of every length up to its NUL, %s Buffer', async (_, buffer) => {
  vi.resetModules();
  vi.stubGlobal('Buffer', buffer);
  const { readUtf8 } = await import('../../src/engine/strings.js');
  vi.unstubAllGlobals();
  for (const text of TEXTS)
    expect(readUtf8(new TextEncoder().encode(`..${text}\0 after`), 2)).toBe(text);
});

it('decodes long text as TextDecoder does, whether or not it is UTF-8', () => {
  const { below, pick } = seeded(1);
  const heap = acquireHeap();
  const whole = ['a', 'plain text '.repeat(3), '\0', 'é', '\u07ff', '\u0800', '\ud7ff', '\ufeff']
    .concat('\uffff', '😀', '\u{10ffff}')
    .map((text) => [...Buffer.from(text)]);
  const broken = [
    [0x80],
    [0xc1, 0xbf],
    [0xe0, 0x9f, 0xbf],
    [0xed, 0xa0, 0x80],
    [0xe2, 0x82],
  ].concat([[0xf0, 0x8f, 0xbf, 0xbf]], [[0xf4, 0x90, 0x80, 0x80]], [[0xf8, 0x90, 0x80, 0x80]]);
  for (let round = 0; round < 200; round++) {
    const kinds = whole.slice(0, 2 + below(whole.length - 1));
    const pieces = Array.from({ length: 400 }, () => pick(kinds));
    if (round % 2) pieces.splice(pick([below(400), 400]), 0, pick(broken));
    const bytes = Uint8Array.from(pieces.flat());
    const { address, size } = heap.copyIn(bytes);
    const wanted = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    expect(decodeLong(heap, address, size)).toBe(wanted);
    heap.c.memory_free(address);
  }
});
