// Pieces of the messages that XSD has of its own.
import type { Failure } from '../datatypes/index.js';
import * as mistakes from '../grammar/mistakes/index.js';

/** A sentence to append, or '' if none of `known` is near. */
export function didYouMean(written: string, known: Iterable<string>): string {
  return mistakes.didYouMean(mistakes.either(mistakes.nearest(written, known, (each) => each)));
}

/** Follows the name of a value that the schema itself gives. */
export function describeFailure(failure: Failure): string {
  const { kinds = [], choices = [], item = failure.text } = mistakes.demandOf(failure);
  const wanted = [...kinds, ...choices.map(mistakes.quoteValue)];
  return `must be ${mistakes.series(wanted, 'or', (each) => each)}, not ${mistakes.quoteValue(item)}`;
}
