// Reads the tape of native/stream/tokens.c, an event at a time.
import * as C from '../generated/layout.js';
import { acquireHeap } from '../heap-pool.js';
import type { PushStatus } from './push-parser.js';
import { Tape } from './tape.js';

const CAUSES = [
  [C.XML_ERR_RESERVED_XML_NAME, 'misplaced'],
  [C.FAULT_MISMATCH, 'mismatch'],
  [C.FAULT_UNFINISHED, 'unbalanced'],
  [C.FAULT_UNBALANCED, 'unbalanced'],
  [C.FAULT_DUPLICATE, 'duplicate'],
  [C.XML_ERR_UNDECLARED_ENTITY, 'undeclared'],
  [C.FAULT_LOOP, 'loop'],
  [C.FAULT_UNPARSED, 'unparsed'],
  [C.FAULT_EXTERNAL, 'external'],
  [C.FAULT_PARAMETER, 'parameter'],
  [C.FAULT_CHARACTER, 'character'],
  [C.XML_ERR_RESOURCE_LIMIT, 'limit'],
] as const;

/** The rule that was broken, if it is more than one of spelling. */
export type Cause = (typeof CAUSES)[number][1];

export interface Fault {
  readonly kind: 'fault';
  readonly cause: Cause | undefined;
  /** How far the parser had come, which may be past the fault. */
  readonly offset: number;
  readonly isInDoctype: boolean;
}

export interface EntityDeclaration {
  readonly kind: 'entity';
  readonly name: string;
  readonly isParameter: boolean;
  readonly value: string | undefined;
  readonly systemId: string | undefined;
  readonly publicId: string | undefined;
  readonly notation: string | undefined;
}

export type Token =
  | { readonly kind: 'start'; readonly name: string; readonly attributes: Record<string, string> }
  | { readonly kind: 'end'; readonly name: string; readonly isOfEmptyTag: boolean }
  | { readonly kind: 'text' | 'cdata' | 'comment'; readonly text: string }
  | { readonly kind: 'instruction'; readonly target: string; readonly data: string }
  | EntityDeclaration
  | Fault;

const SETTINGS = {
  encoding: 'utf-8',
  externalDtd: false,
  skipDtdChecks: true,
  wantsText: true,
  textInPieces: true,
  asTokens: true,
};

/** Whether the tokens' names may hold a character beyond ASCII. */
export function isInName(code: number, isFirst: boolean): boolean {
  return acquireHeap().c.tokens_is_in_name(code, isFirst ? 1 : 0) !== 0;
}

/** Offsets count the bytes of UTF-8 that were pushed, with each line end as one. */
export class Tokens {
  /** Where the latest token starts. Once there is none, where the unparsed input does. */
  offset = 0;
  /** The latest token comes of a reference, and `offset` is the reference's. */
  isReferred = false;
  readonly open: string[] = [];
  readonly #tape = new Tape({ limits: { depth: Infinity, diagnostics: 1 } }, SETTINGS);
  #status: PushStatus = 'hungry';
  #base = 0;

  /** The parser reads `preamble` first, which gives no tokens and counts in no offset. */
  constructor(preamble: Uint8Array) {
    try {
      this.push(preamble, false);
      while (this.next());
    } catch (error) {
      this.dispose();
      throw error;
    }
    this.offset = 0;
  }

  /** To be called only once `next` has run out. */
  push(bytes: Uint8Array, isLast: boolean): void {
    this.#tape.parser.push(bytes, isLast);
    this.#base = this.offset;
    this.#status = 'paused';
  }

  /** `undefined` when all that can be parsed has been. */
  next(): Token | undefined {
    const tape = this.#tape;
    for (let isOfEmptyTag = false; tape.at < tape.end || this.#parseMore();) {
      const kind = tape.word();
      const first = tape.word();
      const second = tape.word();
      if (kind === C.EVENT_PLACE || kind === C.EVENT_EMPTY) {
        this.offset = this.#base + first;
        this.isReferred = second !== 0;
        isOfEmptyTag = kind === C.EVENT_EMPTY;
      } else if (kind === C.EVENT_TEXT) {
        return { kind: 'text', text: tape.string() };
      } else if (kind === C.EVENT_START) {
        return this.#start();
      } else if (kind === C.EVENT_END) {
        return { kind: 'end', name: this.open.pop() as string, isOfEmptyTag };
      } else if (kind === C.EVENT_FINDINGS) {
        tape.word();
      } else {
        return this.#rare(kind, first, second);
      }
    }
    return undefined;
  }

  dispose(): void {
    this.#tape.parser.dispose();
  }

  #parseMore(): boolean {
    if (this.#status === 'hungry' || this.#status === 'done') return false;
    this.#status = this.#tape.parser.run();
    this.#tape.load();
    return true;
  }

  #start(): Token {
    const tape = this.#tape;
    const { name } = tape.name();
    const attributes: Record<string, string> = {};
    for (let left = tape.word(); left > 0; left--) attributes[tape.name().name] = tape.string();
    this.open.push(name);
    return { kind: 'start', name, attributes };
  }

  #rare(kind: number, first: number, second: number): Token {
    const tape = this.#tape;
    if (kind === C.EVENT_FAULT) {
      const code = second & ~C.FAULT_IN_DOCTYPE;
      return {
        kind: 'fault',
        cause: CAUSES.find(([known]) => known === code)?.[1],
        offset: this.#base + first,
        isInDoctype: (second & C.FAULT_IN_DOCTYPE) !== 0,
      };
    }
    const text = tape.string();
    if (kind === C.EVENT_CDATA) return { kind: 'cdata', text };
    if (kind === C.EVENT_COMMENT) return { kind: 'comment', text };
    const value = tape.optionalString();
    if (kind === C.EVENT_INSTRUCTION)
      return { kind: 'instruction', target: text, data: value ?? '' };
    return {
      kind: 'entity',
      name: text,
      isParameter: first !== 0,
      value,
      systemId: tape.optionalString(),
      publicId: tape.optionalString(),
      notation: tape.optionalString(),
    };
  }
}
