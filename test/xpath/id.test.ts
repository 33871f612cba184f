import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import * as libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { Dtd, memoryUsage, parse } from '../../src/index.js';
import { useDebugBuild } from '../support/fixtures.js';

beforeAll(useDebugBuild);

const DTD = '<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED>]>';
const VALUES = ['v', 'w', 'x', 'y', 'z'];

test('id() ignores spaces around an ID, and counts positions in the document', () => {
  using doc = parse('<r><a xml:id=" x ">1</a><a xml:id="y">2</a></r>');
  const strings = ['id(" y")', 'id("x")', 'id("y x")[1]'].map((each) => `string(${each})`);
  expect(strings.map((each) => doc.evaluate(each))).toEqual(['2', '1', '1']);
});

test('id() goes by the DTD that the document has now', () => {
  using doc = parse('<!DOCTYPE r><r key="x"/>');
  using dtd = Dtd.compile('<!ATTLIST r key ID #IMPLIED>');
  const counts = [doc.select('id("x")').length];
  doc.attachDtd(dtd);
  counts.push(doc.select('id("x")').length);
  doc.doctype = undefined;
  expect([...counts, doc.select('id("x")').length]).toEqual([0, 1, 0]);
});

/** Each takes two elements, attached or not, and a value. */
const EDITS = [
  (a, _, value) => a.attributes.set('key', value),
  (a, _, value) => a.attributes.set('xml:id', value),
  (a, _, value) => a.attributes.set('other', value),
  (a) => a.attributes.delete('key'),
  (a) => a.attributes.clear(),
  (a) => (a.name = a.name === 'a' ? 'b' : 'a'),
  (a, b) => b.prepend(a.clone()),
  (a, b) => [...a.descendants(), a].includes(b) || a === a.document.root || b.append(a),
  (a) => a === a.document.root || a.detach(),
  (a) => a === a.document.root || a.dispose(),
  (a) => a.sort('a', 'key'),
  (a) => a.sort(() => -1),
  (a) => (a.text = ''),
];

test('after any edits, id() finds what a search of the tree finds', () => {
  const step = fc.tuple(fc.constantFrom(...EDITS), fc.nat(), fc.nat(), fc.constantFrom(...VALUES));
  const before = memoryUsage().liveBytes;
  const property = fc.property(fc.array(step, { minLength: 25, maxLength: 25 }), (steps) => {
    using doc = parse(`${DTD}<r><a key="x"><b key="y"/></a><a key="x"/><b xml:id="z"/><a/></r>`);
    const known = new Set<any>();
    for (const [edit, i, j, value] of steps) {
      for (const element of doc.descendants()) known.add(element);
      const live = [...known].filter((element) => !element.isDisposed);
      edit(live[i % live.length], live[j % live.length], value);
      const from = j % 5 === 0 ? live.findLast((element) => !element.isDisposed) : doc;
      for (const id of i % 3 === 0 ? [value] : VALUES) {
        const options = { variables: { id } };
        const search = '//*[@xml:id = $id or self::a/@key = $id]';
        expect(from.selectOne('id($id)', options) === from.selectOne(search, options)).toBe(true);
      }
    }
  });
  fc.assert(property, { seed: 18, numRuns: 30 });
  expect(memoryUsage().liveBytes).toBe(before);
});

test('id() follows the edits of the libxmljs APIs', () => {
  const doc: any = libxmljs2.parseXml(`${DTD}<r><a key="x"/><b/></r>`);
  const found = () => VALUES.filter((id) => doc.get(`id("${id}")`));
  const [a, b] = doc.root().childNodes();
  const seen = [found()];
  for (const edit of [
    () => a.attr('key', 'y'),
    () => b.attr('xml:id', 'z'),
    () => a.remove(),
    () => b.addChild(a),
    () => b.node('a').attr('key', 'v'),
    () => a.name('c'),
  ]) {
    edit();
    seen.push(found());
  }
  expect(seen.map((ids) => ids.join(''))).toEqual(['x', 'y', 'yz', 'z', 'yz', 'vyz', 'vz']);
});
