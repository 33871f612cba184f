import { Text } from '@codemirror/state';
import { describe, expect, it, vi } from 'vitest';
import { excerptOf } from '../../src/checker/page/excerpt.js';
import { marksFor } from '../../src/checker/page/marks.js';

/** The text that is marked for a problem at each place. */
function marked(text, excerpt, ...places) {
  const doc = Text.of(text.split('\n'));
  const diagnostics = places.map((place) => ({
    severity: 'error',
    message: '',
    code: 1,
    ...place,
  }));
  return marksFor(doc, excerpt, diagnostics).map(({ from, to }) => doc.sliceString(from, to));
}

describe('marks', () => {
  it('cover the tag at the column, counted in characters', () => {
    const text = '<a>\n  😀😀😀😀<b/><c/>\n</a>';
    expect(marked(text, undefined, { line: 2, column: 9 }, { line: 2, column: 11 })).toEqual([
      '<b/>',
      '<c/>',
    ]);
  });

  it('cover the name or value at fault, on whichever line of the tag', () => {
    const place = { line: 2, column: 8, path: '/a' };
    const subject = { part: 'value', attribute: 'x' };
    expect(marked('<a x="one"\n  y="2"/>', undefined, place, { ...place, subject })).toEqual([
      'a',
      'one',
    ]);
  });

  it('cover the line when there is no column, and the last line for one past the end', () => {
    expect(marked('  <a>\n</b>', undefined, { line: 1 }, { line: 9 }, {})).toEqual(['<a>', '</b>']);
  });
});

describe('an excerpt', () => {
  const lines = Array.from({ length: 200_000 }, (_, i) => `<é n="${i + 1}"/>`);

  it.each([
    ['UTF-8', Buffer.from(lines.join('\r\n'))],
    ['UTF-16', Buffer.from(`\ufeff${lines.join('\n')}`, 'utf16le')],
  ])('holds the lines around a place in %s', async (_, bytes) => {
    const excerpt = await excerptOf(new Blob([bytes]), { line: 150_000 });
    expect(excerpt.firstLine).toBe(149_900);
    expect(excerpt.text).toBe(lines.slice(149_899, 150_399).join('\n'));
    expect(marked(excerpt.text, excerpt, { line: 7 }, { line: 150_000 })).toEqual([lines[149_999]]);
  });

  it('holds the last lines for a place past the end', async () => {
    const { text } = await excerptOf(new Blob([lines.join('\n')]), { line: 1e9 });
    expect(text).toBe(lines.slice(-101).join('\n'));
  });

  it('does not read all of a file that is one line', async () => {
    const file = new Blob(Array(20).fill(new Uint8Array(2 ** 20).fill(0x61)));
    const slice = vi.spyOn(file, 'slice');
    expect((await excerptOf(file, { line: 1 })).text).toBe(`${'a'.repeat(2000)}…`);
    expect(slice.mock.calls.length).toBeLessThan(10);
  });

  it('holds the part of a long line that is around the column', async () => {
    const line = lines.join('');
    const place = { line: 1, column: line.indexOf('n="150000"') };
    const excerpt = await excerptOf(new Blob([line, '\n<end/>']), place);
    expect(excerpt.text).toMatch(/^.{2000}…\n<end\/>$/);
    expect(marked(excerpt.text, excerpt, { line: 1, column: 3 }, place)).toEqual([lines[149_999]]);
  });
});
