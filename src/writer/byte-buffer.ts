import { checkText } from '../base/names.js';

/** For each ASCII character, what stands for it: `undefined` is itself, and `''` is forbidden. */
type Escapes = readonly (string | undefined)[];

function escapes(replacements: Record<string, string>): Escapes {
  return Array.from({ length: 0x80 }, (_, code) => {
    const character = String.fromCharCode(code);
    return (
      replacements[character] ?? (code < 0x20 && !'\t\n\r'.includes(character) ? '' : undefined)
    );
  });
}

const MARKUP = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

export const AS_IT_IS = escapes({});
export const IN_TEXT = escapes(MARKUP);
export const IN_ATTRIBUTE = escapes({ ...MARKUP, '"': '&quot;', '\t': '&#9;', '\n': '&#10;' });

/** The most bytes that one UTF-16 unit becomes. */
const WIDEST = '&quot;'.length;
/** Long text is written in parts, so that the room for the worst case stays small. */
const PART = 4096;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** UTF-8 that grows at its end. One pass over a string checks, escapes and encodes it. */
export class ByteBuffer {
  length = 0;
  #bytes = new Uint8Array(64);

  get capacity(): number {
    return this.#bytes.length;
  }

  reserve(capacity: number): void {
    if (capacity <= this.#bytes.length) return;
    const bytes = new Uint8Array(capacity);
    bytes.set(this.view());
    this.#bytes = bytes;
  }

  #room(size: number): Uint8Array {
    if (this.length + size > this.#bytes.length)
      this.reserve(Math.max(this.length + size, 2 * this.#bytes.length, 1024));
    return this.#bytes;
  }

  byte(byte: number): void {
    this.#room(1)[this.length++] = byte;
  }

  bytes(piece: Uint8Array): void {
    const { length } = piece;
    const bytes = this.#room(length);
    const at = this.length;
    if (length > 32) bytes.set(piece, at);
    else for (let i = 0; i < length; i++) bytes[at + i] = piece[i] as number;
    this.length += length;
  }

  /**
   * @throws XmlError for a character that XML does not allow, with `what` in its message. The
   * buffer then goes back to the length `start`.
   */
  text(text: string, escapes = AS_IT_IS, what = 'Text', start = this.length): void {
    for (let i = 0; i < text.length;) {
      i = this.#encode(text, i, Math.min(text.length, i + PART), escapes);
      if (i >= 0) continue;
      this.length = start;
      checkText(text, what);
    }
  }

  /** Returns where it stopped, which is past `to` if that splits a pair, or -1 for a fault. */
  #encode(text: string, from: number, to: number, escapes: Escapes): number {
    const bytes = this.#room((to - from) * WIDEST);
    let at = this.length;
    let i = from;
    for (; i < to; i++) {
      let code = text.charCodeAt(i);
      if (code < 0x80) {
        const escape = code > 0x3e ? undefined : escapes[code];
        if (escape === undefined) bytes[at++] = code;
        else if (escape === '') return -1;
        else for (let j = 0; j < escape.length; j++) bytes[at++] = escape.charCodeAt(j);
        continue;
      }
      if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
      } else {
        if (code >= 0xd800 && code < 0xe000) {
          code = text.codePointAt(i++) as number;
          if (code < 0x10000) return -1;
          bytes[at++] = 0xf0 | (code >> 18);
          bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
        } else if (code >= 0xfffe) {
          return -1;
        } else {
          bytes[at++] = 0xe0 | (code >> 12);
        }
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    this.length = at;
    return i;
  }

  /** Good until the next change. */
  view(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  toString(): string {
    return decoder.decode(this.view());
  }
}
