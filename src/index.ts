export type { Diagnostic, Report } from './base/diagnostic.js';
export {
  XmlDisposedError,
  XmlError,
  XmlLimitError,
  XmlResourceError,
  XmlSchemaError,
  XmlSyntaxError,
  type XmlErrorOptions,
} from './base/errors.js';
export type { Limits } from './base/limits.js';
export type {
  AsyncOptions,
  AsyncResolver,
  AsyncSource,
  ReadOptions,
  Resolver,
  Resource,
  ResourceKind,
  ResourceRequest,
  Source,
} from './base/source.js';
export { memoryUsage } from './engine/heaps.js';
export { init, type WasmSource } from './engine/module.js';
export * from './resolve/index.js';
export * from './stream/index.js';
export * from './tree/index.js';
export * from './validate/index.js';
export { versions } from './version.js';
