import { expect, test } from 'vitest';
import { validate, XmlLimitError } from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';
import { compile, many, verdicts } from './support.js';

const little = { limits: { validationSteps: 100_000 } };

test('elements nest as deep as limits.depth allows', () => {
  const schema = compile('start = a a = element a { attribute x { text }? & (text | a)* }');
  const text = '<a>'.repeat(50_000) + '</a>'.repeat(50_000);
  expect(
    validate(text, { schema, limits: { depth: Infinity, validationSteps: 10_000 } }).valid,
  ).toBe(true);
});

test('an element may have over a thousand attributes, in any order', () => {
  const schema = compile(`element a { ${many(1200, (i) => `attribute n${i} { xsd:int }?`, ',')} }`);
  const tag = (last) => `<a ${many(1199, (i) => `n${(i * 7) % 1199}="1"`, ' ')} n1199="${last}"/>`;
  expect(verdicts(schema, tag(1), tag('x'))).toEqual([true, false]);
});

test('a choice that many elements share is compiled once', () => {
  const inline = `inline = (text | ${many(200, (i) => `e${i}`, '|')})*`;
  const text = `start = e0 ${inline} ${many(200, (i) => `e${i} = element e${i} { inline }`, '\n')}`;
  const schema = compile(text, {}, { limits: { schemaSteps: 200_000 } });
  expect(verdicts(schema, '<e0>a<e199><e5/></e199></e0>', '<e0><x/></e0>')).toEqual([true, false]);
});

test('one of many names or values is found without a look at the others', () => {
  const values = `element v { ${many(1500, (i) => `"v${i}"`, '|')} }`;
  const schema = compile(
    `element r { (${many(1500, (i) => `element e${i} { empty }`, '|')} | ${values})* }`,
  );
  const text = `<r>${many(1500, (i) => `<e${i}/><v>v${i}</v>`)}<v>v1500</v></r>`;
  expect(validate(text, { schema, ...little }).diagnostics).toMatchObject([{ path: '/r/v[1501]' }]);
});

test('a document that keeps meeting new states is no nearer the limit for being long', () => {
  const schema = compile(
    `element r { element a { ${many(24, (i) => `attribute n${i} { text }?`, '&')} }* }`,
  );
  const subset = (bits) => many(24, (i) => ((bits >> i) & 1 ? ` n${i}=""` : ''));
  const text = `<r>${many(4000, (i) => `<a${subset(Math.imul(i, 0x9e3779b1) >>> 8)}/>`)}<a m=""/></r>`;
  expect(validate(text, { schema, ...little }).diagnostics).toMatchObject([{ path: '/r/a[4001]' }]);
});

test.each([
  [
    'depth',
    `start = element a { d0 } ${many(1500, (i) => `d${i} = d${i + 1}?`, '\n')} d1500 = text`,
    {},
  ],
  ['depth', `element a { ${'('.repeat(20_000)} }`, {}],
  ['depth', `element a { ${'('.repeat(20_000)} }`, { depth: Infinity }],
  ['schemaSteps', 'element a { external "0" }', { schemaSteps: 1_000_000 }],
])('a schema that is too much names limits.%s', (name, text, limits) => {
  const doubling = ({ url }) =>
    url === '40' ? 'text' : `external "${+url + 1}", external "${+url + 1}"`;
  const error = thrownBy(() => compile(text, {}, { limits, resolver: doubling }));
  expect(error).toBeInstanceOf(XmlLimitError);
  expect(error.message).toContain(`limits.${name}`);
});

const DOUBLING = `start = element r { d0 } d60 = element a { empty }?
  ${many(60, (i) => `d${i} = d${i + 1}, d${i + 1}`, '\n')}`;

test('states that explode meet a limit, and the schema serves the next document', () => {
  const schema = compile(DOUBLING);
  expect(
    validate(`<r>${'<a/>'.repeat(5000)}</r>`, { schema, ...little }).diagnostics,
  ).toMatchObject([
    { severity: 'fatal', message: expect.stringContaining('limits.validationSteps') },
  ]);
  expect(verdicts(schema, '<r><a/></r>', '<r>b</r>')).toEqual([true, false]);
});

test('the search for the words of a mistake does not bring a document to the limit', () => {
  const { diagnostics } = validate('<r><bad/></r>', { schema: compile(DOUBLING), ...little });
  expect(diagnostics).toMatchObject([{ severity: 'error', expected: ['a'] }]);
});
