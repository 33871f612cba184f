import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { parse, validate, validateAsync } from '../../src/index.js';
import { loadSchema } from '../../src/node-entry.js';
import { projectPath } from '../support/fixtures.js';
import { compile, verdicts } from './support.js';

const fixtures = projectPath('test/relaxng/fixtures');

test.each(readdirSync(fixtures))('%s', async (name) => {
  const folder = join(fixtures, name);
  const schema = await loadSchema(join(folder, 'schema.rng'), { strict: true });
  const documents = readdirSync(folder).filter((file) => file.endsWith('.xml'));
  expect(documents.length).toBeGreaterThan(0);
  for (const file of documents)
    expect(verdicts(schema, readFileSync(join(folder, file))), file).toEqual([
      file.startsWith('valid'),
    ]);
});

test.each([
  ['xsd:int', ['<r> 1 </r>', '<r>1<!-- -->2<![CDATA[3]]></r>'], ['<r/>', '<r>1 2</r>']],
  ['empty', ['<r/>', '<r> </r>'], ['<r>x</r>', '<r><a/></r>']],
  ['string " "', ['<r> </r>'], ['<r/>', '<r>  </r>']],
  ['"a  b"', ['<r> a b\n</r>'], ['<r>ab</r>']],
  ['xsd:decimal "1.0"', ['<r>+01</r>'], ['<r>1.00000000000000000001</r>']],
  ['xsd:string { minLength = "1" }', ['<r> </r>'], ['<r/>']],
  ['xsd:token { pattern = "a.*" pattern = ".*z" }', ['<r>abz</r>'], ['<r>ab</r>', '<r>bz</r>']],
  ['xsd:int - ("1" | "2")', ['<r>3</r>', '<r>01</r>'], ['<r>1</r>', '<r> 2</r>']],
  ['list { xsd:int, "px"? }', ['<r>1</r>', '<r>1\npx </r>'], ['<r/>', '<r>1 px px</r>']],
  ['xsd:int | element a { empty }', ['<r>1</r>', '<r> <a/> </r>'], ['<r/>', '<r>1<a/></r>']],
  ['text, element a { empty }', ['<r>x<a/> </r>'], ['<r><a/>x</r>']],
  ['attribute a { empty }', ['<r a=""/>', '<r a=" "/>'], ['<r a="x"/>', '<r/>']],
  ['attribute a { text } | element a { empty }', ['<r a=""/>'], ['<r a=""><a/></r>', '<r/>']],
  ['attribute * - a { xsd:int }*', ['<r b="1" xml:c="2"/>'], ['<r a="1"/>', '<r b="x"/>']],
  [
    // Which pattern the first child matched is known only at its end.
    '(element a { "1" }, element b { empty }) | (element a { xsd:int }, element c { empty })',
    ['<r><a>1</a><b/></r>', '<r><a>1</a><c/></r>', '<r><a>2</a><c/></r>'],
    ['<r><a>2</a><b/></r>'],
  ],
  [
    '(attribute t { "n" }, xsd:int) | (attribute t { "d" }, xsd:date)',
    ['<r t="n">1</r>', '<r t="d">2024-02-29</r>'],
    ['<r t="d">1</r>'],
  ],
  ['element a { notAllowed }?', ['<r/>'], ['<r><a/></r>']],
])('element r { %s }', async (content, valid, invalid) => {
  const schema = compile(`element r { ${content} }`, {}, { strict: true });
  for (const text of [...valid, ...invalid]) {
    const report = validate(text, { schema });
    expect(report.valid, text).toBe(valid.includes(text));
    expect(parse(text).validate(schema).valid, text).toBe(report.valid);
    expect(await validateAsync(Readable.from([...text]), { schema }), text).toEqual(report);
  }
});

test('a QName is compared by its namespace, in the schema and in the document', () => {
  const schema = compile('namespace p = "urn:p" element r { xsd:QName "p:a" }');
  const documents = ['<r xmlns:q="urn:p">q:a</r>', '<r xmlns:p="urn:q">p:a</r>', '<r>p:a</r>'];
  expect(verdicts(schema, ...documents)).toEqual([true, false, false]);
});

test('one name may be an ID in one pattern and not in another', () => {
  const schema = compile(`element r {
    (element a { attribute id { xsd:ID } } | element * { attribute * { text }+ })*,
    element b { attribute id { xsd:ID } }*,
    attribute to { list { xsd:IDREF+ } | "none" }? }`);
  expect(schema.diagnostics).toEqual([]);
  const documents = ['<r to="x"><a id="x"/><a id="x"/></r>', '<r to="none"/>'];
  expect(verdicts(schema, ...documents)).toEqual([true, true]);
  expect(verdicts(schema, '<r to="x y"><a id="x"/></r>', '<r to="x"><c id="x"/></r>')).toEqual([
    false,
    false,
  ]);
});

test('an xml:id answers references whatever its type, and DTD compatibility has its ID types', () => {
  const schema = compile(`datatypes d = "http://relaxng.org/ns/compatibility/datatypes/1.0"
    element r { attribute xml:id { text }, attribute to { d:IDREFS } }`);
  expect(verdicts(schema, '<r xml:id="a" to="a a"/>', '<r xml:id="a" to="a b"/>')).toEqual([
    true,
    false,
  ]);
});
