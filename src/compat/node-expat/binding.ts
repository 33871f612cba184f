// What node-expat's native object does: the states of a parse, and which calls each allows.
import { XmlLimitError } from '../../base/errors.js';
import { mapped, type Encoding } from './encodings.js';
import { ERRORS } from './errors.js';
import { Reading } from './reading.js';
import type { Emit, Pausing } from './teller.js';

const isInt32 = (value: unknown): value is number =>
  typeof value === 'number' && (value | 0) === value;

function bytesOf(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string') return Buffer.from(chunk);
  if (chunk instanceof Uint8Array) return chunk;
  if (!ArrayBuffer.isView(chunk)) throw new TypeError('Parse buffer must be String or Buffer');
  return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
}

/** A document's state, which `reset` replaces whole, even from within a handler. */
interface Progress {
  readonly reading: Reading;
  encoding: string | undefined;
  steps?: Pausing<string | undefined>;
  isRunning?: boolean;
  isFinished?: boolean;
  /** The error that has ended the document. */
  fatal?: string | undefined;
  /** The outcome of the latest call. */
  error?: string | undefined;
}

export class Binding {
  #progress: Progress;
  /** What a handler has thrown. The call goes on without events, and then throws it. */
  #thrown: { error: unknown } | undefined;
  /** Set during the event `unknownEncoding`. */
  #acceptMap: ((map: number[]) => void) | undefined;

  constructor(
    public emit: Emit,
    encoding: unknown,
  ) {
    this.#progress = this.#begin(encoding);
  }

  parse(chunk: unknown, isFinal?: unknown): boolean {
    // The binding ignores an empty string even as the final chunk, and so does the method `end`.
    if (chunk === '') return true;
    const bytes = bytesOf(chunk);
    const progress = this.#progress;
    if (progress.reading.teller.isSuspended) return this.#refuse(ERRORS.suspended);
    if (progress.isFinished) return this.#refuse(ERRORS.finished);
    progress.steps ??= progress.reading.read(progress.encoding);
    if (bytes.length === 0 && isFinal !== true) return true;
    if (progress.fatal === undefined) progress.reading.write(bytes, isFinal === true);
    return this.#run();
  }

  setEncoding(encoding: unknown): boolean {
    const progress = this.#progress;
    const isUnderWay = progress.steps !== undefined || progress.reading.teller.isSuspended;
    if (typeof encoding !== 'string' || (isUnderWay && !progress.isFinished)) return false;
    progress.encoding = encoding;
    return true;
  }

  setUnknownEncoding(map: unknown): void {
    if (!this.#acceptMap) {
      throw new Error(
        'setUnknownEncoding() must be synchronously invoked from an unknownEncoding event handler',
      );
    }
    if (!Array.isArray(map)) throw new TypeError('SetUnknownEncoding expects a map array');
    const codes = Array.from({ length: 256 }, (_, byte): unknown => map[byte]);
    if (!codes.every(isInt32)) throw new TypeError('UnknownEncoding map must consist of 256 ints');
    this.#acceptMap(codes);
  }

  getError(): string | null {
    return this.#progress.error ?? null;
  }

  stop(): boolean {
    const { reading, isFinished } = this.#progress;
    if (reading.teller.isSuspended) return this.#refuse(ERRORS.suspended);
    if (isFinished) return this.#refuse(ERRORS.finished);
    return (reading.teller.isSuspended = true);
  }

  resume(): boolean {
    const { teller } = this.#progress.reading;
    if (!teller.isSuspended) return this.#refuse(ERRORS.notSuspended);
    teller.isSuspended = false;
    return this.#run();
  }

  reset(encoding?: unknown): boolean {
    this.#progress.reading.abandon();
    this.#progress = this.#begin(encoding);
    return true;
  }

  getCurrentLineNumber(): number {
    return this.#progress.reading.teller.source.line;
  }

  getCurrentColumnNumber(): number {
    return this.#progress.reading.teller.source.column;
  }

  getCurrentByteIndex(): number {
    const { reading } = this.#progress;
    return reading.hasBegun ? reading.teller.source.byteIndex : -1;
  }

  #begin(encoding: unknown): Progress {
    return {
      reading: new Reading(this.#tell, (name) => this.#askFor(name)),
      encoding: typeof encoding === 'string' ? encoding : undefined,
    };
  }

  readonly #tell: Emit = (event, ...values) => {
    if (this.#thrown) return;
    try {
      this.emit(event, ...values);
    } catch (error) {
      this.#thrown = { error };
    }
  };

  #askFor(name: string): Encoding | undefined {
    let encoding: Encoding | undefined;
    this.#acceptMap = (map) => {
      encoding = mapped(name, map);
      this.#acceptMap = undefined;
    };
    this.#tell('unknownEncoding', name);
    this.#acceptMap = undefined;
    return encoding;
  }

  #refuse(error: string): false {
    this.#progress.error = error;
    return false;
  }

  /** Goes on until the reading pauses or ends. From a handler, it leaves that to the outer call. */
  #run(): boolean {
    const progress = this.#progress;
    if (progress.isRunning) return true;
    if (progress.steps && progress.fatal === undefined) {
      progress.isRunning = true;
      try {
        const { done = false, value } = progress.steps.next();
        progress.fatal = value;
        progress.isFinished = done && value === undefined;
      } catch (error) {
        progress.fatal = ERRORS.memory;
        if (!(error instanceof XmlLimitError)) this.#thrown ??= { error };
      }
      progress.isRunning = false;
    }
    progress.error = progress.fatal;
    const thrown = this.#thrown;
    this.#thrown = undefined;
    if (thrown) throw thrown.error;
    return progress.fatal === undefined;
  }
}
