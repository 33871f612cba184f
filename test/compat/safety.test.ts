// Any call with any arguments, on the build that poisons freed memory.
import fc from 'fast-check';
import { beforeAll, expect, test, vi } from 'vitest';
import * as libxmljs from '../../src/compat/libxmljs/index.js';
import * as libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { dropInPool } from '../../src/engine/compat/pool.js';
import { useDebugBuild } from '../support/fixtures.js';
import { CATALOG, PAGE, SCHEMATRON, WITH_DTD, XSD } from './samples.js';
import { steps } from './sequences.js';

beforeAll(async () => {
  await useDebugBuild();
  // libxmljs prints a line when `attr` is given a string.
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
});

const METHODS = (
  'addChild addChild addNextSibling addPrevSibling replace remove clone text name attr setAttribute value cdata node ' +
  'namespace defineNamespace namespaces childNodes attrs parent prevSibling nextSibling path line find root setDtd ' +
  'toString validate schematronValidate'
).split(' ');
const VALUES = [
  'a',
  'p:b',
  'p',
  '',
  '<&>',
  '//node() | //@*',
  '..//namespace::*',
  'id("k")',
  null,
  false,
  { type: 'html' },
  { type: 'xhtml' },
];

test.each([
  ['libxmljs2', libxmljs2],
  ['libxmljs', libxmljs],
])('no sequence of calls of %s touches freed memory', (_, lib) => {
  const schemas = { validate: lib.parseXml(XSD), schematronValidate: lib.parseXml(SCHEMATRON) };
  const heap = dropInPool.current!;
  const property = fc.property(steps, (sequence) => {
    const docs = [lib.parseXml(CATALOG), lib.parseXml(WITH_DTD), lib.parseHtml(PAGE)];
    const dtd = docs[1].root().prevSibling();
    const objects = [
      ...docs,
      dtd,
      ...dtd.childNodes(),
      ...docs.flatMap((doc) => doc.find('. | * | */@* | text()')),
    ];
    for (const [call, x, y, z] of sequence) {
      const method = METHODS[call % METHODS.length];
      const takesNode = /^add|replace|root/.test(method) || z % 7 === 0;
      const first =
        schemas[method] ?? (takesNode ? objects[y % objects.length] : VALUES[y % VALUES.length]);
      const able = objects.filter((object) => object[method]);
      try {
        const result = able[x % able.length]?.[method](
          ...[first, VALUES[z % 5]].slice(0, takesNode ? 1 : z % 3),
        );
        objects.push(
          ...[result]
            .flat()
            .filter((item) => item?.type || item?.href)
            .slice(0, 5),
        );
      } catch (error) {
        expect(heap.failure, String(error)).toBeUndefined();
      }
    }
    // Poison is not UTF-8.
    for (const object of objects)
      expect(object.href?.() ?? object.toString() ?? '').not.toContain('\ufffd');
  });
  fc.assert(property, { seed: 11, numRuns: 300, endOnFailure: true });
  expect(heap.failure).toBeUndefined();
});
