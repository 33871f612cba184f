// Turns text into each encoding that we read. The tables come from running the decoders backwards,
// so what is written is read back as the same text, and no table is shipped.
import { XmlError } from '../base/errors.js';
import type { Standard } from './standards.js';
import { transcoder } from './transcode.js';

/** Converts the next piece of one output. No piece may end within a surrogate pair. */
export type Encode = (text: string, isLast: boolean) => Uint8Array;

interface Table {
  /** The bytes of each character of the BMP above ASCII, as one big-endian number, or 0. */
  readonly codes: Uint32Array;
  readonly repertoire: Uint8Array;
}

const ESCAPE = 0x1b;
const TO_ASCII = [ESCAPE, 0x28, 0x42];
const TO_KANJI = [ESCAPE, 0x24, 0x42];
/** Where the four-byte codes of GB18030 have U+FFFD, and U+10000. */
const GB_REPLACEMENT = 39417;
const GB_ASTRAL = 189000;

const tables = new Map<string, Table>();
const standardRepertoires = new Map<Standard, Uint8Array>();

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

function pairs(leads: readonly number[], trails: readonly number[]): number[] {
  return leads.flatMap((lead) => trails.map((trail) => lead * 256 + trail));
}

function fourByteCode(index: number): number {
  const digit = (unit: number, base: number): number => Math.floor(index / unit) % base;
  const high = (digit(12600, 126) + 0x81) * 256 + digit(1260, 10) + 0x30;
  return high * 65536 + (digit(10, 126) + 0x81) * 256 + digit(1, 10) + 0x30;
}

/** The codes that may mean a character. Of two with one meaning, the earlier is written. */
function candidates(name: string): number[] {
  const trails = range(0x40, 0xfe);
  const high = range(0xa1, 0xfe);
  switch (name) {
    case 'shift_jis':
      // Rows ED and EE repeat those from FA.
      return [
        ...range(0xa1, 0xdf),
        ...pairs([...range(0x81, 0x9f), ...range(0xe0, 0xec), ...range(0xef, 0xfc)], trails),
      ];
    case 'euc-jp':
      // The rows that Windows adds repeat much of JIS X 0212.
      return [
        ...pairs([0x8e, ...range(0xa1, 0xac), ...range(0xb0, 0xf4)], high),
        ...pairs(high, high).map((pair) => 0x8f0000 + pair),
        ...pairs([0xad, ...range(0xf5, 0xfe)], high),
      ];
    case 'iso-2022-jp':
      return pairs(range(0x21, 0x7e), range(0x21, 0x7e));
    case 'big5':
      // These two are numerals that look like the ideographs as which they are read.
      return pairs(high, trails).filter((code) => code !== 0xa2cc && code !== 0xa2ce);
    case 'windows-1253':
      // Only ICU reads this hole.
      return range(0x80, 0xff).filter((code) => code !== 0xaa);
    case 'gb18030':
      return [...candidates('gbk'), ...range(0, GB_REPLACEMENT).map(fourByteCode)];
    case 'gbk':
    case 'euc-kr':
      return pairs(range(0x81, 0xfe), trails);
    default:
      return range(0x80, 0xff);
  }
}

function bytesOf(code: number): number[] {
  return code < 256 ? [code] : [...bytesOf(code >>> 8), code & 0xff];
}

function admit(repertoire: Uint8Array, character: number): void {
  repertoire[character >> 3] = (repertoire[character >> 3] as number) | (1 << (character & 7));
}

function makeTable(name: string): Table {
  const tried = candidates(name);
  // One call decodes them all. A code that is not valid may swallow the first line feed after it.
  const lines = tried.flatMap((code) =>
    name === 'iso-2022-jp'
      ? [...TO_KANJI, ...bytesOf(code), ...TO_ASCII, 10, 10]
      : [...bytesOf(code), 10, 10],
  );
  const meanings = new TextDecoder('utf-8', { ignoreBOM: true })
    .decode(transcoder(name)(Uint8Array.from(lines), true))
    .split(/\n+/);
  const codes = new Uint32Array(0x10000);
  const repertoire = new Uint8Array(0x10000 / 8);
  // Other readers refuse the holes in a Windows code page, which ours take for C1 controls.
  const lowest = name.startsWith('windows-') ? 0xa0 : 0x80;
  tried.forEach((code, i) => {
    const character = meanings[i]?.length === 1 ? meanings[i].charCodeAt(0) : 0;
    if (character < lowest || character === 0xfffd || codes[character] !== 0) return;
    codes[character] = code;
    admit(repertoire, character);
  });
  if (name === 'gb18030') codes[0xfffd] = fourByteCode(GB_REPLACEMENT);
  return { codes, repertoire };
}

