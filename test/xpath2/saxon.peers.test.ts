import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { javaProgram } from '../../scripts/peers/java.js';
import { DOCUMENT, EXAMPLES } from './examples.js';

test('Saxon gives the values that our examples expect', async () => {
  const expressions = EXAMPLES.map(([expression]) => expression);
  const input = [DOCUMENT, ...expressions].join('\n');
  const values = execFileSync('java', await javaProgram('SaxonValues', 'saxon'), {
    input,
    encoding: 'utf8',
  }).split('\n');
  expect(expressions.map((each, i) => [each, values[i]])).toEqual(EXAMPLES);
});
