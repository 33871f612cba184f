// Takes batches of events from the tape sink. native/stream/tape.h describes their words.
import type { ElementName } from '../../base/event-handlers.js';
import { XmlLimitError } from '../../base/errors.js';
import type { ReadOptions } from '../../base/source.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { Check } from '../validator.js';
import { PushParser, widen, type Point, type PushSettings } from './push-parser.js';
import { WatchedJob } from './watched-job.js';

export interface TapeSettings extends PushSettings {
  wantsText: boolean;
  textInPieces: boolean;
  /** Writes the tape of native/stream/tokens.c, whatever the two above say. */
  asTokens?: boolean;
}

/** The longest string that V8 can make. */
const LONGEST_STRING = 2 ** 29 - 24;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function opener({ wantsText, textInPieces, asTokens }: TapeSettings): (heap: Heap) => Check {
  const flags = (wantsText ? C.TAPE_TEXT : 0) | (textInPieces ? C.TAPE_TEXT_IN_PIECES : 0);
  return (heap) => {
    const sink = heap.check(asTokens ? heap.c.tokens_new() : heap.c.tape_new(flags));
    return { sink, replacement: 0, close: () => heap.c.sink_free(sink) };
  };
}

/** As a property's key, a string becomes the one that literals are, so comparing it is quick. */
function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0] as string;
}

/** A parser, and its latest batch of events. The batch is a copy, so handlers may use the heap. */
export class Tape {
  readonly parser: PushParser;
  words: Int32Array = new Int32Array(0);
  /** The next word to read, and the end of the batch. */
  at = 0;
  end = 0;
  readonly #names: ElementName[] = [];
  #ascii = '';
  #wide = '';

  constructor(options: ReadOptions, settings: TapeSettings) {
    const job = new WatchedJob(options, () => this.#markFindings());
    this.parser = new PushParser(job, opener(settings), settings);
  }

  #markFindings(): void {
    const { heap, sink, job } = this.parser;
    heap.c.tape_mark(sink, job.findings.all.length);
  }

  /** Takes what the parser has written since the last time. */
  load(): void {
    const { heap, sink, job } = this.parser;
    job.run(heap, () => this.#markFindings());
    const field = (offset: number): number => heap.word(sink + offset);
    if (Math.max(field(C.TAPE_ASCII_SIZE), field(C.TAPE_WIDE_SIZE)) > LONGEST_STRING) {
      throw new XmlLimitError(
        'A text is too long for one string: the option textInPieces delivers it in pieces',
      );
    }
    const text = (start: number, size: number): string =>
      size === 0 ? '' : decoder.decode(heap.u8.subarray(start, start + size));
    this.#ascii = text(field(C.TAPE_ASCII), field(C.TAPE_ASCII_CLOSED));
    this.#wide = text(field(C.TAPE_WIDE), field(C.TAPE_WIDE_SIZE));
    this.at = 0;
    this.end = field(C.TAPE_WORD_COUNT);
    if (this.end > this.words.length) this.words = new Int32Array(this.end * 2);
    this.words.set(new Int32Array(heap.u8.buffer, field(C.TAPE_WORDS), this.end));
    heap.c.tape_clear(sink);
  }

  word(): number {
    return this.words[this.at++] as number;
  }

  string(): string {
    const start = this.word();
    const end = this.word();
    return start >= 0 ? this.#ascii.substring(start, end) : this.#wide.substring(~start, end);
  }

  optionalString(): string | undefined {
    const isMissing = this.words[this.at] === 1 && this.words[this.at + 1] === 0;
    const text = this.string();
    return isMissing ? undefined : text;
  }

  name(): ElementName {
    const number = this.word();
    return number >= 0 ? (this.#names[number] as ElementName) : this.#newName(~number);
  }

  #newName(number: number): ElementName {
    const part = (): string | undefined => this.parser.heap.string(this.word() >>> 0);
    const localName = interned(part() ?? '');
    const prefix = part();
    const name = prefix === undefined ? localName : interned(`${prefix}:${localName}`);
    return (this.#names[number] = Object.freeze({ name, localName, prefix, namespaceUri: part() }));
  }

  /** The place of the event that starts at this word. */
  pointAt(event: number): Point {
    const { words } = this;
    return widen(words[event + 1] as number, words[event + 2] as number, this.parser.runStart);
  }
}
