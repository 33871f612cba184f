import { XmlLimitError } from '../base/errors.js';

/** A static or dynamic error of the specifications. It never reaches a user but as a diagnostic. */
export class XPathError extends Error {
  constructor(
    /** Such as XPTY0004. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function fail(code: string, message: string): never {
  throw new XPathError(code, message);
}

const LONGEST_QUOTE = 60;

/** A user's text within a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** Makes a limit of what the engine throws for a full stack, or for too long a string or number. */
export function asLimit(error: unknown): unknown {
  const isFull =
    error instanceof RangeError || (error instanceof Error && error.name === 'InternalError');
  if (!isFull) return error;
  return new XmlLimitError('The XPath recurses too deeply, or makes too large a value', {
    cause: error,
  });
}
