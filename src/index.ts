export { diagnosticCodes } from './base/codes.js';
export type { Diagnostic, Report } from './base/diagnostic.js';
export {
  XmlDisposedError,
  XmlError,
  XmlLimitError,
  XmlResourceError,
  XmlSchemaError,
  XmlSyntaxError,
  XmlXPathError,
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
export { init, type WasmSource } from './binary/module.js';
export type { HtmlOptions } from './html/read.js';
export * from './resolve/index.js';
export type { CanonicalOptions } from './save/canonical.js';
export type { ByteOptions, SaveOptions } from './save/options.js';
export * from './schema/index.js';
export * from './stream/index.js';
export * from './tree/index.js';
export * from './validate/index.js';
export { versions } from './version.js';
export * from './writer/index.js';
export type { XIncludeOptions } from './xinclude/xinclude.js';
export { XPath, type XPathOptions } from './xpath/xpath.js';
