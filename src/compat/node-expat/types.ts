// The types follow @types/node-expat exactly, so that what compiles against those compiles against
// these, subclasses too. They say less than the methods return.
import type { Stream } from 'node:stream';

/**
 * Reads one document, and emits `startElement`, `endElement`, `text`, `startCdata`, `endCdata`,
 * `comment`, `processingInstruction`, `xmlDecl`, `entityDecl` and `unknownEncoding`.
 */
export declare class ParserType extends Stream {
  /** `encoding` overrides the document's declaration. */
  constructor(encoding?: string);
  writable: boolean;
  readable: boolean;
  /** Starts afresh, in the encoding that was last set. */
  _getNewParser(): ParserType;
  /** Parses the next chunk, and says whether it could. If not, `getError` says why. */
  parse(chunk: Buffer | string, isFinal?: boolean): boolean;
  /** Overrides the document's declaration. It has an effect only before the first chunk. */
  setEncoding(encoding: string): void;
  /** Answers the event `unknownEncoding` with the character of each of the 256 bytes, or -1. */
  setUnknownEncoding(map: number[], convert?: string): void;
  /** Why the latest call failed, or `null`. */
  getError(): string;
  /** Holds back the events that follow, until `resume`. */
  stop(): void;
  /** The same as `stop`. */
  pause(): void;
  /** Emits the events that were held back. */
  resume(): void;
  /** Stops and ends. */
  destroy(): any;
  /** The same as `destroy`. */
  destroySoon(): void;
  /** As `parse`, but a failure is emitted as `error`, and then `close`. */
  write(chunk: Buffer | string): boolean;
  /** Parses a final chunk, if there is one. It emits `end` or `error`, and then `close`. */
  end(callback?: () => void): any;
  end(chunk: unknown, callback?: () => void): any;
  end(chunk: unknown, encoding: BufferEncoding, callback?: () => void): any;
  /** Starts afresh, with no encoding set. The listeners stay. */
  reset(): void;
  /** Where the current event starts, or the error lies. Counted from 1. */
  getCurrentLineNumber(): number;
  /** In characters, counted from 0. */
  getCurrentColumnNumber(): number;
  /** Counted from 0, and -1 before any input. */
  getCurrentByteIndex(): number;
}

/** A listener, which may declare any parameters. */
export type Listener = (...values: any[]) => void;
