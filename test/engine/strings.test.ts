import { afterEach, expect, it, vi } from 'vitest';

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
