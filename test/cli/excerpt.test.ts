import { expect, test } from 'vitest';
import { findExcerpts } from '../../src/cli/excerpt.js';
import { describeProgress } from '../../src/cli/progress.js';

const bytewise = (bytes) => Array.from(bytes, (byte: number) => Uint8Array.of(byte));

test.each([
  ['UTF-8', Buffer.from('<a>\r\n é😀<b>\r\n')],
  ['CR line ends', Buffer.from('<a>\r é😀<b>\r')],
  ['UTF-16', Buffer.from('\ufeff<a>\r\n é😀<b>\r\n', 'utf16le')],
])('an excerpt of %s does not depend on how the input is cut', async (_, bytes) => {
  const spots = [{ line: 2, column: 4 }, { line: 1 }, { line: 9 }];
  const expected = [
    { line: 2, text: ' é😀<b>', offset: 4, width: 1 },
    { line: 1, text: '<a>', offset: 0, width: 0 },
    undefined,
  ];
  expect(await findExcerpts([bytes], spots)).toEqual(expected);
  expect(await findExcerpts(bytewise(bytes), spots)).toEqual(expected);
});

test.each([
  ['\t\t!', 4],
  ['漢字!', 4],
  ['ｶﾅ!', 2],
  ['e\u0301!', 1],
  ['\x1b!', 6],
])('the caret allows for the width of %j', async (text, offset) => {
  const [excerpt] = await findExcerpts([text], [{ line: 1, column: [...text].length }]);
  expect(excerpt?.offset).toBe(offset);
});

test('each spot of one long line has its own part of it', async () => {
  const line = Array.from({ length: 1000 }, (_, i) => `[${String(i).padStart(3, '0')}]`).join('');
  const numbers = [999, 0, 500, 501, 500];
  const excerpts = await findExcerpts(
    [line],
    numbers.map((i) => ({ line: 1, column: 5 * i + 2 })),
  );
  expect(excerpts.map((each) => Number(each!.text.slice(each!.offset, each!.offset + 3)))).toEqual(
    numbers,
  );
  expect(Math.max(...excerpts.map((each) => each!.text.length))).toBe(102);
});

test('reading stops after the last line that is wanted', async () => {
  function* endless() {
    for (;;) yield 'line\n';
  }
  expect(await findExcerpts(endless(), [{ line: 3 }])).toEqual([
    { line: 3, text: 'line', offset: 0, width: 0 },
  ]);
});

test('the progress bar goes by bytes', () => {
  expect(describeProgress({ files: 1, totalFiles: 8, bytes: 5e6, totalBytes: 20e6 })).toBe(
    '[######------------------] 25% 1/8 files, 5/20 MB',
  );
});
