import type { Diagnostic } from './diagnostic.js';

export interface XmlErrorOptions {
  cause?: unknown;
  diagnostics?: readonly Diagnostic[];
  /** The diagnostic that gives the error its position. */
  at?: Pick<Diagnostic, 'url' | 'line' | 'column'>;
}

/** The base of every error of this library. An argument of the wrong type is a `TypeError`. */
export class XmlError extends Error {
  override readonly name: string = 'XmlError';
  /** Stable across releases, unlike the message. */
  readonly code: string = 'ERR_XML';
  /** Everything that the failed call found, warnings included. */
  readonly diagnostics: readonly Diagnostic[];
  readonly url: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(message: string, options: XmlErrorOptions = {}) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.diagnostics = options.diagnostics ?? [];
    this.url = options.at?.url;
    this.line = options.at?.line;
    this.column = options.at?.column;
  }
}

/** The input is not well-formed. */
export class XmlSyntaxError extends XmlError {
  override readonly name: string = 'XmlSyntaxError';
  override readonly code: string = 'ERR_XML_SYNTAX';
}

/** A DTD or schema does not compile. */
export class XmlSchemaError extends XmlError {
  override readonly name: string = 'XmlSchemaError';
  override readonly code: string = 'ERR_XML_SCHEMA';
}

/**
 * A file that the work needs could not be read. A resolver throws it to refuse a resource or to
 * say that reading failed, which a report then shows as a diagnostic.
 */
export class XmlResourceError extends XmlError {
  override readonly name: string = 'XmlResourceError';
  override readonly code: string = 'ERR_XML_RESOURCE';
}

/** The input is past one of the {@link Limits}, or memory or the stack ran out. */
export class XmlLimitError extends XmlError {
  override readonly name: string = 'XmlLimitError';
  override readonly code: string = 'ERR_XML_LIMIT';
}

/** A node was used after it was erased, or a document or schema after it was disposed. */
export class XmlDisposedError extends XmlError {
  override readonly name: string = 'XmlDisposedError';
  override readonly code: string = 'ERR_XML_DISPOSED';
}

/** @internal Also true for the errors of another realm, as those of `fs` and `fetch` are under Jest. */
export function isAnyError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** An XPath expression is faulty, or uses a prefix, variable or function that is not defined. */
export class XmlXPathError extends XmlSyntaxError {
  override readonly name: string = 'XmlXPathError';
  override readonly code: string = 'ERR_XML_XPATH';

  /** `offset` is the index in `expression` of the fault, when that is known. */
  constructor(
    reason: string,
    readonly expression: string,
    readonly offset: number | undefined,
  ) {
    const lines = expression.slice(0, offset).split('\n');
    const at = { line: lines.length, column: Array.from(lines.at(-1) ?? '').length + 1 };
    const where = `${at.line > 1 ? `line ${at.line}, ` : ''}column ${at.column} of`;
    const shown = JSON.stringify(expression.slice(0, 200)) + (expression.length > 200 ? '…' : '');
    super(
      `${reason} ${offset === undefined ? 'in' : `at ${where}`} the XPath ${shown}`,
      offset === undefined ? {} : { at },
    );
  }
}
