// Each rewording meets the library's real message here, so that neither changes without the other.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { reword } from '../../src/cli/wording.js';
import { validate } from '../../src/index.js';
import { fileResolver } from '../../src/node-entry.js';

const naming = (dtd, root = '<a/>') => `<!DOCTYPE a SYSTEM "${dtd}">${root}`;
const BOMB = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(1000)}">]><a>${'&e;'.repeat(1000)}</a>`;
const CONFINED = { resolver: fileResolver({ roots: [], systemCatalogs: false }) };

test.each<[string, string | Uint8Array, object]>([
  [
    '--max-errors raises it',
    '<!DOCTYPE a [<!ELEMENT a ANY>]><a><b/><c/></a>',
    { limits: { diagnostics: 1 } },
  ],
  ['--limit depth=N raises it', '<a><a><a/></a></a>', { limits: { depth: 1 } }],
  ['--limit entityAmplification=N the allowance', BOMB, { limits: { entityBytes: 10 } }],
  ['the folders that --root allows', naming('a.dtd'), CONFINED],
  ['or pass it as --encoding', Buffer.from('<a>\xe9</a>', 'latin1'), {}],
  ['is wrong, --encoding overrides it', Buffer.from('<?xml version="1.0" encoding="x"?><a/>'), {}],
  ['without its declaration', naming('a.dtd', '<a b="&e;"/>'), {}],
  ['"a.dtd": there is no such file', naming('a.dtd'), {}],
  ['never uses the network', naming('https://example.invalid/a.dtd'), {}],
  ['The file is gzipped', gzipSync('<a/>'), {}],
])('the command says %s', (wanted, source, options) => {
  const { diagnostics } = validate(source, { resolver: () => undefined, ...options });
  const text = diagnostics.map(reword).join('\n');
  expect(text).toContain(wanted);
  expect(text).not.toMatch(/the option|resolver|limits\.|parseFile/i);
});
