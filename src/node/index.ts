export { fileResolver, type FileResolverOptions } from './file-resolver.js';
export type { FileLocation } from './paths.js';
