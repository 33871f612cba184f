// What XML 1.0 (fifth edition) can hold. Whatever writes a user's string into XML checks it here.
import { XmlError } from './errors.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from './namespaces.js';

const START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const LATER = `\\u0300-\\u036F${START}\\-.0-9\\xB7\\u203F\\u2040`;
const PART = `[${START}][${LATER}]*`;

const NAME = new RegExp(`^[:${START}][${LATER}:]*$`, 'u');
const NC_NAME = new RegExp(`^${PART}$`, 'u');
const Q_NAME = new RegExp(`^${PART}(?::${PART})?$`, 'u');
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export const isName = (text: string): boolean => NAME.test(text);
/** A name without a colon. */
export const isNCName = (text: string): boolean => NC_NAME.test(text);
/** A name with at most one prefix. */
export const isQName = (text: string): boolean => Q_NAME.test(text);

/** The index of the first character that XML cannot hold even as a reference, or -1. */
export function findForbiddenCharacter(text: string): number {
  // Entering the regular expression takes as long as a loop over a short text.
  let at = 0;
  if (text.length < 32)
    for (let code; at < text.length && (code = text.charCodeAt(at)) >= 0x20 && code < 0xd800;) at++;
  return at === text.length ? -1 : text.search(FORBIDDEN);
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

export const checkValue = (value: unknown): string => checkText(value, "An attribute's value");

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

export const quote = (text: string): string => JSON.stringify(text);

export function checkString(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new TypeError(`${what} must be a string, not ${value === null ? 'null' : typeof value}`);
}

export function checkName(given: unknown, isValid: (name: string) => boolean = isNCName): string {
  const name = checkString(given, 'A name');
  if (isValid(name)) return name;
  throw new XmlError(`${quote(name)} is not a valid XML name${isName(name) ? ' here' : ''}`);
}

/** The prefix, if any, and the local name. */
export function splitName(name: string): [string | undefined, string] {
  const colon = name.indexOf(':');
  return [colon < 0 ? undefined : name.slice(0, colon), name.slice(colon + 1)];
}

/** The rules of Namespaces in XML for a declaration. The default namespace has the prefix ''. */
export function checkBinding(prefix: string, uri: string): void {
  checkText(uri, 'A namespace');
  if (prefix !== '') checkName(prefix);
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE)
    throw new XmlError('The prefix "xmlns" and its namespace serve only to declare namespaces');
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE))
    throw new XmlError(`The prefix "xml" and the namespace ${XML_NAMESPACE} go only together`);
  if (prefix !== '' && uri === '')
    throw new XmlError(`The prefix ${quote(prefix)} needs a namespace`);
}
