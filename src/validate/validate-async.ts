import type { Report } from '../base/diagnostic.js';
import type { AsyncOptions, AsyncSource } from '../base/source.js';
import { callAsync } from '../resolve/whole.js';
import { validate, type ValidateOptions } from './validate.js';

export type ValidateAsyncOptions = AsyncOptions<ValidateOptions>;

/** {@link validate} for any source, and with a resolver that may be asynchronous. */
export function validateAsync(
  source: AsyncSource,
  options: ValidateAsyncOptions = {},
): Promise<Report> {
  return callAsync<ValidateOptions, Report>(source, options, validate);
}
