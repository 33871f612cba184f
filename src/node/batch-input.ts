// Opens the inputs of a batch: a small one whole, and a large one as a stream.
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { XmlResourceError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { concatBytes, type Source } from '../base/source.js';

/** A document to work on. Without `content` or `stream`, `file` is its path. */
export interface Input {
  readonly file: string;
  /** Its bytes on disk or in memory, or 0 if that is unknown. */
  readonly size: number;
  readonly content?: Source;
  /** What can be read only once, and only on the thread that holds it. */
  readonly stream?: AsyncIterable<Uint8Array>;
  /** Says why it cannot be read, where that is known beforehand. */
  readonly refusal?: string;
}

/** `head` is the whole input, unless there is an `all`, which gives it from its first byte. */
export interface Opened<Head = Source> {
  readonly head: Head;
  readonly all?: AsyncIterable<Uint8Array>;
}

/** An input up to this size is read at once. */
export const WHOLE_BYTES = 8 * 2 ** 20;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

/** Why reading or writing failed. An error that is not about that is thrown again. */
export function reasonOf(error: unknown): string {
  if (error instanceof XmlResourceError) return error.message;
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (errno === undefined && code !== 'ERR_INVALID_ARG_VALUE') throw error;
  return REASONS[code ?? ''] ?? message;
}

export function fileInput(file: string): Input {
  try {
    return { file, size: statSync(file).size };
  } catch (error) {
    return { file, size: 0, refusal: reasonOf(error) };
  }
}

/** Reads ahead, to learn whether `chunks` are few enough to be taken whole. */
export async function peek(chunks: AsyncIterable<Uint8Array>): Promise<Opened<Uint8Array>> {
  const iterator = chunks[Symbol.asyncIterator]();
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= WHOLE_BYTES;) {
    const next = await iterator.next();
    if (next.done) return { head: concatBytes(pieces) };
    pieces.push(next.value);
    size += next.value.length;
  }
  async function* all(): AsyncGenerator<Uint8Array> {
    try {
      yield* pieces;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head: concatBytes(pieces), all: all() };
}

async function* counted(
  chunks: AsyncIterable<Uint8Array>,
  onBytes?: (count: number) => void,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}

/** Opens an input and unpacks it. `onBytes` hears of each piece that is read from a stream. */
export async function openInput(
  input: Input,
  _limits: Partial<Limits> | undefined,
  onBytes?: (count: number) => void,
): Promise<Opened> {
  if (input.refusal !== undefined) throw new XmlResourceError(input.refusal);
  const isSmallFile = !input.stream && input.size > 0 && input.size <= WHOLE_BYTES;
  const whole = input.content ?? (isSmallFile ? readFileSync(input.file) : undefined);
  if (whole !== undefined) return { head: whole };
  return peek(
    counted(input.stream ?? createReadStream(input.file, { highWaterMark: 2 ** 20 }), onBytes),
  );
}
