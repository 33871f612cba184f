import { beforeAll, expect, test } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import {
  memoryUsage,
  streamElements,
  XmlDisposedError,
  XmlDocument,
  XmlLimitError,
  XmlSyntaxError,
} from '../../src/index.js';
import { useDebugBuild } from '../support/fixtures.js';
import { endless, pieces, slowResolver } from './pieces.js';

beforeAll(useDebugBuild);

const liveBytes = () => memoryUsage().liveBytes;

async function collect(source, name, options = {}, into: string[] = []) {
  for await (const element of streamElements(source, name, options)) into.push(element.toString());
  return into;
}

const WIKI = `<wiki xmlns="u:w" xmlns:p="u:old"><info/><all xmlns:p="u:p">
<page p:id="1"><title>é</title><page xml:lang="en"/><!--c--><?i?><![CDATA[<]]></page>
<p:page xmlns=""><title>2</title></p:page></all></wiki>`;

test.each([1, 1000])('yields real trees, from pieces of %i', async (size) => {
  const seen: any[] = [];
  for await (const page of streamElements(pieces(WIKI, size), 'page', { url: 'wiki.xml' })) {
    expect(page.evaluate('string(w:title)', { namespaces: { w: 'u:w' } })).toBe('é');
    expect(page.attributes.getNS('u:p', 'id')).toBe('1');
    page.appendElement('new');
    seen.push([page.toString(), page.url, page.line, page.document.root === page]);
  }
  const xml =
    '<page xmlns="u:w" xmlns:p="u:p" p:id="1"><title>é</title><page xml:lang="en"/><!--c--><?i?><![CDATA[<]]><new/></page>';
  expect(seen).toEqual([[xml, 'wiki.xml', 2, true]]);
});

test.each<any>([
  ['p:page', ['p:page']],
  ['{u:p}page', ['p:page']],
  ['{}title', ['title']],
  [{ localName: 'page' }, ['page', 'p:page']],
  [
    ['info', 'title'],
    ['info', 'title', 'title'],
  ],
  ['*', ['wiki']],
  ['none', []],
])('matches %j', async (name, names) => {
  expect((await collect(WIKI, name)).map((xml) => /[\w:]+/.exec(xml)![0])).toEqual(names);
});

test('needs a name', async () => {
  await expect(collect(WIKI, undefined)).rejects.toThrow(TypeError);
  await expect(collect(WIKI, 5)).rejects.toThrow(TypeError);
});

test('frees each element when the loop moves on, and the rest when it is left', async () => {
  const before = liveBytes();
  const input = endless('<a>', (i) => `<p:b xmlns:p="u:p">${i}</p:b>`.repeat(100));
  const live: number[] = [];
  let last;
  for await (const element of streamElements(input.source, 'p:b')) {
    if (last) expect(last.isDisposed).toBe(true);
    last = element;
    if (live.push(liveBytes()) > 5000) break;
  }
  expect(() => last.text).toThrow(XmlDisposedError);
  expect(live[5000] - live[500]).toBeLessThan(2000);
  expect([input.isClosed, liveBytes()]).toEqual([true, before]);
});

test('lets the caller keep a copy, or dispose early', async () => {
  const before = liveBytes();
  const other = XmlDocument.create('other');
  const ways = [
    (b) => b.clone(),
    (b) => b.detach(),
    (b) => b.document.clone().root,
    (b) => other.root.append(b),
    (b) => void b.dispose(),
    (b) => void b.document.dispose(),
  ];
  const kept: any[] = [];
  for await (const b of streamElements(`<a>${'<b>x</b>'.repeat(ways.length)}</a>`, 'b'))
    kept.push(ways[kept.length](b));
  expect(kept.map((b) => b?.toString())).toEqual([
    ...Array(4).fill('<b>x</b>'),
    undefined,
    undefined,
  ]);
  for (const b of kept) b?.document.dispose();
  expect(liveBytes()).toBe(before);
});

test.each(['<b></c><b/></a>', '<b><p:c/></b><b/></a>', '<b>'])(
  'throws at %s, after the elements before it',
  async (rest) => {
    const before = liveBytes();
    const seen = [];
    await expect(collect(`<a><b>1</b>${rest}`, 'b', {}, seen)).rejects.toThrow(XmlSyntaxError);
    expect([seen, liveBytes()]).toEqual([['<b>1</b>'], before]);
  },
);

test('reads entities and defaults, and tells what it could not read', async () => {
  const xml = '<!DOCTYPE a SYSTEM "a.dtd"><a>&two;<b>&gone;</b></a>';
  const resolver = slowResolver({
    'a.dtd': '<!ENTITY two SYSTEM "2.xml"><!ENTITY gone SYSTEM "gone.xml"><!ATTLIST b c CDATA "d">',
    '2.xml': '<b>1</b><b>2</b>',
  });
  const warnings: any[] = [];
  const seen: any[] = [];
  for await (const b of streamElements(xml, 'b', { resolver, onWarning: (w) => warnings.push(w) }))
    seen.push([b.toString(), b.document.diagnostics]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('gone.xml') }]);
  expect(seen).toEqual([
    ['<b c="d">1</b>', []],
    ['<b c="d">2</b>', []],
    ['<b c="d">&gone;</b>', warnings],
  ]);
});

test('limits each tree, and not their sum', async () => {
  const options = { limits: { treeBytes: 100_000 } };
  const xml = `<a>${'<b/>'.repeat(3000)}</a>`;
  expect(await collect(xml, 'b', options)).toHaveLength(3000);
  await expect(collect(xml, 'a', options)).rejects.toThrow(/limits.treeBytes/);
});

test('ends at an abort', async () => {
  const controller = new AbortController();
  const elements = streamElements('<a><b/><b/></a>', 'b', { signal: controller.signal });
  await elements.next();
  controller.abort();
  await expect(elements.next()).rejects.toMatchObject({ name: 'AbortError' });
});

test('any allocation may fail', async () => {
  const heap = acquireHeap();
  const before = liveBytes();
  const expected = await collect(WIKI, '{*}page');
  for (let nth = 1, left = 0; left === 0; nth++) {
    heap.c.memory_fail_allocation(nth);
    const outcome = await collect(WIKI, '{*}page').catch((error) => error);
    left = heap.c.memory_fail_allocation(0);
    expect(outcome).toEqual(left > 0 ? expected : expect.any(XmlLimitError));
    expect([heap.failure, liveBytes()]).toEqual([undefined, before]);
  }
});
