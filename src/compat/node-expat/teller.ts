// Turns tokens into node-expat's events, and knows where in the input the current one starts.
import type { Token } from '../../engine/stream/tokens.js';
import { Source } from './source.js';

export type Emit = (event: string, ...values: unknown[]) => void;

/** It yields to pause, either for `resume` or for more input. */
export type Pausing<Result = void> = Generator<undefined, Result, undefined>;

export const SECTION_OPENING = '<![CDATA[';

const SECTION_PIECE = /[^\n][^\n\]]*/y;

/** Expat gives each line feed an event of its own, and starts a new one at each "]" in CDATA. */
function endOfPiece(text: string, start: number, isSection: boolean): number {
  if (text.charCodeAt(start) === 0x0a) return start + 1;
  if (!isSection) {
    const end = text.indexOf('\n', start);
    return end < 0 ? text.length : end;
  }
  SECTION_PIECE.lastIndex = start;
  return SECTION_PIECE.test(text) ? SECTION_PIECE.lastIndex : text.length;
}

export class Teller {
  isSuspended = false;
  /** Within a CDATA section, how much of its text has been told. */
  sectionTold: number | undefined;
  readonly #source = new Source();
  /** The place is `#offset`, plus the part of `#text` from `#counted` to `#told`. */
  #offset = 0;
  #text = '';
  #counted = 0;
  #told = 0;

  constructor(public emit: Emit) {}

  /** The input, with its position at the current event. That is worked out only when asked for. */
  get source(): Source {
    this.#count();
    this.#source.seek(this.#offset);
    return this.#source;
  }

  /** Moves the place forward, and never back. */
  moveTo(offset: number): void {
    if (offset <= this.#offset) return;
    this.#offset = offset;
    this.#counted = this.#told = 0;
  }

  /** Moves the place past `text`, which stands there. */
  pass(text: string): void {
    this.#count();
    this.#offset += Buffer.byteLength(text);
  }

  /** The tokens that are one event each. */
  tell(token: Token): void {
    if (token.kind === 'start') {
      this.emit('startElement', token.name, token.attributes);
    } else if (token.kind === 'end') {
      this.emit('endElement', token.name);
    } else if (token.kind === 'comment') {
      this.emit('comment', token.text);
    } else if (token.kind === 'instruction') {
      this.emit('processingInstruction', token.target, token.data);
    } else if (token.kind === 'entity') {
      const { name, isParameter, value = null, systemId = null, notation = null } = token;
      const publicId = token.publicId?.trim().replace(/\s+/g, ' ') ?? null;
      this.emit('entityDecl', name, isParameter, value, null, systemId, publicId, notation);
    }
  }

  /** Text that `isReferred` comes of a reference, so the place stays there. */
  *tellText(text: string, isReferred: boolean): Pausing {
    this.#count();
    this.#text = text;
    this.#counted = this.#told = 0;
    for (let start = 0; start < text.length;) {
      if (this.isSuspended) yield;
      const end = endOfPiece(text, start, this.sectionTold !== undefined);
      this.emit('text', text.slice(start, end));
      start = end;
      if (!isReferred) this.#told = end;
    }
  }

  /** More of a CDATA section, which it opens if need be. */
  *tellInSection(text: string, isReferred: boolean): Pausing {
    if (this.sectionTold === undefined) {
      this.emit('startCdata');
      if (!isReferred) this.pass(SECTION_OPENING);
    }
    this.sectionTold = (this.sectionTold ?? 0) + text.length;
    yield* this.tellText(text, isReferred);
  }

  /** What is left of a whole CDATA section. */
  *tellSection(text: string, isReferred: boolean): Pausing {
    yield* this.tellInSection(text.slice(this.sectionTold), isReferred);
    this.sectionTold = undefined;
    if (this.isSuspended) yield;
    this.emit('endCdata');
  }

  #count(): void {
    if (this.#told === this.#counted) return;
    this.#offset += Buffer.byteLength(this.#text.slice(this.#counted, this.#told));
    this.#counted = this.#told;
  }
}
