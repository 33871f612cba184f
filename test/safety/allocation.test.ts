import { afterAll, beforeAll, expect, test } from 'vitest';
import { times } from '../../scripts/bench/safety/bombs.js';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { Dtd, memoryResolver, memoryUsage, parse, validate } from '../../src/index.js';
import { readCatalog } from '../../src/resolve/catalog-file.js';
import { useDebugBuild, useReleaseBuild } from '../support/fixtures.js';

beforeAll(useDebugBuild);
afterAll(useReleaseBuild);

const choices = times(40, (i) => `|v${i}`);
const DTD = `<!ENTITY % module SYSTEM "module.ent">%module;
<![INCLUDE[<!ELEMENT a ((b|c|d|e|f|p:g)+,b?)>]]><!ELEMENT b (#PCDATA|c|d)*>
${['c', 'd', 'e', 'f', 'p:g'].map((name) => `<!ELEMENT ${name} EMPTY>`).join('')}
<!ATTLIST a xmlns:p CDATA #FIXED "urn:p" kind (v${choices}) "v39" xml:lang NMTOKEN #IMPLIED>
<!ATTLIST b id ID #REQUIRED to IDREFS #IMPLIED picture ENTITY #IMPLIED note CDATA "&word;">`;
const resolver = memoryResolver({
  'a.dtd': DTD,
  'module.ent': `<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>
<!ENTITY word "w&#233;"><!ENTITY part SYSTEM "part.xml">`,
  'part.xml': '<b id="two">&word;<c/></b>',
  'sub/one.xml': '<!DOCTYPE a SYSTEM "../a.dtd"><a><b id="x" picture="logo">one</b><c/></a>',
  'one.txt': 'text',
});
const body = (to) =>
  `<a><b id="one" to="${to}" picture="logo" note="&word;">x<![CDATA[y]]></b>&part;<c/><d/><e/><f/><p:g/><!--c--><?p d?></a>`;
const book = (to) => `<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY own "o">]>${body(to)}`;
const INCLUDES = `<!DOCTYPE r []><r xmlns:i="http://www.w3.org/2001/XInclude"><s xml:id="s"><i:include href="one.txt" parse="text"/></s>
<i:include href="sub/one.xml"/><i:include href="sub/one.xml" xpointer="x"/><i:include xpointer="xpointer(//s)"/>
<i:include href="none"><i:fallback><i:include xpointer="element(s)"/></i:fallback></i:include></r>`;
const CATALOG = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><group xml:base="g/">
<public publicId="-//A//EN" uri="a.dtd"/></group><nextCatalog catalog="next.xml"/></catalog>`;

function using(resource, use) {
  try {
    return use(resource);
  } finally {
    resource.dispose();
  }
}

const saved = (text, options) => () =>
  using(parse(text, { resolver, url: 'a.xml', ...options }), String);

test.each<[string, () => any]>([
  ['parse', saved(book('two'), {})],
  ['parse, keeping references', saved(book('two'), { keepEntityReferences: true })],
  ['XInclude', saved(INCLUDES, { xinclude: true })],
  ['a valid document', () => validate(book('two one'), { resolver })],
  ['an invalid document', () => validate(book('three'), { resolver })],
  ['an invalid tree', () => using(parse(book('three'), { resolver }), (doc) => doc.validate())],
  [
    'a compiled DTD',
    () =>
      using(Dtd.compile(DTD, { resolver }), (schema) =>
        validate(book('three'), { resolver, schema }),
      ),
  ],
  [
    'queries by the outline, and additions',
    () =>
      using(parse(`<r>${'<a>\n          <b/>'.repeat(40)}${'</a>'.repeat(40)}</r>`), (doc) => {
        const counts = ['//a[1]/b', '//b/..', '//a | //b'].map((path) => doc.select(path).length);
        for (const text of ['é', 'é'.repeat(600)])
          doc.root.appendElement('c', text).attributes.set('d', text);
        return [counts, String(doc)];
      }),
  ],
  ['a catalog', () => readCatalog(CATALOG, '/catalog.xml')],
])('%s: when any allocation fails, the error says so and nothing leaks', (_, work) => {
  const expected = work();
  const heap = acquireHeap();
  const before = memoryUsage().liveBytes;
  for (let nth = 1; ; nth++) {
    heap.c.memory_fail_allocation(nth);
    let result;
    try {
      result = work();
    } catch (error) {
      result = error;
    }
    const where = `allocation ${nth}`;
    expect(heap.failure, where).toBeUndefined();
    const hasFailed = heap.c.memory_fail_allocation(0) === 0;
    expect(memoryUsage().liveBytes, where).toBe(before);
    if (!hasFailed) {
      expect([result, nth > 10]).toEqual([expected, true]);
      return;
    }
    expect(result.valid, where).not.toBe(true);
    expect(result.message ?? JSON.stringify(result), where).toContain('Out of memory');
  }
});
