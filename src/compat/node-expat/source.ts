// The input from the current token on, as UTF-8, and the position of that token as Expat counts it.
import { isUtf8 } from 'node:buffer';
import { findForbiddenCharacter } from '../../base/names.js';
import type { Encoding } from './encodings.js';

const LF = 0x0a;
const CR = 0x0d;
const OPEN = 0x3c;
/** The parser gets about this much at a time, so that its batches of events stay small. */
const SLICE = 1 << 15;
const NOTHING = Buffer.alloc(0);

/** What has been taken but not passed, up to the first thing that is no character of XML. */
export interface Rest {
  /** With each line end as a line feed. */
  readonly text: string;
  /** What follows the text: nothing, the start of a character, or one that is not allowed. */
  readonly ending: 'open' | 'split' | 'bad';
}

/** The bytes of the character that `lead` starts. */
const sizeOf = (lead: number): number =>
  lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;

/** How many bytes at the start are UTF-8. */
function soundLength(bytes: Buffer): number {
  if (isUtf8(bytes)) return bytes.length;
  for (let at = 0; ;) {
    const lead = bytes[at] as number;
    if (lead >= 0x80 && !isUtf8(bytes.subarray(at, at + sizeOf(lead)))) return at;
    at += sizeOf(lead);
  }
}

/** How many bytes from `start` on, and before `end`, are ASCII above the line ends. */
function plainLength(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && ((bytes[at] as number) << 24) >> 24 > CR) at++;
  return at - start;
}

export class Source {
  line = 1;
  /** In characters, from 0. */
  column = 0;
  /** In the bytes as they were given. */
  byteIndex = 0;
  /** In bytes of UTF-8, with each line end as one, as the parser counts. */
  offset = 0;
  #encoding: Encoding | undefined;
  #bytes = NOTHING;
  /** In `#bytes`: the position, the end of what has been taken, and the end. */
  #at = 0;
  #taken = 0;
  #end = 0;
  #isAfterCr = false;

  /** All that lies after the position. */
  get held(): Buffer {
    return this.#bytes.subarray(this.#at, this.#end);
  }

  get heldLength(): number {
    return this.#end - this.#at;
  }

  get hasMore(): boolean {
    return this.#taken < this.#end;
  }

  append(given: Uint8Array): void {
    const bytes = this.#encoding?.transcode(given, false) ?? given;
    if (this.#end + bytes.length > this.#bytes.length) {
      const { held } = this;
      this.#bytes = Buffer.allocUnsafe(2 * held.length + bytes.length);
      this.#taken -= this.#at;
      this.#at = 0;
      this.#end = held.copy(this.#bytes);
    }
    this.#bytes.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** Reads what is held, and all that follows, in this encoding. So far it must have been UTF-8. */
  decodeAs(encoding: Encoding): void {
    if (encoding.width === undefined) return;
    const { held } = this;
    this.#encoding = encoding;
    this.#end = this.#taken = this.#at;
    this.append(held);
  }

  /** The next bytes for the parser. They end after a "<", so as to split no text. */
  take(): Buffer {
    const from = this.#taken;
    const isLong = this.#end - from > SLICE;
    const open = isLong ? this.#bytes.subarray(0, this.#end).indexOf(OPEN, from + SLICE) : -1;
    this.#taken = open < 0 ? this.#end : open + 1;
    return this.#bytes.subarray(from, this.#taken);
  }

  /** Counts just `length` bytes from the position as taken. */
  retake(length: number): void {
    this.#taken = this.#at + length;
  }

  /** Moves the position forward to `offset`, and never back. */
  seek(offset: number): void {
    const bytes = this.#bytes;
    const end = this.#end;
    let { line, column } = this;
    let at = this.#at;
    let left = offset - this.offset;
    let isAfterCr = this.#isAfterCr;
    let laterBytes = 0;
    let pairs = 0;
    for (; at < end; at++) {
      if (isAfterCr && bytes[at] === LF) {
        isAfterCr = false;
        continue;
      }
      if (left <= 0) break;
      const plain = plainLength(bytes, at, Math.min(at + left, end) - 1);
      const byte = bytes[(at += plain)] as number;
      left -= plain + 1;
      column += plain;
      isAfterCr = byte === CR;
      if (byte === LF || isAfterCr) {
        line++;
        column = 0;
      } else if ((byte & 0xc0) === 0x80) {
        laterBytes++;
      } else {
        column++;
        if (byte >= 0xf0) pairs++;
      }
    }
    const width = this.#encoding?.width;
    this.byteIndex += width ? width * (at - this.#at - laterBytes + pairs) : at - this.#at;
    this.line = line;
    this.column = column;
    this.offset = offset - left;
    this.#at = at;
    this.#isAfterCr = isAfterCr;
  }

  /** Lets go of a buffer that has been passed whole. */
  trim(): void {
    if (this.#at < this.#end) return;
    this.#bytes = NOTHING;
    this.#at = this.#taken = this.#end = 0;
  }

  rest(): Rest {
    const bytes = this.#bytes.subarray(this.#at, this.#taken);
    const length = soundLength(bytes);
    const text = bytes.toString('utf8', 0, length).replace(/\r\n?/g, '\n');
    const forbidden = findForbiddenCharacter(text);
    if (forbidden >= 0) return { text: text.slice(0, forbidden), ending: 'bad' };
    const lead = bytes[length];
    if (lead === undefined) return { text, ending: 'open' };
    return { text, ending: length + sizeOf(lead) > bytes.length ? 'split' : 'bad' };
  }
}
