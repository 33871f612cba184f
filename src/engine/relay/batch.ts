// One batch of the relay's events. native/parse/relay.c describes their words.
import type { Attributes, Name, Text } from '../../grammar/events.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { decodeLatin1, decodeUtf8 } from '../strings.js';

/** The words are a copy, so a validator may call into C. Its strings are made on demand. */
export class Batch {
  words = new Uint32Array(0);
  readonly names: Name[] = [];
  #address = 0;
  #size = 0;
  /** All the bytes, one character each. A string that is ASCII is a slice of it. */
  #narrow: string | undefined;

  constructor(private readonly heap: Heap) {}

  /** Takes what the relay holds, and returns the number of words. */
  load(sink: number): number {
    const { heap } = this;
    const count = heap.word(sink + C.RELAY_WORD_COUNT);
    const first = heap.word(sink + C.RELAY_WORDS) >>> 2;
    if (count > this.words.length) this.words = heap.u32.slice(first, first + count);
    else this.words.set(heap.u32.subarray(first, first + count));
    this.#address = heap.word(sink + C.RELAY_BYTES);
    this.#size = heap.word(sink + C.RELAY_BYTE_COUNT);
    this.#narrow = undefined;
    return count;
  }

  word(at: number): number {
    return this.words[at] as number;
  }

  /** The string whose two words begin at `at`. */
  string(at: number): string {
    const start = this.word(at);
    const end = this.word(at + 1);
    const address = this.#address;
    if (end >= C.RELAY_WIDE)
      return decodeUtf8(this.heap.u8, address + start, address + end - C.RELAY_WIDE);
    this.#narrow ??= decodeLatin1(this.heap.u8, address, address + this.#size);
    return this.#narrow.substring(start, end);
  }

  /** How many lines end between the first byte from `start` on that is no whitespace, and `end`. */
  linesAfterBlanks(start: number, end: number): number {
    const bytes = this.heap.u8.subarray(this.#address + start, this.#address + end);
    let lines = 0;
    for (let at = bytes.findIndex((byte) => byte > 0x20); at < bytes.length; at++)
      if (bytes[at] === 0x0a) lines++;
    return lines;
  }
}

export class BatchAttributes implements Attributes {
  count = 0;
  /** The first word of the first. */
  at = 0;

  constructor(private readonly batch: Batch) {}

  name(index: number): Name {
    return this.batch.names[this.batch.word(this.at + 3 * index)] as Name;
  }

  value(index: number): string {
    return this.batch.string(this.at + 3 * index + 1);
  }
}

export class BatchText implements Text {
  isBlank = true;
  /** The first word of its string. */
  at = 0;
  /** That of the latest start tag. Line feeds from references make a count fall short of it. */
  leastLine = 0;

  constructor(private readonly batch: Batch) {}

  get value(): string {
    return this.batch.string(this.at);
  }

  get line(): number | undefined {
    const { batch, at } = this;
    if (this.isBlank || batch.word(at + 2) === 0) return undefined;
    const lines = batch.linesAfterBlanks(batch.word(at), batch.word(at + 3));
    return Math.max(batch.word(at + 2) - lines, this.leastLine);
  }
}
