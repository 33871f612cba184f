// Random tag soup must give the tree and the errors that it gives in the bindings.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALL_APIS } from './kin.js';
import { encoded, label, outline, soup } from './pages.js';

const SWITCHES = [{}, { recover: true }, { noblanks: true }, { implied: false, doctype: false }];
const switches = fc.constantFrom(...SWITCHES);

describe.each(ALL_APIS)('$name', ({ ours, native }) => {
  const expectSame = (page, options) => {
    const read = (lib) => outline(() => lib.parseHtml(page, options));
    expect(read(ours)).toEqual(read(native));
  };

  test('tag soup', () => {
    fc.assert(fc.property(soup, switches, expectSame), { seed: 20, numRuns: 4000 });
  });

  test('encodings', () => {
    const options = fc
      .tuple(
        switches,
        fc.oneof(
          fc.constant({}),
          fc.constant({}),
          fc.constant({ ignore_enc: true }),
          fc.record({ encoding: label }),
        ),
      )
      .map(([some, more]) => ({ ...some, ...more }));
    fc.assert(fc.property(encoded, options, expectSame), { seed: 20, numRuns: 4000 });
  });

  test('every byte of ISO 8859', () => {
    for (let part = 1; part <= 16; part++)
      for (let byte = 0x80; byte <= 0xff; byte++)
        expectSame(Buffer.of(0x61, byte, 0x62), { encoding: `ISO-8859-${part}` });
  });
});
