import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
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

test('any soup of tags is parsed, saved, and freed whole', () => {
  const names = ['html', 'head', 'body', 'p', 'b', 'br', 'table', 'td', 'script', 'title', 'meta'];
  const pieces = [
    ...names.flatMap((name) => [`<${name}>`, `</${name}>`, `<${name} `]),
    ...['<!--', '-->', '<!DOCTYPE a>', '<?', '<', '>', '/>', '=', '"', '&', ' ', 'é', '\0', '\x01'],
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' });
  const property = fc.property(soup, fc.boolean(), (chosen, fragment) => {
    const before = memoryUsage().liveBytes;
    const doc = parseHtml(chosen.join(''), { fragment });
    expect(doc.root.name).toBe(fragment ? 'body' : 'html');
    try {
      doc.toString({ indent: 1 });
    } catch (error) {
      // Input that ends within "<!--<script>" leaves a script that no end tag can close.
      expect(String(error)).toContain('where the script ends');
    }
    doc.dispose();
    expect(memoryUsage().liveBytes).toBe(before);
  });
  fc.assert(property, { seed: 7, numRuns: 3000 });
});
