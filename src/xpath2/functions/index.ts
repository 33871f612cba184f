import type { Callee } from '../context.js';
import { DATE_FUNCTIONS } from './dates.js';
import { findFunction, type Library } from './define.js';
import { DOCUMENT_FUNCTIONS } from './documents.js';
import { MATCHING_FUNCTIONS } from './matching.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { STRING_FUNCTIONS } from './strings.js';

const FUNCTIONS: Library = {
  ...STRING_FUNCTIONS,
  ...MATCHING_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...SEQUENCE_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...NODE_FUNCTIONS,
  ...DOCUMENT_FUNCTIONS,
};

/** A function of XPath 2.0, by its local name. */
export function standardFunction(name: string, arity: number): Callee | undefined {
  return findFunction(FUNCTIONS, name, arity);
}
