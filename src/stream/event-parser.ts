import type { EventHandlers } from '../base/event-handlers.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { DISPOSE } from '../base/dispose.js';
import { XmlError } from '../base/errors.js';
import { checkSource, type AsyncSource, type Resolver, type Source } from '../base/source.js';
import { Player } from '../engine/stream/player.js';
import { Tape } from '../engine/stream/tape.js';
import { locationOf, slicesOf } from '../resolve/chunks.js';
import { untilAborted } from '../resolve/retry.js';
import { settingsOf, type StreamOptions } from './options.js';
import { pump } from '../resolve/pump.js';

export interface EventParserOptions extends StreamOptions {
  /** Delivers text as it arrives, in any number of pieces, so that no text is ever held whole. */
  textInPieces?: boolean | undefined;
}

const HANDLERS: readonly (keyof EventHandlers)[] = [
  'declaration',
  'doctype',
  'startNamespace',
  'endNamespace',
  'startElement',
  'endElement',
  'text',
  'cdata',
  'comment',
  'processingInstruction',
  'entityReference',
  'warning',
];

/**
 * Reads one document as events, in constant memory. Give it an object of {@link EventHandlers}, or
 * define them as the methods of a subclass. Then call `write` and `end`, or else `parse`.
 */
export class EventParser implements Disposable {
  readonly #handlers: EventHandlers;
  readonly #options: EventParserOptions;
  #player: Player | undefined;
  #state: 'open' | 'ended' | 'stopped' | 'failed' = 'open';
  #reason: string | undefined;
  #error: unknown;
  /** A call is under way, which frees the parser if it has to. */
  #isBusy = false;
  /** Ends a `parse` that is waiting. */
  #interrupt: AbortController | undefined;

  constructor(handlers?: EventHandlers, options: EventParserOptions = {}) {
    if (handlers !== undefined && Object(handlers) !== handlers)
      throw new TypeError('The handlers must be an object, such as { startElement(name) {} }');
    this.#handlers = handlers ?? (this as EventHandlers);
    this.#options = options;
  }

  /** The line on which the current event ends. Within an external entity, it is that file's. */
  get line(): number {
    return this.#player?.point.line ?? 1;
  }

  /** The column that the parser has reached at the current event, counted from 1. */
  get column(): number {
    return this.#player?.point.column ?? 1;
  }

  /** How many elements are open. An element counts in `startElement`, and not in `endElement`. */
  get depth(): number {
    return this.#player?.open.length ?? 0;
  }

  /** Whether a handler or `stop` has ended the parse early. */
  get stopped(): boolean {
    return this.#state === 'stopped';
  }

  /** Why the parse stopped or failed. */
  get reason(): string | undefined {
    return this.#reason;
  }

  /** What the parse failed with: an `XmlError`, or whatever a handler or the source threw. */
  get error(): unknown {
    return this.#error;
  }

  /** The warnings and errors so far. */
  get diagnostics(): Diagnostic[] {
    return this.#player?.parser.job.findings.diagnostics() ?? [];
  }

  /** What a prefix means at the current event. Without one, it gives the default namespace. */
  lookupNamespace(prefix = ''): string | undefined {
    const uri = this.#player?.namespaces.get(prefix);
    return uri === '' ? undefined : uri;
  }

  /**
   * Parses the next piece of the document, which may end anywhere, even within a character.
   *
   * @returns `false` once the parse has been stopped.
   * @throws XmlSyntaxError after the events that come before the fault.
   */
  write(chunk: Source): boolean {
    return this.#feed(slicesOf(checkSource(chunk, 'A chunk')), false);
  }

