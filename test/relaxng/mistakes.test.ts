// One mistake gives one error, with the code that libxml2 has for its kind.
import { expect, test } from 'vitest';
import { validate } from '../../src/index.js';
import { compile } from './support.js';

const A = 'element a { attribute n { xsd:int }?, empty }';
const EITHER =
  '(attribute t { "n" }, attribute n { text }) | (attribute t { "d" }, attribute d { text })';

test.each([
  ['empty', '<x/>', 13, '"r"'],
  ['empty', '<r xmlns="urn:x"/>', 19, 'no namespace'],
  [A, '<r/>', 22, 'needs "a"'],
  [A, '<r><a/><a/></r>', 38, '"a"'],
  [A, '<r>text<a/></r>', 39, 'Text'],
  [`${A}, element list { ${A} }`, '<r><a/><lsit><a/></lsit></r>', 38, 'Did you mean "list"?'],
  [`${A}?`, '<r><other x="1">text<a/></other></r>', 38, '"other"'],
  [A, '<r><a n="x"/></r>', 3, 'an integer'],
  ['attribute name { text }', '<r/>', 24, '"name"'],
  [`attribute file { text } | ${A}`, '<r/>', 24, 'the attribute "file"'],
  ['attribute name { text }', '<r nmae=""/>', 27, 'Did you mean "name"?'],
  ['attribute a { text } | attribute b { text }', '<r a="" b=""/>', 27, 'together with "a"'],
  [EITHER, '<r t="n" d=""/>', 27, 'when "t" is "n"'],
  ['xsd:int', '<r><a/></r>', 28, 'only text'],
  ['xsd:int', '<r/>', 3, 'an integer'],
  ['xsd:int { maxInclusive = "5" }', '<r>6</r>', 31, '5'],
  ['xsd:int - "1"', '<r>1</r>', 31, 'other than "1"'],
  ['"high" | "low"', '<r>hihg</r>', 32, 'Did you mean "high"?'],
  ['list { xsd:int, "px" }', '<r>1 pt</r>', 32, 'item 2 is "px"'],
  ['list { xsd:int, "px" }', '<r>1</r>', 33, 'at least 2 items'],
  ['list { xsd:int }', '<r>1 2</r>', 8, 'after 1 item'],
  ['element a { notAllowed }?', '<r><a/></r>', 38, '"a"'],
  ['element a { attribute i { xsd:ID } }*', '<r><a i="x"/><a i="x"/></r>', 4, 'used already'],
  ['attribute to { xsd:IDREF }', '<r to="x"/>', 536, '"x"'],
])('element r { %s } on %s', (content, text, code, words) => {
  const schema = compile(`element r { ${content} }`);
  expect(validate(text, { schema }).diagnostics).toMatchObject([
    { code, message: expect.stringContaining(words) },
  ]);
});

test('an element that is out of place is still judged by its own pattern', () => {
  const schema = compile(`element r { element p { ${A} }? }`);
  const { diagnostics } = validate('<r>\n<unknown>\n<a n="x"/></unknown></r>', { schema });
  expect(diagnostics).toMatchObject([
    { line: 2, expected: ['p'] },
    { line: 3, code: 3 },
  ]);
});
