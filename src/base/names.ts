// What XML 1.0 (fifth edition) can hold. Whatever writes a user's string into XML checks it here.
import { XmlError } from './errors.js';

const START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const LATER = `\\u0300-\\u036F${START}\\-.0-9\\xB7\\u203F\\u2040`;
const PART = `[${START}][${LATER}]*`;

const NAME = new RegExp(`^[:${START}][${LATER}:]*$`, 'u');
const NC_NAME = new RegExp(`^${PART}$`, 'u');
const Q_NAME = new RegExp(`^${PART}(?::${PART})?$`, 'u');
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export const isName = (text: string): boolean => NAME.test(text);
/** A name without a colon. */
export const isNCName = (text: string): boolean => NC_NAME.test(text);
/** A name with at most one prefix. */
export const isQName = (text: string): boolean => Q_NAME.test(text);

/** The index of the first character that XML cannot hold even as a reference, or -1. */
export function findForbiddenCharacter(text: string): number {
  return text.search(FORBIDDEN);
}

/** Returns `text`, if it is a string that XML can hold. `what` begins the error's message. */
export function checkText(text: unknown, what = 'Text'): string {
  if (typeof text !== 'string')
    throw new TypeError(`${what} must be a string, not ${text === null ? 'null' : typeof text}`);
  const at = findForbiddenCharacter(text);
  if (at < 0) return text;
  const code = text.charCodeAt(at).toString(16).toUpperCase().padStart(4, '0');
  throw new XmlError(`${what} holds U+${code} at index ${at}, a character that XML does not allow`);
}

/** Where there are no character references, a parser would read a carriage return as a line feed. */
function checkUnescaped(given: unknown, what: string, end: string): string {
  const text = checkText(given, what);
  if (text.includes(end)) throw new XmlError(`${what} cannot hold "${end}"`);
  if (text.includes('\r'))
    throw new XmlError(
      `${what} cannot hold a carriage return, which would be read back as a line feed`,
    );
  return text;
}

export function checkComment(given: unknown): string {
  const text = checkUnescaped(given, 'A comment', '--');
  if (text.endsWith('-')) throw new XmlError('A comment cannot end with "-"');
  return text;
}

export function checkCData(text: unknown): string {
  return checkUnescaped(text, 'A CDATA section', ']]>');
}

export function checkInstruction(target: unknown, data: unknown = ''): void {
  const name = checkText(target, "A processing instruction's target");
  if (!isNCName(name) || name.toLowerCase() === 'xml') {
    throw new XmlError(`${JSON.stringify(name)} cannot be the target of a processing instruction`);
  }
  if (/^[ \t\n]/.test(checkUnescaped(data, 'A processing instruction', '?>'))) {
    throw new XmlError(
      "A processing instruction's data cannot begin with whitespace, which would not be read back",
    );
  }
}
