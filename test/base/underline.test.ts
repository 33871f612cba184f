import { expect, test } from 'vitest';
import { findExcerpts } from '../../src/cli/excerpt.js';
import { RelaxNg, validate } from '../../src/index.js';

const schema = RelaxNg.compile(
  'element r { element n { attribute a { xsd:int }?, attribute b { text }?, xsd:int }* }',
);

test.each([
  ['<r><nn b=">">1</nn></r>', '1: nn'],
  ['<r><n b=" c=\'1\'" c="1">1</n></r>', '1: c'],
  ['<r><n b="😀"\r\n  a = \'one\'\r\n>1</n></r>', '2: one'],
  ['<r><n a="">1</n></r>', '1: ""'],
  ['<r><n>\n  one two\n</n></r>', '2: one two'],
  ['<r><n/></r>', '1: n'],
  ['<r><n>1</n> stray <n>2</n></r>', '1: stray'],
  ['<r><n>\n1</n><!-- c --> stray\n</r>', '2: stray'],
  [`<r><n a="x" b="${'y'.repeat(500)}">1</n></r>`, '1: x'],
  ['<r><n>1</m></r>', '1: m'],
  ['<r><p:n>1</p:n></r>', '1: p:n'],
  ['<r><n>&nbsp;</n></r>', '1: nbsp'],
  ['<r><n a="1"\n a="2">1</n></r>', '2: a'],
  ['<!DOCTYPE r [<!ENTITY e "<x/>">]><r>&e;</r>', '1: ;'],
])('in %j, the first error underlines %s', async (text, marked) => {
  const [error] = validate(text, { schema }).diagnostics;
  const [excerpt] = await findExcerpts([text], [{ ...error, line: error.line! }]);
  const { line, offset, width } = excerpt!;
  expect(`${line}: ${excerpt!.text.slice(offset, offset + width)}`).toBe(marked);
});
