import { join } from 'node:path';
import { expect, test } from 'vitest';
import { memoryResolver, RelaxNg, validate } from '../../src/index.js';
import { loadSchema } from '../../src/node-entry.js';
import { readSchemaFiles } from '../../src/relaxng/index.js';
import { runCompiler } from '../../src/schema/compilation.js';
import { folderWith } from '../support/fixtures.js';
import { rng } from '../support/schemas.js';
import { compile, faultOf, verdicts } from './support.js';

test.each([
  'element a { "x y" }',
  '# A comment\r\n## Documentation\rstart = \\element \\element = element a { "x" ~ \' y\' }',
  'element \\x{61} { string """x\\xx{20}y""" }',
  'namespace n = "urn:n" [ n:a = "1" n:b [ c = "2" "t" d [] ] ] element a { "x y" >> n:c [] }',
  'namespace n = "urn:n" n:title [ "t" ] div { start |= (a) } a &= element (a | b) { list { "x", "y" } }',
  'grammar { start = grammar { start = parent a } a = element a { xsd:token - "z" } }',
])('%j', (text) => {
  expect(verdicts(compile(text, {}, { strict: true }), '<a>x y</a>', '<a>z</a>')).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['element a {\n  text', 2, 7, 'the "}" for the "{" on line 1'],
  ['element a {\n  b, c | d }', 2, 8, 'without parentheses'],
  ['element a { text text }', 1, 18, 'an operator'],
  ['element 𝒶\\x{61} { "x }', 1, 19, 'not closed'],
  ['element p:a { text }', 1, 9, 'prefix "p"'],
  ['start = list\nlist = text', 2, 1, '"\\list"'],
  ['element a { "\\x{0}" }', 1, 14, 'escape'],
  ['element a { xsd:int - "1" | text }', 1, 27, 'without parentheses'],
  ['namespace a = "x"\nnamespace a = "y" start = a', 2, 1, 'twice'],
  ['[ a = "b" ] element a { text }', 1, 3, 'needs a namespace'],
  ['start = element a {\n  titel }\ntitle = text', 2, 3, 'Did you mean "title"?'],
  ['element a {\n  xsd:int { length = "1" } }', 2, 13, 'does not apply'],
  ['element a {\n  list { text } }', 2, 10, 'in a list'],
])('%j has a fault at %i:%i', (text, line, column, words) => {
  const fault = { url: 'main', line, column, message: expect.stringContaining(words) };
  expect(faultOf(text)).toMatchObject(fault);
});

test('it is read as UTF-8, or as UTF-16 with a byte-order mark', () => {
  const text = '\uFEFFelement é { empty }';
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(text, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
  ])
    expect(verdicts(RelaxNg.compile(bytes), '<é/>', '<e/>')).toEqual([true, false]);
});

test('the two syntaxes include each other', () => {
  const files = { xml: rng('<include href="inner"/>'), inner: 'start = element a { v } v = empty' };
  const schema = compile('include "xml" { v = xsd:int }', files);
  expect(verdicts(schema, '<a>1</a>', '<a/>')).toEqual([true, false]);
});

test('"inherit" gives a namespace to the file, and not to the body of the include', () => {
  const files = { base: 'start = element a { v } v = empty' };
  const schema = compile(
    'namespace n = "urn:n" include "base" inherit = n { v = element b { empty } }',
    files,
  );
  const documents = ['<n:a xmlns:n="urn:n"><b/></n:a>', '<a xmlns="urn:n"><b/></a>'];
  expect(verdicts(schema, ...documents)).toEqual([true, false]);
});

test('a name among the exceptions of a namespace is not in that namespace', () => {
  const schema = compile('namespace p = "urn:p" element p:* - (a | p:b) { empty }');
  expect(verdicts(schema, '<a xmlns="urn:p"/>', '<b xmlns="urn:p"/>')).toEqual([true, false]);
});

test('loadSchema and xml-model tell it by its content', async () => {
  const files = { grammar: '# Numbers\nelement n { xsd:int }' };
  expect((await loadSchema(join(folderWith(files), 'grammar'))).type).toBe('relaxng');
  const model = '<?xml-model href="grammar" type="application/relax-ng-compact-syntax"?>';
  const options = { schemaHints: true, resolver: memoryResolver(files) };
  expect(['1', 'x'].map((n) => validate(`${model}<n>${n}</n>`, options).valid)).toEqual([
    true,
    false,
  ]);
});

test('annotations are kept, through includes, with their lines', () => {
  const resolver = memoryResolver({
    part: 'namespace s = "urn:s"\n[ s:rule [ id = "1" "a" "b" ] ] a = text',
  });
  const file = { url: 'main', content: 'include "part" include "part"' };
  const { compiled } = runCompiler({ resolver }, (compilation) =>
    readSchemaFiles(file, compilation),
  );
  expect(compiled.map(({ url }) => url)).toEqual(['main', 'part']);
  const rule = compiled[1].children.at(-1)!;
  expect([rule.name.namespace, rule.line, rule.attribute('id'), rule.text]).toEqual([
    'urn:s',
    2,
    '1',
    'ab',
  ]);
});
