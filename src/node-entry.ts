export { fileResolver, type FileResolverOptions } from './node/file-resolver.js';
export type { FileLocation } from './node/paths.js';
export { validateFiles, type BatchInput, type BatchOptions } from './batch/validate-files.js';
export type { FileReport } from './batch/judge.js';
export type { BatchProgress } from './batch/run.js';
export { fileSource, parseFile, validateFile } from './node/read-file.js';
export { loadSchema, type LoadSchemaOptions } from './node/load-schema.js';
export { saveFile, type SaveFileOptions } from './node/save-file.js';
