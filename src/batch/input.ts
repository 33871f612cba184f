// Opens the inputs of a batch: a small one whole, and a large one as a stream.
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { XmlLimitError, XmlResourceError } from '../base/errors.js';
import { limitError, resolveLimits, type Limits } from '../base/limits.js';
import { concatBytes, type Source } from '../base/source.js';
import { readAll, STORED, type StoredSource } from '../resolve/chunks.js';
import { gunzipped } from '../node/gzip.js';
import { describeSystemError } from '../node/system-errors.js';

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
  readonly wasGzipped?: boolean;
}

/** An input up to this size is read at once. */
const WHOLE_BYTES = 8 * 2 ** 20;
/** A heap of 4 GiB has no room for a larger input and its tree. */
const MOST_WHOLE_BYTES = 2 ** 31;

/** Why reading or writing failed. An error that is not about that is thrown again. */
export function reasonOf(error: unknown): string {
  if (error instanceof XmlResourceError) return error.message;
  const { code, errno } = error as NodeJS.ErrnoException;
  if (errno === undefined && code !== 'ERR_INVALID_ARG_VALUE') throw error;
  return describeSystemError(error);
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
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  onBytes?: (count: number) => void,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}

const isGzipped = (bytes: Source): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Opens an input and unpacks it. `onBytes` hears of each piece of a stream, before unpacking. */
export async function openInput(
  input: Input,
  limits: Partial<Limits> | undefined,
  onBytes?: (count: number) => void,
): Promise<Opened> {
  const { file, size, stream, refusal } = input;
  if (refusal !== undefined) throw new XmlResourceError(refusal);
  const isSmallFile = !stream && size > 0 && size <= WHOLE_BYTES;
  const whole = input.content ?? (isSmallFile ? readFileSync(file) : undefined);
  if (typeof whole === 'string' || (whole && !isGzipped(whole))) return { head: whole };
  const stored = await peek(
    counted(
      whole ? [whole] : (stream ?? createReadStream(file, { highWaterMark: 2 ** 20 })),
      onBytes,
    ),
  );
  if (!isGzipped(stored.head)) return stored;
  const packed = stored.all ?? counted([stored.head]);
  return {
    ...(await peek(gunzipped(packed, limits?.gzipBytes ?? Infinity, file))),
    wasGzipped: true,
  };
}

/** Hears how much is held of an input, and throws when that is too much. */
export function guardOf(
  { wasGzipped }: Opened,
  given: Partial<Limits> | undefined,
): (size: number) => void {
  const limits = resolveLimits(given);
  return (size) => {
    if (wasGzipped && size > limits.gzipBytes)
      throw limitError('The file unpacks to more bytes', 'gzipBytes', limits);
    if (size > MOST_WHOLE_BYTES)
      throw new XmlLimitError('The input is larger than 2 GiB, and this work needs it in memory');
  };
}

/** All of an input, for the work that cannot be done on a stream. */
export async function wholeOf(
  opened: Opened,
  limits: Partial<Limits> | undefined,
): Promise<Source> {
  return opened.all ? readAll(opened.all, undefined, guardOf(opened, limits)) : opened.head;
}

/** A large input that has been opened as `all`. Unless it is a pipe, it can be read again. */
export function largeSource(
  input: Input,
  all: AsyncIterable<Uint8Array>,
  reopen: () => Promise<Opened>,
): AsyncIterable<Uint8Array> {
  if (input.stream) return all;
  let unread: AsyncIterable<Uint8Array> | undefined = all;
  const source: StoredSource = {
    name: input.file,
    [STORED]: { bytes: 0, total: undefined },
    async *[Symbol.asyncIterator]() {
      const chunks = unread ?? (await reopen()).all ?? [];
      unread = undefined;
      yield* chunks;
    },
  };
  return source;
}
