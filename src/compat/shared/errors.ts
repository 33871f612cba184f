import type { RawError } from '../../engine/findings.js';

/** An error of libxml2's, as a plain `Error`. Its message ends in a newline. */
export interface StructuredError extends Error {
  domain: number;
  code: number;
  /** 1 is a warning, 2 an error, and 3 a fatal error. */
  level: number;
  column: number;
  file?: string;
  line: number;
  str1?: string;
  str2?: string;
  str3?: string;
  int1?: number;
}

/** @internal The fields are in the order that the bindings give them, and absent when unset. */
export function errorOf(raw: RawError): StructuredError {
  const { domain, code, level, column = 0, url: file, line = 0, str1, str2, str3, int1 } = raw;
  const fields = {
    domain,
    code,
    level,
    column,
    file,
    line,
    str1,
    str2,
    str3,
    int1: int1 || undefined,
  };
  const set = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.assign(new Error(raw.message) as StructuredError, Object.fromEntries(set));
}
