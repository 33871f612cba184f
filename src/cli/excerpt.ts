// Finds the source lines of diagnostics. It reads once and keeps only what lies around them, since a
// file, or one line of it, may be larger than memory.
import type { Source } from '../base/source.js';
import { REACH, underline, type Underlined } from '../base/underline.js';
import { StreamDecoder } from '../encoding/decoder.js';
import { printable } from './terminal.js';

export interface Spot extends Underlined {
  readonly line: number;
}

/** A line, ready to print, with what is to be underlined in terminal cells. */
export interface Excerpt {
  /** In a tag of several lines, what is at fault may not be on the line of the spot. */
  readonly line: number;
  readonly text: string;
  readonly offset: number;
  /** 0 where only the line is known. */
  readonly width: number;
}

/** The characters that are shown of a long line. */
const WIDTH = 100;
const BEFORE = 50;
const [LINE_FEED, RETURN] = [10, 13];

/** The UTF-8 around one spot. */
interface Surroundings {
  readonly spot: Spot;
  before?: Uint8Array;
  after: Uint8Array;
}

const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303e\u30fc\uff01-\uff60]/u;

function cellsOf(text: string): number {
  let cells = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ''))
    cells += WIDE.test(character) && !/[\uff61-\uffdc]/.test(character) ? 2 : 1;
  return cells;
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const textOf = (bytes: Uint8Array): string => decoder.decode(bytes).replace(/\r\n?/g, '\n');
const countLines = (text: string): number => text.split('\n').length - 1;
const shown = (characters: readonly string[]): string =>
  printable(characters.join('').replaceAll('\t', '  '));

function render({ spot, before, after }: Surroundings): Excerpt | undefined {
  if (!before) return undefined;
  const start = textOf(before);
  const text = start + textOf(after);
  const at = start.length;
  const [from, to] = underline(text, at, spot) ?? [at, at];
  const lead = Array.from(text.slice(0, from).split('\n').at(-1) ?? '');
  const rest = Array.from(text.slice(from).split('\n', 1)[0] ?? '');
  const isCut = lead.length > (lead.length + rest.length > WIDTH ? BEFORE + 20 : WIDTH);
  const kept = isCut ? lead.slice(-BEFORE) : lead;
  const head = (isCut ? '…' : '') + shown(kept);
  const tail = rest.slice(0, WIDTH - kept.length);
  const marked = tail.slice(0, Array.from(text.slice(from, to)).length);
  return {
    line: spot.line + countLines(text.slice(0, from)) - countLines(start),
    text: head + shown(tail) + (tail.length < rest.length ? '…' : ''),
    offset: cellsOf(head),
    width: Math.max(cellsOf(shown(marked)), spot.column === undefined ? 0 : 1),
  };
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Fills in the surroundings of spots as the input passes. */
class Scanner {
  /** From the last to the first. */
  readonly #waiting: Surroundings[];
  #filling: Surroundings[] = [];
  #tail: Uint8Array = new Uint8Array();
  #line = 1;
  #column = 1;

  constructor(all: readonly Surroundings[]) {
    this.#waiting = all.toSorted(
      ({ spot: a }, { spot: b }) => b.line - a.line || (b.column ?? 1) - (a.column ?? 1),
    );
  }

  get isDone(): boolean {
    return this.#waiting.length + this.#filling.length === 0;
  }

  push(bytes: Uint8Array): void {
    for (const each of this.#filling)
      each.after = joined(each.after, bytes.subarray(0, REACH.after - each.after.length));
    let wanted = this.#waiting.at(-1)?.spot.line;
    for (let at = 0; at < bytes.length && wanted !== undefined; at++) {
      const byte = bytes[at] as number;
      if (byte === LINE_FEED && (at > 0 ? bytes[at - 1] : this.#tail.at(-1)) === RETURN) continue;
      const endsLine = byte === LINE_FEED || byte === RETURN;
      if (this.#line === wanted && (byte & 0xc0) !== 0x80) {
        this.#arrive(bytes, at, endsLine ? Infinity : this.#column++);
        wanted = this.#waiting.at(-1)?.spot.line;
      }
      if (!endsLine) continue;
      this.#line++;
      this.#column = 1;
    }
    this.#filling = this.#filling.filter(({ after }) => after.length < REACH.after);
    this.#tail = this.#before(bytes, bytes.length);
  }

  end(): void {
    this.#arrive(new Uint8Array(), 0, Infinity);
  }

  #before(bytes: Uint8Array, at: number): Uint8Array {
    const own = bytes.subarray(Math.max(0, at - REACH.before), at);
    return joined(this.#tail, own).subarray(-REACH.before);
  }

  /** Begins the surroundings of the spots on this line up to `column`. */
  #arrive(bytes: Uint8Array, at: number, column: number): void {
    for (let next; (next = this.#waiting.at(-1)); this.#waiting.pop()) {
      if (next.spot.line !== this.#line || (next.spot.column ?? 1) > column) return;
      next.before = this.#before(bytes, at);
      next.after = Uint8Array.from(bytes.subarray(at, at + REACH.after));
      this.#filling.push(next);
    }
  }
}

/** The excerpt for each spot, or `undefined` where the input has no such line. */
export async function findExcerpts(
  chunks: AsyncIterable<Source> | Iterable<Source>,
  spots: readonly Spot[],
  encoding?: string,
): Promise<(Excerpt | undefined)[]> {
  const all = spots.map((spot): Surroundings => ({ spot, after: new Uint8Array() }));
  const scanner = new Scanner(all);
  const stream = new StreamDecoder(encoding);
  for await (const chunk of chunks) {
    scanner.push(stream.push(chunk, false));
    if (scanner.isDone) return all.map(render);
  }
  scanner.push(stream.push('', true));
  scanner.end();
  return all.map(render);
}
