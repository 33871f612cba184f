// The encodings that Expat has built in, and those that a program describes with a map.
import { UNMAPPED } from '../../encoding/tables.js';
import { transcoder, type Transcode } from '../../encoding/transcode.js';

export interface Encoding {
  /** Its own name, with the byte order. */
  readonly name: string;
  /** The bytes that a character below U+10000 takes, unless that varies. */
  readonly width: 1 | 2 | undefined;
  readonly transcode: Transcode;
}

const BYTES = Array.from({ length: 256 }, (_, byte) => byte);

/** The characters that markup is made of. A map must leave each of them where ASCII has it. */
const MARKUP = /[\t\n\r\w !"#%&'()*+,\-./:;<=>?[\]|]/;

function singleByte(name: string, codes: readonly number[]): Encoding {
  const transcode = (bytes: Uint8Array): Uint8Array => {
    const units = Buffer.allocUnsafe(2 * bytes.length);
    bytes.forEach((byte, at) => units.writeUInt16LE(codes[byte] ?? UNMAPPED, 2 * at));
    return Buffer.from(units.toString('utf16le'));
  };
  return { name, width: 1, transcode };
}

/** `undefined` for a name that Expat does not know. It knows no aliases, such as "utf8". */
export function builtIn(label: string): Encoding | undefined {
  const name = label.toLowerCase();
  if (name === 'utf-8') return { name, width: undefined, transcode: transcoder(name) };
  if (name === 'iso-8859-1') return singleByte(name, BYTES);
  if (name === 'us-ascii') return singleByte(name, BYTES.slice(0, 128));
  if (name === 'utf-16') return builtIn('utf-16be');
  return /^utf-16[bl]e$/.test(name) ? { name, width: 2, transcode: transcoder(name) } : undefined;
}

/** `map` has a character for each byte, or -1. `undefined` if XML cannot be read with it. */
export function mapped(name: string, map: readonly number[]): Encoding | undefined {
  const isMarkup = (code: number): boolean => MARKUP.test(String.fromCharCode(code));
  const fits = (code: number, byte: number): boolean =>
    code === byte || (code >= -1 && code <= 0xffff && !isMarkup(code) && !isMarkup(byte));
  const codes = map.map((code) => (code < 0 || (code & 0xf800) === 0xd800 ? UNMAPPED : code));
  return map.every(fits) ? singleByte(name, codes) : undefined;
}

/** The encoding that the first bytes prove, or else `assumed`. `undefined` asks for more bytes. */
export function sniff(bytes: Uint8Array, assumed: Encoding): Encoding | undefined {
  const [first, second, third] = bytes;
  if (first === undefined) return undefined;
  if (second === undefined)
    return assumed.width === 2 || [0, 0x3c, 0xef, 0xfe, 0xff].includes(first) ? undefined : assumed;
  if (first === 0 || (first === 0xfe && second === 0xff)) return builtIn('utf-16be');
  if (second === 0 || (first === 0xff && second === 0xfe)) return builtIn('utf-16le');
  if (first !== 0xef || second !== 0xbb) return assumed;
  return third === undefined ? undefined : third === 0xbf ? builtIn('utf-8') : assumed;
}
