export { fileResolver, type FileResolverOptions } from './file-resolver.js';
export type { FileLocation } from './paths.js';
export { validateFiles, type BatchInput, type BatchOptions } from './batch.js';
export type { FileReport } from './batch-judge.js';
export type { BatchProgress } from './batch-run.js';
export { fileSource, parseFile, validateFile } from './read-file.js';
export { loadSchema, type LoadSchemaOptions } from './load-schema.js';
export { saveFile, type SaveFileOptions } from './save-file.js';
