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
