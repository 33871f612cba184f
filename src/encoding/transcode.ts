// Turns each encoding into UTF-8. What is not valid in its encoding becomes a byte that is not valid
// in UTF-8, so that the parser reports it at its own line and column.
import { concatBytes } from '../base/source.js';
import { koreanTable, singleByteTable, UNMAPPED } from './tables.js';

/** Converts the next piece of one input. A character may be split between two pieces. */
export type Transcode = (bytes: Uint8Array, isLast: boolean) => Uint8Array;

const INVALID = 0xff;
const encoder = new TextEncoder();

/** Writes one character at `at`, and returns where the next one goes. */
function put(out: Uint8Array, at: number, code: number): number {
  if (code < 0x80) {
    out[at] = code;
    return at + 1;
  }
  if (code === UNMAPPED || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    out[at] = INVALID;
    return at + 1;
  }
  const more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out[at] = (0xff80 >> more) | (code >> (6 * more));
  for (let i = 1; i <= more; i++) out[at + i] = 0x80 | ((code >> (6 * (more - i))) & 0x3f);
  return at + more + 1;
}

/** Reads the character at `at`. `width` gives its bytes, and may look at the first `unit` of them. */
interface Reader {
  readonly unit: number;
  width(bytes: DataView, at: number): number;
  code(bytes: DataView, at: number, width: number): number;
}

function byReader(reader: Reader): Transcode {
  let rest: Uint8Array = new Uint8Array(0);
  return (piece, isLast) => {
    const bytes = rest.length > 0 ? concatBytes([rest, piece]) : piece;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const out = new Uint8Array(Math.ceil(bytes.length * Math.max(1, 3 / reader.unit)) + 1);
    let at = 0;
    let used = 0;
    while (at + reader.unit <= bytes.length) {
      const width = reader.width(view, at);
      if (at + width > bytes.length) break;
      used = put(out, used, reader.code(view, at, width));
      at += width;
    }
    rest = Uint8Array.from(bytes.subarray(at));
    if (isLast && rest.length > 0) out[used++] = INVALID;
    return out.subarray(0, used);
  };
}

function utf16(little: boolean): Reader {
  return {
    unit: 2,
    width: (bytes, at) => ((bytes.getUint16(at, little) & 0xfc00) === 0xd800 ? 4 : 2),
    code(bytes, at, width) {
      const first = bytes.getUint16(at, little);
      if (width === 2) return first;
      const low = bytes.getUint16(at + 2, little) - 0xdc00;
      return low >= 0 && low < 0x400 ? 0x10000 + ((first - 0xd800) << 10) + low : UNMAPPED;
    },
  };
}

function readerOf(name: string): Reader {
  const little = name.endsWith('le');
  if (name.startsWith('utf-16')) return utf16(little);
  if (name.startsWith('utf-32'))
    return { unit: 4, width: () => 4, code: (bytes, at) => bytes.getUint32(at, little) };
  const isKorean = name === 'euc-kr';
  const table = isKorean ? koreanTable() : singleByteTable(name);
  if (!isKorean)
    return { unit: 1, width: () => 1, code: (bytes, at) => table[bytes.getUint8(at)] ?? UNMAPPED };
  return {
    unit: 1,
    width: (bytes, at) => (bytes.getUint8(at) < 0x80 ? 1 : 2),
    code: (bytes, at, width) =>
      width === 1 ? bytes.getUint8(at) : (table[bytes.getUint16(at)] ?? UNMAPPED),
  };
}

/** UTF-8 for text that may hold lone surrogates, which TextEncoder would replace in silence. */
export function encodeText(text: string): Uint8Array {
  if (text.isWellFormed()) return encoder.encode(text);
  const out = new Uint8Array(text.length * 3);
  let used = 0;
  for (const character of text) used = put(out, used, character.codePointAt(0) ?? UNMAPPED);
  return out.subarray(0, used);
}

/** Undoes the exchange of three control characters in ICU's Shift_JIS. */
function controlsAsWritten(decoder: TextDecoder): (text: string) => string {
  const controls = '\x1a\x1c\x7f';
  const read = decoder.decode(encoder.encode(controls));
  if (read === controls || read.includes('\ufffd')) return (text) => text;
  const pattern = new RegExp(`[${controls}]`, 'g');
  return (text) => text.replace(pattern, (control) => controls.charAt(read.indexOf(control)));
}

function byTextDecoder(name: string): Transcode {
  // Of these encodings GB18030 alone can hold U+FFFD, so there a second decoder tells it from a fault.
  const strict = name === 'gb18030' ? new TextDecoder(name, { fatal: true }) : undefined;
  const decoder = new TextDecoder(name);
  const repair = controlsAsWritten(decoder);
  return (bytes, isLast) => {
    const text = repair(decoder.decode(bytes, { stream: !isLast }));
    try {
      if (strict) return encoder.encode(strict.decode(bytes, { stream: !isLast }));
    } catch {
      // The lenient decoder shows where.
    }
    return encodeText(text.replaceAll('\ufffd', '\ud800'));
  };
}

/** `name` comes from `encodingName`, with the byte order of UTF-16 and UTF-32 made explicit. */
export function transcoder(name: string): Transcode {
  if (name === 'utf-8') return (bytes) => bytes;
  if (name === 'gbk') return byTextDecoder('gb18030');
  return /^(?:shift_jis|euc-jp|iso-2022-jp|gb18030|big5)$/.test(name)
    ? byTextDecoder(name)
    : byReader(readerOf(name));
}
