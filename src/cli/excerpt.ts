// Finds the source lines of diagnostics. It reads once and keeps only what it shows, since a file, or
// one line of it, may be larger than memory.
import type { Source } from '../base/source.js';
import { StreamDecoder } from '../encoding/decoder.js';
import { printable } from './terminal.js';

export interface Spot {
  readonly line: number;
  readonly column?: number | undefined;
}

/** A line, ready to print, and the number of terminal cells that come before its spot. */
export interface Excerpt {
  readonly text: string;
  readonly offset: number;
}

/** The characters that are shown of a long line. */
const WIDTH = 100;
const BEFORE = 70;
const [LINE_FEED, RETURN] = [10, 13];

/** The characters `from` to `from + WIDTH` of one line, and one more to tell whether it goes on. */
interface Window {
  readonly spot: Spot;
  readonly from: number;
  characters?: string[];
}

const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303e\u30fc\uff01-\uff60]/u;

function cellsOf(text: string): number {
  let cells = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ''))
    cells += WIDE.test(character) && !/[\uff61-\uffdc]/.test(character) ? 2 : 1;
  return cells;
}

function render({ spot, from, characters }: Window): Excerpt | undefined {
  if (!characters) return undefined;
  const show = (end: number): string =>
    (from > 0 ? '…' : '') + printable(characters.slice(0, end).join('').replaceAll('\t', '  '));
  return {
    text: show(WIDTH) + (characters.length > WIDTH ? '…' : ''),
    offset: cellsOf(show((spot.column ?? 1) - 1 - from)),
  };
}

/** Fills the windows of one line from its pieces. */
class LineReader {
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  #at = 0;
  /** The windows before this one are full. */
  #open = 0;

  /** `windows` are in the order of their starts. */
  constructor(private readonly windows: readonly Window[]) {
    for (const window of windows) window.characters = [];
  }

  push(bytes: Uint8Array): void {
    const { windows } = this;
    if (this.#open === windows.length) return;
    for (const character of this.#decoder.decode(bytes, { stream: true })) {
      for (let i = this.#open, window; (window = windows[i]) && window.from <= this.#at; i++) {
        if (window.characters?.push(character) === WIDTH + 1) this.#open = i + 1;
      }
      this.#at++;
    }
  }
}

/** The excerpt for each spot, or `undefined` where the input has no such line. */
export async function findExcerpts(
  chunks: AsyncIterable<Source> | Iterable<Source>,
  spots: readonly Spot[],
  encoding?: string,
): Promise<(Excerpt | undefined)[]> {
  const windows = spots.map((spot): Window => {
    const column = spot.column ?? 1;
    return { spot, from: column <= WIDTH ? 0 : column - 1 - BEFORE };
  });
  const byLine = new Map<number, Window[]>();
  for (const window of windows.toSorted((a, b) => a.from - b.from)) {
    const { line } = window.spot;
    if (!byLine.get(line)?.push(window)) byLine.set(line, [window]);
  }
  let line = 0;
  const nextLine = (): LineReader | undefined => {
    const wanted = byLine.get(++line);
    byLine.delete(line);
    return wanted && new LineReader(wanted);
  };
  let reader = nextLine();
  let lastByte: number | undefined;
  const scan = (bytes: Uint8Array): void => {
    let start = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte !== LINE_FEED && byte !== RETURN) continue;
      reader?.push(bytes.subarray(start, at));
      if (byte === RETURN || (at > 0 ? bytes[at - 1] : lastByte) !== RETURN) reader = nextLine();
      start = at + 1;
    }
    lastByte = bytes.at(-1) ?? lastByte;
    reader?.push(bytes.subarray(start));
  };
  const decoder = new StreamDecoder(encoding);
  for await (const chunk of chunks) {
    scan(decoder.push(chunk, false));
    if (!reader && byLine.size === 0) return windows.map(render);
  }
  scan(decoder.push('', true));
  return windows.map(render);
}
