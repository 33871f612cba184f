export type { ValidateAsyncOptions, ValidateOptions } from './options.js';
export { validate, validateAsync } from './validate.js';
