import fc from 'fast-check';
import { test } from 'vitest';
import { loadBinding } from '../../scripts/peers/peers.js';
import * as libxmljs from '../../src/compat/libxmljs/index.js';
import * as old from '../../src/compat/libxmljs-0.19/index.js';
import * as libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { expectSame } from './comparison.js';
import { LIBXMLJS, LIBXMLJS2, LIBXMLJS_0_19, play, steps } from './sequences.js';

const RUNS = { seed: 7, numRuns: 300, endOnFailure: true };

test.each([
  ['libxmljs2', libxmljs2, LIBXMLJS2],
  ['libxmljs-0.19', old, LIBXMLJS_0_19],
  ['libxmljs', libxmljs, LIBXMLJS],
] as const)('random edits give what they give in %s', async (name, ours, dialect) => {
  const native = await loadBinding(name);
  fc.assert(
    fc.property(steps, (sequence) => expectSame(ours, native, play(sequence, dialect))),
    RUNS,
  );
});

test('random calls of a TextWriter give what they give in libxmljs2', async () => {
  const native = await loadBinding('libxmljs2');
  const name = fc.tuple(
    fc.constantFrom(undefined, 'p', 'q'),
    fc.constantFrom('a', 'é'),
    fc.constantFrom(undefined, 'urn:1', 'urn:2&'),
  );
  const plain =
    'endElement endAttribute startCdata endCdata startComment endComment toString clear outputMemory endDocument';
  const call = fc.oneof(
    fc.tuple(fc.constant('startElementNS'), name),
    fc.tuple(fc.constant('startAttributeNS'), name),
    fc.tuple(fc.constant('writeString'), fc.tuple(fc.constantFrom('t', '<&>"\'\r\n\t', 'é😀'))),
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom(...plain.split(' ')), fc.constant([])) },
  );
  const start = fc.tuple(
    fc.constantFrom(undefined, '1.1'),
    fc.constantFrom(undefined, 'utf8', 'ascii', 'HTML'),
    fc.constantFrom(undefined, true, 'no', 0),
  );
  const property = fc.property(
    start,
    fc.array(call, { maxLength: 30, size: 'max' }),
    (first, calls) =>
      expectSame(libxmljs2, native, (lib, see) => {
        const writer = new lib.TextWriter();
        see(() => writer.startDocument(...first));
        // After a call that is out of place, libxml2's writer has lost or misplaced its namespaces.
        const hasNamespaces = calls.some(([, given]) => given[2]);
        for (const [method, given] of calls)
          if (see(() => [writer[method](...given)], method) === undefined && hasNamespaces) break;
        see(() => writer.toString());
      }),
  );
  fc.assert(property, { ...RUNS, numRuns: 2000 });
});
