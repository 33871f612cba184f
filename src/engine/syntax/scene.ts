import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';

const decoder = new TextDecoder();
const LINE_FEED = 10;
/** Enough for a keyword or a name. */
const GLIMPSE = 200;

/** Markup that begins before the place of an error. */
export interface Opening {
  /** Its first characters. */
  readonly text: string;
  /** Unknown within an internal entity, whose text has no lines of its own. */
  readonly linesBack: number | undefined;
}

/** The input around the place where the parser stands. Good while it reports one error. */
export class Scene {
  private constructor(
    private readonly heap: Heap,
    private readonly parser: number,
    private readonly input: number,
  ) {}

  /** `error` is the address of an xmlError. */
  static of(heap: Heap, error: number): Scene | undefined {
    const domain = heap.word(error + C.ERROR_DOMAIN);
    const parser = domain === C.XML_FROM_PARSER ? heap.word(error + C.SCENE_PARSER) : 0;
    const input = parser && heap.word(parser + C.SCENE_INPUT);
    return input ? new Scene(heap, parser, input) : undefined;
  }

  #field(offset: number): number {
    return this.heap.word(this.input + offset);
  }

  #glimpse(from: number): string {
    const end = Math.min(from + GLIMPSE, this.#field(C.SCENE_END));
    return decoder.decode(this.heap.u8.subarray(from, end));
  }

  /** What the parser has yet to read. Empty at the end of the input. */
  get next(): string {
    return this.#glimpse(this.#field(C.SCENE_AT));
  }

  get stage(): 'prolog' | 'content' | 'epilog' {
    const stage = this.heap.c.scene_stage(this.parser);
    return stage === C.STAGE_CONTENT ? 'content' : stage === C.STAGE_EPILOG ? 'epilog' : 'prolog';
  }

  /** That of the innermost open element, with its colon. */
  get openPrefix(): string {
    const prefix = this.heap.string(this.heap.c.scene_open_prefix(this.parser));
    return prefix === undefined ? '' : `${prefix}:`;
  }

  /** The nearest `marker`, which is ASCII, that begins before the place. */
  opening(marker: string): Opening | undefined {
    const { u8 } = this.heap;
    const start = this.heap.c.scene_start(this.input);
    const hasLines = this.#field(C.SCENE_FILE) !== 0 || this.#field(C.SCENE_ENTITY) === 0;
    let linesBack = 0;
    for (let at = this.#field(C.SCENE_AT) - 1; at >= start; at--) {
      if (u8[at] === LINE_FEED) linesBack++;
      let length = 0;
      while (length < marker.length && u8[at + length] === marker.charCodeAt(length)) length++;
      if (length === marker.length)
        return { text: this.#glimpse(at), linesBack: hasLines ? linesBack : undefined };
    }
    return undefined;
  }
}
