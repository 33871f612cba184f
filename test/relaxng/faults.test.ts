// Schemas in the XML syntax: what they may name, and what makes them faulty.
import { expect, test } from 'vitest';
import { rng } from '../support/schemas.js';
import { compile, faultOf, verdicts } from './support.js';

const NS = 'xmlns="http://relaxng.org/ns/structure/1.0"';
const holding = (content, more = '') =>
  rng(`<start><element name="r">\n${content}</element></start>${more}`);
const A = '<element name="a"><empty/></element>';
const param = (type, name, value) =>
  `<data type="${type}"><param name="${name}">${value}</param></data>`;

test.each([
  ['<elemnt name="a"/>', 1115, 'Did you mean "element"?'],
  ['<element name="a"/>', 1020, 'needs a pattern'],
  ['<element name="p:a"><empty/></element>', 1097, 'prefix'],
  ['<empty name="a"/>', 1034, '"name"'],
  ['<group/>', 1023, 'needs a pattern'],
  ['<data type="datetime"/>', 1111, 'Did you mean "dateTime"?'],
  ['<data type="int" datatypeLibrary=""/>', 1111, 'XMLSchema-datatypes'],
  ['<data type="int" datatypeLibrary="urn:other"/>', 1116, 'urn:other'],
  [param('int', 'length', 1), 1058, 'does not apply'],
  [param('string', 'pattern', '(a'), 1450, 'not closed'],
  ['<value type="int">x</value>', 1051, '"x"'],
  ['<ref name="nothing"/>', 1101, '"nothing" is not defined'],
  ['<parentRef name="a"/>', 1063, 'no parent grammar'],
  ['<externalRef href="main#a"/>', 1041, '"#"'],
  ['<attribute name="xmlns"/>', 1121, 'xmlns'],
  ['<attribute><anyName/></attribute>', 1000, 'must be repeated'],
  [`<attribute name="a">${A}</attribute>`, 1068, 'in an attribute'],
  ['<list><text/></list>', 1083, 'in a list'],
  ['<group><attribute name="a"/><attribute name="a"/></group>', 1040, 'attribute "a"'],
  [`<interleave>${A}<optional>${A}</optional></interleave>`, 1021, 'element "a"'],
  ['<mixed><text/></mixed>', 1021, 'text'],
])('%s is an error', (content, code, words) => {
  expect(faultOf(holding(content))).toMatchObject({
    code,
    url: 'main',
    line: 2,
    column: expect.any(Number),
    message: expect.stringContaining(words),
  });
});

test.each([
  [param('string', 'pattern', 'a\\/b'), 'a/b', 'ab'],
  [param('token', 'enumeration', 'a'), 'a', 'b'],
  [param('byte', 'maxInclusive', '300'), '127', '128'],
  ['<group><data type="int"/><optional><data type="int"/></optional></group>', '1', '1 2'],
  [
    '<zeroOrMore><optional><attribute name="a"/></optional><element name="b"><text/></element></zeroOrMore>',
    '<b/><b/>',
    '<c/>',
  ],
])('%s has a meaning, so it is a warning unless strict', (content, valid, invalid) => {
  const schema = compile(holding(content));
  expect(schema.diagnostics[0]).toMatchObject({ severity: 'warning', line: 2 });
  expect(verdicts(schema, `<r>${valid}</r>`, `<r>${invalid}</r>`)).toEqual([true, false]);
  expect(faultOf(holding(content), {}, { strict: true })).toEqual({
    ...schema.diagnostics[0],
    severity: 'error',
  });
});

test('a loop of references is an error only where it can be reached', () => {
  const loop = '<define name="x"><optional><ref name="x"/></optional></define>';
  expect(faultOf(holding('<ref name="x"/>', loop))).toMatchObject({ code: 1099 });
  expect(verdicts(compile(holding('<empty/>', loop)), '<r/>')).toEqual([true]);
});

test('a second definition needs combine, and names the first', () => {
  const twice = (how) =>
    holding(
      '<ref name="x"/>',
      `<define name="x">${A}</define>\n<define name="x" ${how}><empty/></define>`,
    );
  expect(faultOf(twice(''))).toMatchObject({
    code: 1054,
    line: 3,
    message: expect.stringContaining('line 2'),
  });
  expect(verdicts(compile(twice('combine="choice"')), '<r/>', '<r><a/></r>')).toEqual([true, true]);
});

test('references follow xml:base, and a file inherits ns but not datatypeLibrary', () => {
  const main = holding(
    '<group xml:base="lib/" ns="urn:n"><externalRef xml:base="v1/x" href="a"/></group>',
  );
  const file = (type) => ({
    'lib/v1/a': `<element name="a" ${NS}><data type="${type}"/></element>`,
  });
  const documents = ['<r><a xmlns="urn:n"/></r>', '<r><a/></r>'];
  expect(verdicts(compile(main, file('token')), ...documents)).toEqual([true, false]);
  expect(faultOf(main, file('int'))).toMatchObject({ code: 1111, url: 'lib/v1/a' });
});

test('what an include overrides is gone, with the names that it refers to', () => {
  const base = holding('<ref name="x"/>', '<define name="x"><ref name="lost"/></define>');
  const overriding = (name) =>
    rng(`<include href="base"><define name="${name}">${A}</define></include>`);
  expect(verdicts(compile(overriding('x'), { base }), '<r><a/></r>')).toEqual([true]);
  expect(faultOf(overriding('y'), { base })).toMatchObject({ code: 1013, url: 'main' });
});
