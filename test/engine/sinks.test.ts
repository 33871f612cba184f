import { expect, it } from 'vitest';
import { parse, validate, validateAsync, XmlSyntaxError } from '../../src/index.js';

it('sees content after the root when an error that is not fatal came before', () => {
  const text = '<!DOCTYPE a [<!ELEMENT a ANY><!ELEMENT a ANY>]><a/><b/>';
  expect(validate(text).wellFormed).toBe(false);
  expect(() => parse(text)).toThrow(XmlSyntaxError);
});

it('names the line on which misplaced text starts, however the input is cut', async () => {
  const text = '<!DOCTYPE a [<!ELEMENT a (a*)>]><a>\n\n one\n two\n three\n</a>';
  async function* characters() {
    yield* text;
  }
  for (const report of [validate(text), await validateAsync(characters())])
    expect(report.diagnostics).toMatchObject([
      { line: 3, message: expect.stringMatching(/^Text/) },
    ]);
});
