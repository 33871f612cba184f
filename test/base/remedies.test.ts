import { gzipSync } from 'node:zlib';
import { afterEach, expect, test } from 'vitest';
import { speakTo } from '../../src/base/remedies.js';
import { Dtd, RelaxNg, validate } from '../../src/index.js';
import { fileResolver } from '../../src/node-entry.js';

const naming = (dtd, root = '<a/>') => `<!DOCTYPE a SYSTEM "${dtd}">${root}`;
const BOMB = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(1000)}">]><a>${'&e;'.repeat(1000)}</a>`;
const CONFINED = { resolver: fileResolver({ roots: [], systemCatalogs: false }) };

const including = (href) => `<include xmlns="http://www.w3.org/2001/XInclude" href="${href}"/>`;
const ENDLESS = {
  xinclude: true,
  resolver: ({ url }) => including(`${url}x`),
  limits: { xincludeDepth: Infinity },
};

const CASES: [string, string | Uint8Array, object][] = [
  [
    '--max-errors raises it',
    '<!DOCTYPE a [<!ELEMENT a ANY>]><a><b/><c/></a>',
    { limits: { diagnostics: 1 } },
  ],
  ['--limit depth=N raises it', '<a><a><a/></a></a>', { limits: { depth: 1 } }],
  ['--limit entityAmplification=N the allowance', BOMB, { limits: { entityBytes: 10 } }],
  ['whatever --limit xincludeDepth=N allows', including('x'), ENDLESS],
  ['the folders that --root allows', naming('a.dtd'), CONFINED],
  ['or pass it as --encoding', Buffer.from('<a>\xe9</a>', 'latin1'), {}],
  ['is wrong, --encoding overrides it', Buffer.from('<?xml version="1.0" encoding="x"?><a/>'), {}],
  ['without its declaration', naming('a.dtd', '<a b="&e;"/>'), {}],
  ['"a.dtd": there is no such file', naming('a.dtd'), {}],
  ['never uses the network', naming('https://example.invalid/a.dtd'), {}],
  ['The input is gzipped', gzipSync('<a/>'), {}],
  ['give one with --schema', '<a/>', { schemaHints: true }],
];

const LIBRARY_WORDS = /the option|resolver|limits\.|parseFile/i;

function said(audience, source, options) {
  speakTo(audience);
  const { diagnostics } = validate(source, { resolver: () => undefined, ...options });
  return diagnostics.map(({ message }) => message).join('\n');
}

afterEach(() => speakTo('program'));

test.each(CASES)('the command says %s, and the page names no option', (wanted, source, options) => {
  expect(said('program', source, options)).toMatch(LIBRARY_WORDS);
  expect(said('command', source, options)).toContain(wanted);
  expect(said('command', source, options)).not.toMatch(LIBRARY_WORDS);
  expect(said('page', source, options)).not.toMatch(LIBRARY_WORDS);
  expect(said('page', source, options)).not.toContain('--');
});

test("a document's own words are quoted as they are", () => {
  const schema = Dtd.compile('<!ELEMENT a EMPTY><!ATTLIST a b (c) #IMPLIED>');
  const words = 'the option roots of fileResolver';
  expect(said('command', `<a b="${words}"/>`, { schema })).toContain(`"${words}"`);
});

test.each([
  ['program', ', whatever the option limits.depth allows'],
  ['command', ', whatever --limit depth=N allows'],
  ['page', ''],
] as const)('patterns that overflow the stack are explained to the %s', (audience, remedy) => {
  const nested = `${'<optional>'.repeat(50_000)}<empty/>${'</optional>'.repeat(50_000)}`;
  const schema = `<element name="a" xmlns="http://relaxng.org/ns/structure/1.0">${nested}</element>`;
  speakTo(audience);
  expect(() => RelaxNg.compile(schema, { limits: { depth: Infinity } })).toThrow(
    new RegExp(`than the stack can hold${remedy}$`),
  );
});
