// Seeded random schemas and documents get Xerces's verdicts.
import { expect, test } from 'vitest';
import { validate, XmlSchemaError, Xsd } from '../../src/index.js';
import { ask, dice } from '../support/oracles.js';
import { families } from './random-schemas.js';

const ROUNDS = 300;

function judge([text, ...documents]) {
  try {
    const schema = Xsd.compile(text, { strict: true });
    return documents.map((each) => Number(validate(each, { schema }).valid)).join('');
  } catch (error) {
    if (!(error instanceof XmlSchemaError)) throw error;
    return 'faulty';
  }
}

const FAMILIES = families(dice(1));

test.each(Object.keys(FAMILIES))('%s', async (name) => {
  const cases = Array.from({ length: ROUNDS }, FAMILIES[name]) as string[][];
  const answers = (await ask('Xerces', 'apacheXerces', cases)).map((each) => each.split(' ')[0]);
  expect(answers).toHaveLength(ROUNDS);
  for (const [i, each] of cases.entries()) expect(judge(each), each.join('\n')).toBe(answers[i]);
  for (const verdict of [/0/g, /1/g])
    expect(answers.join('').match(verdict)!.length).toBeGreaterThan(ROUNDS);
});
