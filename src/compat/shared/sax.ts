import { EventEmitter } from 'node:events';
import { Level } from '../../engine/compat/job.js';
import { SaxRecorder, type Recording } from '../../engine/compat/sax.js';
import { callable, type Callable } from './callable.js';
import { listMethods } from './methods.js';

/**
 * Listeners by event: `startDocument`, `endDocument`, `startElementNS`, `endElementNS`,
 * `characters`, `cdata`, `comment`, `warning` and `error`.
 */
export type SaxListeners = Record<string, Parameters<EventEmitter['on']>[1]>;

type Name = [localName: string, prefix: string | null, uri: string | null];

const TEXT_EVENTS: Record<string, string> = { t: 'characters', d: 'cdata', c: 'comment' };

/** Turns the recordings of one document into events. */
class Player {
  readonly recorder = new SaxRecorder();
  hasStarted = false;
  hasFailed = false;
  readonly #open: Name[] = [];

  constructor(
    readonly target: EventEmitter,
    readonly isPushed: boolean,
  ) {}

  /** A listener that throws ends the parse. */
  play(text: string, isLast: boolean): void {
    try {
      for (const recording of this.recorder.push(text.toWellFormed(), isLast))
        this.#emit(recording);
    } catch (error) {
      this.recorder.dispose();
      throw error;
    }
  }

  #emit(recording: Recording): void {
    if (Array.isArray(recording)) {
      this.#events(recording);
      return;
    }
    if (this.isPushed && this.hasFailed) return;
    // The push parser of libxml2 2.9 has one message for every input that ends too early.
    const isCutShort =
      this.isPushed && /^(?:Premature end of data|Start tag expected)/.test(recording.message);
    this.hasFailed ||= recording.level === Level.fatal && !isCutShort;
    const message = isCutShort ? 'Extra content at the end of the document\n' : recording.message;
    this.target.emit(recording.level === Level.warning ? 'warning' : 'error', message);
  }

  #events(fields: readonly string[]): void {
    const { target } = this;
    let attributes: string[][] = [];
    let namespaces: (string | null)[][] = [];
    let at = 0;
    const take = (): string => fields[at++] as string;
    while (at < fields.length) {
      const letter = take();
      if (letter === 'a') {
        attributes.push([take(), take(), take(), take()]);
      } else if (letter === 'n') {
        namespaces.push([take() || null, take()]);
      } else if (letter === 's') {
        const name: Name = [take(), take() || null, take() || null];
        this.#open.push(name);
        target.emit('startElementNS', name[0], attributes, name[1], name[2], namespaces);
        attributes = [];
        namespaces = [];
      } else if (letter === 'e') {
        target.emit('endElementNS', ...(this.#open.pop() as Name));
      } else if (letter === 'b') {
        this.hasStarted = true;
        target.emit('startDocument');
      } else {
        target.emit(TEXT_EVENTS[letter] as string, take());
      }
    }
  }
}

function checkString(source: unknown): void {
  if (typeof source !== 'string')
    throw new TypeError('Bad Argument: parseString requires a string');
}

function listen(emitter: EventEmitter, listeners: SaxListeners = {}): void {
  // Inherited listeners count too.
  for (const event in listeners) emitter.on(event, listeners[event] as SaxListeners[string]);
}

/** About this much is parsed before its events go out. */
const SLICE = 1 << 16;
/** libxml2's push parser waits for the end of text that is shorter than this. */
const SHORT_TEXT = 300;

class StringParser extends EventEmitter {
  constructor(listeners?: SaxListeners) {
    super();
    listen(this, listeners);
  }

  /** Parses one whole document. Faults go to the `error` event. */
  parseString(source: string): boolean {
    checkString(source);
    const player = new Player(this, false);
    for (let start = 0; !player.recorder.isDone;) {
      const end = source.indexOf('<', start + SLICE) + 1 || source.length;
      player.play(source.slice(start, end), end === source.length);
      start = end;
    }
    if (player.hasStarted) this.emit('endDocument');
    return true;
  }
}

class ChunkParser extends EventEmitter {
  #player: Player | undefined;
  #held = '';

  constructor(listeners?: SaxListeners) {
    super();
    listen(this, listeners);
  }

  /** Parses the next piece of the document. Nothing follows a fatal error, or the last piece. */
  push(source: string, isLast = false): boolean {
    checkString(source);
    const player = (this.#player ??= new Player(this, true));
    if (player.recorder.isDone) return true;
    const text = this.#held + source;
    const tail = isLast ? '' : (/(?:^|>)([^<>]*)$/.exec(text.slice(-SHORT_TEXT))?.[1] ?? '');
    this.#held = tail.length < SHORT_TEXT ? tail : (/[\ud800-\udbff]$/.exec(tail)?.[0] ?? '');
    player.play(text.slice(0, text.length - this.#held.length), isLast);
    if (player.hasFailed) player.recorder.dispose();
    else if (isLast) this.emit('endDocument');
    return true;
  }
}

listMethods(StringParser);
listMethods(ChunkParser);

/** Emits the events of whole documents. It can be used again. */
export const SaxParser: Callable<typeof StringParser> = callable(StringParser, 'SaxParser');
export type SaxParser = StringParser;

/** Emits the events of one document as its pieces arrive. */
export const SaxPushParser: Callable<typeof ChunkParser> = callable(ChunkParser, 'SaxPushParser');
export type SaxPushParser = ChunkParser;