function tableOf(name: string): Table {
  const table = tables.get(name) ?? makeTable(name);
  tables.set(name, table);
  return table;
}

/** One bit for each character of the BMP that the encoding has, or `undefined` if it has all Unicode. */
export function repertoireOf(name: string): Uint8Array | undefined {
  return name.startsWith('utf-') || name === 'gb18030' ? undefined : tableOf(name).repertoire;
}

function makeRepertoire(name: string, standard: Standard): Uint8Array {
  const repertoire = new Uint8Array(0x10000 / 8);
  tableOf(name).codes.forEach((code, character) => {
    const isPrivate = character >= 0xe000 && character <= 0xf8ff;
    if (code === 0 || isPrivate || !standard.has(code)) return;
    if (!standard.disputed.includes(String.fromCharCode(character))) admit(repertoire, character);
  });
  return repertoire;
}

/** The part of {@link repertoireOf} that a standard has beyond dispute, and the disputed `asRead`. */
export function standardRepertoire(name: string, standard: Standard, asRead = ''): Uint8Array {
  const plain = standardRepertoires.get(standard) ?? makeRepertoire(name, standard);
  standardRepertoires.set(standard, plain);
  const repertoire = plain.slice();
  for (const character of asRead) admit(repertoire, character.charCodeAt(0));
  return repertoire;
}

/** Such as `U+20AC (€)`. A control character is not shown. */
export function describeCharacter(code: number): string {
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  const character = String.fromCodePoint(code);
  return /\p{C}/u.test(character) ? number : `${number} (${character})`;
}

function byTable(name: string): Encode {
  const { codes } = tableOf(name);
  const isStateful = name === 'iso-2022-jp';
  let inKanji = false;
  return (text, isLast) => {
    const out = new Uint8Array(text.length * 5 + TO_ASCII.length);
    let used = 0;
    const shift = (): void => {
      inKanji = !inKanji;
      out.set(inKanji ? TO_KANJI : TO_ASCII, used);
      used += TO_ASCII.length;
    };
    for (let at = 0; at < text.length; at++) {
      const character = text.codePointAt(at) as number;
      let code = character < 0x80 ? character : (codes[character] ?? 0);
      if (character > 0xffff && name === 'gb18030') {
        code = fourByteCode(character - 0x10000 + GB_ASTRAL);
        at++;
      }
      if (isStateful ? code === 0 || code === ESCAPE : code === 0 && character !== 0)
        throw new XmlError(`${name.toUpperCase()} has no ${describeCharacter(character)}`);
      if (isStateful && inKanji !== code > 0x7f) shift();
      if (code > 0xffffff) out[used++] = code >>> 24;
      if (code > 0xffff) out[used++] = code >>> 16;
      if (code > 0xff) out[used++] = code >>> 8;
      out[used++] = code;
    }
    if (isLast && inKanji) shift();
    return out.slice(0, used);
  };
}

function utf16(text: string, isLittle: boolean): Uint8Array {
  const out = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) out.setUint16(at * 2, text.charCodeAt(at), isLittle);
  return new Uint8Array(out.buffer);
}

function utf32(text: string, isLittle: boolean): Uint8Array {
  const out = new DataView(new ArrayBuffer(text.length * 4));
  let used = 0;
  for (const character of text)
    out.setUint32(4 * used++, character.codePointAt(0) as number, isLittle);
  return new Uint8Array(out.buffer.slice(0, 4 * used));
}

/**
 * `name` comes from `encodingName`, with the byte order of UTF-16 and UTF-32 made explicit. No
 * byte-order mark is added, and a character that the encoding lacks is an XmlError.
 */
export function encoderFor(name: string): Encode {
  if (name === 'utf-8') return (text) => new TextEncoder().encode(text);
  if (!name.startsWith('utf-')) return byTable(name);
  const wide = name.startsWith('utf-16') ? utf16 : utf32;
  return (text) => wide(text, name.endsWith('le'));
}
