// Checks what an XmlWriter is given, and spells it.
import { XmlError } from '../base/errors.js';
import { checkText, isQName } from '../base/names.js';

/** A value of an attribute or an element. */
export type WriterValue = string | number | bigint | boolean;

/** @internal */
export interface Name {
  readonly text: string;
  /** `''` for none. */
  readonly prefix: string;
  readonly localName: string;
  readonly bytes: Uint8Array;
}

const MOST_NAMES = 4096;
const names = new Map<string, Name>();

/** @internal A name is checked and encoded on its first use. */
export function nameOf(text: string): Name {
  const known = names.get(text);
  if (known) return known;
  if (!isQName(checkText(text, 'A name')))
    throw new XmlError(`${JSON.stringify(text)} is not a valid XML name`);
  if (names.size === MOST_NAMES) names.clear();
  const bytes = new TextEncoder().encode(text);
  // A copy, since `text` may be a slice that would keep a much longer string alive.
  const own = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  const colon = own.indexOf(':');
  const prefix = own.slice(0, Math.max(colon, 0));
  const name = { text: own, prefix, localName: own.slice(colon + 1), bytes };
  names.set(own, name);
  return name;
}

/** @internal */
export function spell(value: unknown, decimals: number | undefined): string {
  if (decimals !== undefined) {
    if (typeof value !== 'number' || !Number.isInteger(decimals) || decimals < 0 || decimals > 100)
      throw new TypeError('Decimals go with a number, and must be a whole number from 0 to 100');
  }
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'number') {
    const found = value === null ? 'null' : typeof value;
    throw new TypeError(`A value must be a string, a number, a bigint or a boolean, not ${found}`);
  }
  if (!Number.isFinite(value)) throw new XmlError(`${value} cannot be written as a number`);
  if (Math.abs(value) < 1e21)
    return decimals === undefined ? String(value) : value.toFixed(decimals);
  // From here on, both String and toFixed would write an exponent.
  return String(BigInt(value)) + (0).toFixed(decimals).slice(1);
}

/** The XML declaration. The encoding is always UTF-8. */
export interface DeclarationOptions {
  /** Default: `'1.0'`. */
  version?: string | undefined;
  standalone?: boolean | undefined;
}

/** @internal */
export function spellDeclaration({ version = '1.0', standalone }: DeclarationOptions): string {
  if (!/^1\.\d+$/.test(checkText(version, 'The version')))
    throw new XmlError(`${JSON.stringify(version)} is not a version of XML`);
  const stated = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
  return `version="${version}" encoding="UTF-8"${stated}`;
}

const DECLARATION =
  /^version=(["'])1\.\d+\1(?: +encoding=(["'])[Uu][Tt][Ff]-8\2)?(?: +standalone=(["'])(?:yes|no)\3)? *$/;

/** @internal */
export function checkDeclaration(data: string): void {
  if (DECLARATION.test(checkText(data, 'The XML declaration'))) return;
  throw new XmlError(
    'The XML declaration must read version="1.0", and may go on with encoding="UTF-8" and standalone="yes" or "no"',
  );
}

/** The DTD that a DOCTYPE names. A public id needs a system id. */
export interface DoctypeOptions {
  publicId?: string | undefined;
  systemId?: string | undefined;
}

/** @internal */
export function spellDoctype(root: string, { publicId, systemId }: DoctypeOptions): string {
  const start = `<!DOCTYPE ${nameOf(root).text}`;
  if (systemId === undefined) {
    if (publicId === undefined) return `${start}>`;
    throw new XmlError('A DOCTYPE with a public id needs a system id too');
  }
  const quote = checkText(systemId, 'The system id').includes('"') ? "'" : '"';
  if (systemId.includes(quote)) throw new XmlError('A system id cannot hold both kinds of quote');
  if (publicId === undefined) return `${start} SYSTEM ${quote}${systemId}${quote}>`;
  if (/[^-\w \n'()+,./:=?;!*#@$%]/.test(checkText(publicId, 'The public id')))
    throw new XmlError(`${JSON.stringify(publicId)} holds a character that a public id cannot`);
  return `${start} PUBLIC "${publicId}" ${quote}${systemId}${quote}>`;
}

/** @internal What one level of indentation is, or `''` for none. */
export function indentOf(indent: unknown): string {
  if (indent === undefined) return '';
  if (indent === 'tab' || indent === '\t') return '\t';
  if (typeof indent === 'number' && Number.isInteger(indent) && indent >= 0)
    return ' '.repeat(indent);
  throw new TypeError("The option indent must be a number of spaces, or 'tab'");
}
