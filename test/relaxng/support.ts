import { memoryResolver, RelaxNg, validate } from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';

export const compile = (text, files = {}, options = {}) =>
  RelaxNg.compile(text, { url: 'main', resolver: memoryResolver(files), ...options });

export const verdicts = (schema, ...documents) =>
  documents.map((text) => validate(text, { schema }).valid);

/** The first fault of a schema that must not compile. */
export const faultOf = (text, files = {}, options = {}) =>
  thrownBy(() => compile(text, files, options)).diagnostics[0];

export const many = (count, make, separator = '') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
