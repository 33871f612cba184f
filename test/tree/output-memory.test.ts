import { afterAll, beforeAll, expect, test } from 'vitest';
import { acquireHeap } from '../../src/engine/heaps.js';
import { memoryUsage, parse, parseHtml, XmlLimitError } from '../../src/index.js';
import { useDebugBuild, useReleaseBuild } from '../support/fixtures.js';

beforeAll(useDebugBuild);
afterAll(useReleaseBuild);

const XML = `<!DOCTYPE a [<!ELEMENT b ANY>]><a xmlns:p="urn:p" xml:base="x/" xml:lang="en">
<b xml:base="y" xml:space="default"><p:c p:d="é">${'long '.repeat(30_000)}</p:c></b></a>`;
const HTML = '<!DOCTYPE html><!--c--><title>T</title><p a b=c>x<script>y</script></b></html>z';

function savedHtml(fragment) {
  const doc = parseHtml(HTML, { fragment, url: 'a.html' });
  try {
    return doc.toString({ declaration: true });
  } finally {
    doc.dispose();
  }
}

test.each<[string, (node: any) => unknown]>([
  ['toString', (node) => node.toString({ indent: 2 })],
  ['toBytes', (node) => node.toBytes({ encoding: 'US-ASCII' })],
  ['canonical 1.1', (node) => node.canonicalize({ mode: '1.1' })],
  ['exclusive', (node) => node.canonicalize({ mode: 'exclusive', inclusivePrefixes: ['p'] })],
  ['an HTML document', () => savedHtml(false)],
  ['an HTML fragment', () => savedHtml(true)],
])('%s survives the failure of each allocation, and leaks nothing', (_, work) => {
  const doc = parse(XML);
  const node = doc.root.find('b');
  const expected = work(node);
  const heap = acquireHeap();
  const before = memoryUsage().liveBytes;
  for (let nth = 1; ; nth++) {
    heap.c.memory_fail_allocation(nth);
    let result;
    try {
      result = work(node);
    } catch (error) {
      result = error;
    }
    const hasFailed = heap.c.memory_fail_allocation(0) === 0;
    expect(heap.failure).toBeUndefined();
    expect(memoryUsage().liveBytes, `allocation ${nth}`).toBe(before);
    if (hasFailed) {
      expect(result).toBeInstanceOf(XmlLimitError);
      continue;
    }
    expect(result).toEqual(expected);
    expect(nth).toBeGreaterThan(3);
    break;
  }
  doc.dispose();
});
