import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installed, runNode, standIn } from '../project.js';

const FILES = {
  'required.cjs': `
    const expat = require('node-expat');
    expat.createParser((name) => console.log(name, require('node-expat/lib/node-expat') === expat)).write('<a/>');`,
  'imported.mjs': `
    import expat, { Parser } from 'node-expat';
    new Parser().on('text', (text) => console.log(text, expat.Parser === Parser)).write('<a>é</a>');`,
};

test('the stand-in is self-contained, and loads by require and import', () => {
  const folder = installed({ dependencies: { 'node-expat': standIn('node-expat') } }, FILES);
  const listing = (path) => readdirSync(join(folder, 'node_modules', path));
  expect(listing('.').filter((name) => !name.startsWith('.'))).toEqual(['node-expat']);
  expect(listing('node-expat/xmlwrap').filter((name) => name.endsWith('.wasm'))).toEqual([
    'xmlwrap.wasm',
  ]);
  expect(runNode(folder, 'required.cjs')).toBe('a true');
  expect(runNode(folder, 'imported.mjs')).toBe('é true');
});
