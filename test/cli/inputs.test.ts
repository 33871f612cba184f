import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { expandInputs } from '../../src/cli/inputs.js';
import { folderWith } from '../support/fixtures.js';

const NAMES = [
  'files (old)/a.xml',
  'files (old)/b.xml',
  'files old/c.xml',
  'a (1).xml',
  ':)/d.xml',
];

test.each([
  ['files (old)/*.xml', ['files (old)/a.xml', 'files (old)/b.xml']],
  ['* (old)/a.xml', ['files (old)/a.xml']],
  ['**/*(1).xml', ['a (1).xml']],
  [':)/*.xml', [':)/d.xml']],
  ['files (old)/{a,z}.xml', ['files (old)/a.xml']],
  ['files (old)/!(a).xm?', ['files (old)/b.xml']],
  ['*/@(a|c).xml', ['files (old)/a.xml', 'files old/c.xml']],
])('the glob %s', async (pattern, expected) => {
  const folder = folderWith(Object.fromEntries(NAMES.map((name) => [name, '<a/>'])));
  for (const start of [folder, relative('.', folder)]) {
    const inputs = await expandInputs([join(start, pattern)], []);
    expect(inputs).toEqual(expected.map((name) => ({ file: join(start, name), size: 4 })));
  }
});
