export { XmlDocument } from './document.js';
export { parse, parseAsync, type ParseOptions } from './parse.js';
