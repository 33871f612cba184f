import { StreamDecoder } from '../../encoding/decoder.js';

/** Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column?: number | undefined;
}

/** A few hundred lines of a file that is too large for the editor. */
export interface Excerpt {
  readonly text: string;
  readonly firstLine: number;
  /** How many characters are cut off the start of a line, by its number in the file. */
  readonly cut: ReadonlyMap<number, number>;
}

const LINES_BEFORE = 100;
const LINES = 500;
/** The characters that are kept of one line, since a whole file may be on one. */
const WIDTH = 2000;
const CHUNK_BYTES = 2 ** 20;
/** How far it reads on for the lines after the place, when they are long. */
const CHUNKS_AFTER = 4;
const NEWLINE = 0x0a;
const ELLIPSIS = new TextEncoder().encode('…');

async function* utf8Chunks(file: Blob): AsyncGenerator<Uint8Array> {
  const decoder = new StreamDecoder();
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    const bytes = await file.slice(at, at + CHUNK_BYTES).arrayBuffer();
    yield decoder.push(new Uint8Array(bytes), at + CHUNK_BYTES >= file.size);
  }
}

/** Reads the file in pieces, so the page stays responsive. Past its end, it gives the last lines. */
export async function excerptOf(file: Blob, around: Position): Promise<Excerpt> {
  const firstLine = Math.max(1, around.line - LINES_BEFORE);
  const skipped = Math.max(0, (around.column ?? 0) - WIDTH / 2);
  const kept: number[] = [];
  let line = 1;
  let column = 0;
  let chunksSince = 0;
  reading: for await (const bytes of utf8Chunks(file)) {
    const isPast = line > around.line || (line === around.line && column > skipped + WIDTH);
    if (isPast && ++chunksSince > CHUNKS_AFTER) break;
    for (let at = 0; at < bytes.length; at++) {
      const start = line === around.line ? skipped : 0;
      if (line < firstLine || column > start + WIDTH) at = bytes.indexOf(NEWLINE, at);
      const byte = bytes[at];
      if (byte === undefined) break;
      if (byte === NEWLINE) {
        if (++line === firstLine + LINES) break reading;
        if (line > firstLine) kept.push(byte);
        column = 0;
        continue;
      }
      if ((byte & 0xc0) !== 0x80) column++;
      if (column > start + WIDTH) kept.push(...ELLIPSIS);
      else if (column > start && byte !== 0x0d) kept.push(byte);
    }
  }
  if (line < around.line) return excerptOf(file, { line });
  const text = new TextDecoder().decode(Uint8Array.from(kept));
  return { text, firstLine, cut: new Map([[around.line, skipped]]) };
}
