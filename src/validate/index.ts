export { keepLanguages } from './keep-languages.js';
export type { ValidateAsyncOptions, ValidateOptions } from './options.js';
export { validate, validateAsync } from './validate.js';
