// Random tag soup must give the tree and the errors that it gives in the bindings.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadBinding } from '../../scripts/peers/peers.js';
import * as libxmljs from '../../src/compat/libxmljs/index.js';
import { KIN } from './kin.js';
import { outline, soup } from './pages.js';

const SWITCHES = [{}, { recover: true }, { noblanks: true }, { implied: false, doctype: false }];
const ONE = {
  name: 'libxmljs',
  isOld: false,
  ours: libxmljs,
  native: await loadBinding('libxmljs'),
};

test.each([...KIN, ONE])('$name', ({ isOld, ours, native }) => {
  // libxmljs 0.19 also ends tags and comments at a control character.
  const pages = isOld ? soup.filter((page) => !/[^\P{Cc}\t\n\r]/u.test(page)) : soup;
  const property = fc.property(pages, fc.constantFrom(...SWITCHES), (page, switches) => {
    const read = (lib) => outline(lib.parseHtml(page, { ...switches, encoding: 'UTF-8' }));
    expect(read(ours)).toEqual(read(native));
  });
  fc.assert(property, { seed: 20, numRuns: 4000 });
});
