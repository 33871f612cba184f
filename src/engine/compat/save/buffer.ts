import type { Heap } from '../../heap.js';

/** By byte: what to write in its place. */
export type Escapes = readonly (string | undefined)[];

export function escapesOf(replacements: Record<string, string>): Escapes {
  return Array.from({ length: 256 }, (_, byte) => replacements[String.fromCharCode(byte)]);
}

const NONE = escapesOf({});
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** Gathers UTF-8, so that a document is decoded once and not string by string. */
export class MarkupBuffer {
  #bytes = new Uint8Array(64);
  #size = 0;

  constructor(readonly heap: Heap) {}

  #reserve(count: number): Uint8Array {
    if (this.#size + count > this.#bytes.length) {
      const grown = new Uint8Array(2 * this.#size + count + 1024);
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    return this.#bytes;
  }

  ascii(text: string): void {
    const bytes = this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) bytes[this.#size + i] = text.charCodeAt(i);
    this.#size += text.length;
  }

  text(text: string): void {
    const room = this.#reserve(3 * text.length).subarray(this.#size);
    this.#size += encoder.encodeInto(text, room).written;
  }

  /** The C string that the field at `field` points to, if any. */
  string(field: number, escapes: Escapes = NONE): void {
    const { u8 } = this.heap;
    let from = this.heap.word(field);
    while (from !== 0) {
      const bytes = this.#reserve(1);
      let size = this.#size;
      let byte = u8[from] as number;
      while (byte !== 0 && escapes[byte] === undefined && size < bytes.length) {
        bytes[size++] = byte;
        byte = u8[++from] as number;
      }
      this.#size = size;
      if (byte === 0) return;
      const escape = escapes[byte];
      if (escape === undefined) continue;
      this.ascii(escape);
      from++;
    }
  }

  toString(): string {
    return decoder.decode(this.#bytes.subarray(0, this.#size));
  }
}