  /** Says that the document is complete, after a last chunk if one is given. See {@link write}. */
  end(chunk?: Source): boolean {
    if (chunk !== undefined) this.write(chunk);
    else if (this.#state === 'ended') return true;
    return this.#feed([''], true);
  }

  /**
   * Parses a whole source. It reads no faster than the handlers go, waits for those that return a
   * promise, and closes the source if it ends early. `options` add to the constructor's.
   *
   * @returns `false` if the parse was stopped.
   */
  async parse(source: AsyncSource, options: EventParserOptions = {}): Promise<boolean> {
    if (!this.#mayBegin()) return false;
    if (this.#player) throw new XmlError('parse takes a whole document, so it cannot follow write');
    const all = { ...this.#options, ...options };
    all.url ??= locationOf(source);
    const { signal } = (this.#interrupt = new AbortController());
    const forward = (): void => this.#halt(all.signal?.reason);
    this.#isBusy = true;
    try {
      if (all.signal?.aborted) forward();
      all.signal?.addEventListener('abort', forward);
      const open = (resolver: Resolver | undefined): Player => this.#open(all, resolver, true);
      for await (const player of pump(source, { ...all, signal, mayAbort: !!all.signal }, open)) {
        signal.throwIfAborted();
        player.tape.load();
        for (let result; (result = player.play()) !== undefined;) {
          const outcome = result && (await untilAborted(result, signal));
          if (outcome === false && !signal.aborted) this.stop();
          signal.throwIfAborted();
        }
      }
      if (this.#state === 'open') this.#state = 'ended';
    } catch (error) {
      if (!this.stopped || error !== signal.reason) this.#fail(error);
    } finally {
      all.signal?.removeEventListener('abort', forward);
      this.#isBusy = false;
    }
    return !this.stopped;
  }

  /** Ends the parse, with a {@link reason}. A handler can `return parser.stop('Found it')`. */
  stop(reason = 'A handler stopped the parse'): false {
    if (this.#state !== 'open') return false;
    this.#state = 'stopped';
    this.#reason = reason;
    this.#halt();
    if (!this.#isBusy) this.#player?.parser.dispose();
    return false;
  }

  /** Frees a parser that will not reach its end. One that has ended, stopped or failed is free. */
  dispose(): void {
    this.stop('The parser was disposed');
  }

  [DISPOSE](): void {
    this.dispose();
  }

  #halt(reason?: unknown): void {
    if (this.#player) this.#player.isHalted = true;
    this.#interrupt?.abort(reason);
  }

  #mayBegin(): boolean {
    if (this.#isBusy)
      throw new XmlError('This parser is in the middle of a call: use another for other input');
    if (this.#state === 'failed') throw this.#error;
    if (this.#state === 'ended')
      throw new XmlError('This parser has read its document: use a new one for the next');
    return this.#state === 'open';
  }

  #open(options: EventParserOptions, resolver: Resolver | undefined, isAsync: boolean): Player {
    const handlers = this.#handlers;
    for (const name of HANDLERS) {
      if (!['function', 'undefined'].includes(typeof handlers[name]))
        throw new TypeError(`The handler ${name} must be a function`);
    }
    const tape = new Tape(
      { url: options.url, limits: options.limits, resolver },
      {
        ...settingsOf(options, isAsync && resolver !== undefined),
        wantsText: handlers.text !== undefined,
        textInPieces: options.textInPieces ?? false,
      },
    );
    return (this.#player = new Player(tape, handlers));
  }

  #fail(error: unknown): never {
    this.#state = 'failed';
    this.#error = error;
    this.#reason = error instanceof Error ? error.message : String(error);
    throw error;
  }

  #feed(slices: Iterable<Source>, isLast: boolean): boolean {
    if (!this.#mayBegin()) return false;
    const options = this.#options;
    const player = this.#player ?? this.#open(options, options.resolver as Resolver, false);
    const { parser } = player;
    this.#isBusy = true;
    try {
      for (const slice of slices) {
        options.signal?.throwIfAborted();
        parser.push(slice, isLast);
        for (let status; status !== 'hungry' && status !== 'done';) {
          status = parser.run();
          if (this.stopped || !this.#playNow(player)) return this.stop();
        }
      }
      if (isLast) this.#state = 'ended';
      return true;
    } catch (error) {
      return this.#fail(error);
    } finally {
      this.#isBusy = false;
      if (this.#state !== 'open') parser.dispose();
    }
  }

  #playNow(player: Player): boolean {
    player.tape.load();
    const result = player.play();
    if (!result) return result === undefined;
    Promise.resolve(result).catch(() => undefined);
    throw new TypeError('A handler returned a promise, which write cannot wait for: use parse');
  }
}
