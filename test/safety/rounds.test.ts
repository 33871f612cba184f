import { expect, test } from 'vitest';
import { memoryUsage, parseAsync } from '../../src/index.js';

test('the content is not parsed while a module of the DTD is on its way', async () => {
  const before = memoryUsage().liveBytes;
  const asked: string[] = [];
  const resolver = ({ url }) => {
    asked.push(url);
    const next = `<!ENTITY % ${url}m SYSTEM "${url}m">%${url}m;`;
    return Promise.resolve(url.startsWith('m') && url.length < 3 ? next : ' ');
  };
  const text = '<!DOCTYPE a SYSTEM "m" [<!ENTITY part SYSTEM "part">]><a>&part;</a>';
  const doc = await parseAsync(text, { resolver });
  expect([asked, doc.root.text, doc.diagnostics]).toEqual([['m', 'mm', 'mmm', 'part'], ' ', []]);
  doc.dispose();
  expect(memoryUsage().liveBytes).toBe(before);
});
