// Random schemas and documents get the verdicts of Jing.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RelaxNg, validate, XmlSchemaError } from '../../src/index.js';
import { folderWith } from '../support/fixtures.js';
import { ask, dice } from '../support/oracles.js';
import { randomSchemas } from './random-schemas.js';

const SEED = Number(process.env.SEED ?? 14);

/** Section 7.1.4 forbids an element among the exceptions of data, and Jing overlooks it. */
const ELEMENT_IN_EXCEPT = 1070;

/** `undefined` where Jing is no guide. */
function judge(text, documents) {
  try {
    const schema = RelaxNg.compile(text, { strict: true });
    return documents.map((each) => Number(validate(each, { schema }).valid)).join('');
  } catch (error) {
    if (!(error instanceof XmlSchemaError)) throw error;
    return error.diagnostics.every(({ code }) => code === ELEMENT_IN_EXCEPT) ? undefined : 'faulty';
  }
}

function askJing(cases, extension) {
  const files = {};
  const lines = cases.map(({ text, documents }, index) =>
    [text, ...documents].map((content, at) => {
      const name = `${index}-${at}.${at === 0 ? extension : 'xml'}`;
      files[name] = content;
      return name;
    }),
  );
  const folder = folderWith(files);
  return ask(
    'Jing',
    'jing',
    lines.map((names) => ['judge', ...names.map((name) => join(folder, name))]),
  );
}

function differences(cases, answers) {
  return cases
    .map((each, index) => ({
      ...each,
      ours: judge(each.text, each.documents),
      jing: answers[index],
    }))
    .filter(({ ours, jing }) => ours !== jing && ours !== undefined)
    .sort((a, b) => a.text.length - b.text.length)
    .slice(0, 8);
}

test('schemas in both syntaxes, and their documents', async () => {
  const schemas = randomSchemas(SEED, 1200);
  const [xml, compact] = ['xml', 'compact'].map((syntax) =>
    schemas.map((each) => ({ text: each[syntax], documents: each.documents })),
  );
  const answers = await askJing(xml, 'rng');
  expect(differences(compact, answers)).toEqual([]);
  expect(differences(xml, answers)).toEqual([]);
  for (const answer of ['faulty', '0', '1'])
    expect(answers.join('').split(answer).length).toBeGreaterThan(200);
});

const EVERY_FORM = `default namespace d = "urn:d" namespace n = inherit namespace s = "urn:s"
datatypes t = "http://www.w3.org/2001/XMLSchema-datatypes"
s:note [ a = "1" "text" s:b [ ] ]
## Documentation
[ s:a = "1" s:b [ "x" ~ 'y' ] ] start |= element ( a | n:b ) { \\list >> s:c [ ] , mixed { e * } ? }
div { \\list &= attribute * - ( s:* | id ) { list { t:int { [ s:a = "1" ] minInclusive = "1" } + } } * }
e = element [ s:a = "1" ] e >> s:c [ ] { ( xsd:token - "x" ) | string """y""" | grammar { start = parent e } }`;

test('the compact syntax with one token dropped, added or changed', async () => {
  const { below, pick, some } = dice(SEED);
  const tokens = EVERY_FORM.split(/ |(?=\n)/);
  const cases = some(1500, 1500, () => ({
    text: tokens
      .toSpliced(below(tokens.length), below(2), ...some(0, 1, () => pick(tokens)))
      .join(' '),
    documents: ['<a xmlns="urn:d" x="1 2"><e>y</e></a>', '<b/>'],
  }));
  const answers = await askJing(cases, 'rnc');
  expect(differences(cases, answers)).toEqual([]);
  expect(answers).toContain('11');
});
