import type { ResourceRequest } from './source.js';

/** One problem with a document or schema. */
export interface Diagnostic {
  /** `fatal` means that the input is not well-formed, or that a limit stopped the work. */
  severity: 'warning' | 'error' | 'fatal';
  message: string;
  /** libxml2's number for the error (its `xmlParserErrors`), or one of ours, from 10001. */
  code: number;
  /** The file that it is in, which may be a DTD, an entity or an included part. */
  url?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1, in characters. */
  column?: number;
  /** The element that it is about, such as `/order/item[2]/qty`. */
  path?: string;
  /**
   * The part of that element which is at fault, unless it is the element as a whole: the name or
   * value of an `attribute`, the element's own `value`, or `text` that may not stand in it.
   */
  subject?: { part: 'name' | 'value' | 'text'; attribute?: string };
  /** All the names or values that could stand there. The message may list only some. */
  expected?: string[];
  /** That of a Schematron assertion. */
  id?: string;
  /** That of a Schematron assertion, or else of its rule. */
  role?: string;
  /** That of a Schematron assertion, or else of its rule. */
  flag?: string;
  /** The text of each property that a Schematron assertion names, by its id. */
  properties?: Record<string, string>;
  /** The file that could not be read, as the resolver was asked for it. */
  resource?: ResourceRequest;
}

export type Subject = NonNullable<Diagnostic['subject']>;

/** The outcome of a validation. */
export interface Report {
  valid: boolean;
  wellFormed: boolean;
  diagnostics: Diagnostic[];
}

/** What a diagnostic is about. `undefined` and 0 stand for unknown. */
export interface Place {
  readonly url?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly path?: string | undefined;
  readonly resource?: ResourceRequest | undefined;
}

export function diagnosticAt(
  { url, line, column, path, resource }: Place,
  severity: Diagnostic['severity'],
  code: number,
  message: string,
): Diagnostic {
  const diagnostic: Diagnostic = { severity, message, code };
  if (url) diagnostic.url = url;
  if (line) diagnostic.line = line;
  if (line && column) diagnostic.column = column;
  if (path) diagnostic.path = path;
  if (resource) diagnostic.resource = { ...resource };
  return diagnostic;
}

export const isError = ({ severity }: Diagnostic): boolean => severity !== 'warning';

/** The message behind as much of `file:line:column: ` as is known. */
export function describeDiagnostic({ url, line, column, message }: Diagnostic): string {
  if (url !== undefined)
    return `${[url, line, line && column].filter(Boolean).join(':')}: ${message}`;
  if (line === undefined) return message;
  return `line ${String(line)}${column ? `, column ${String(column)}` : ''}: ${message}`;
}
