import { XmlResourceError } from '../base/errors.js';
import {
  checkSource,
  concatBytes,
  isSource,
  type AsyncSource,
  type Source,
} from '../base/source.js';
import { untilAborted } from './retry.js';

type Pieces = AsyncIterator<unknown> | Iterator<unknown>;

/** Not every browser can iterate a web stream. */
function streamPieces(stream: ReadableStream<unknown>): Pieces {
  const reader = stream.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

/** For a Blob that has no `stream`, as jsdom's. */
async function* blobPieces(blob: Blob): AsyncGenerator<Uint8Array, void> {
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    reader.onload = resolve;
    reader.onerror = reject;
    reader.readAsArrayBuffer(blob);
  }).catch(() => {
    throw new XmlResourceError('Could not read the file', { cause: reader.error });
  });
  yield new Uint8Array(reader.result as ArrayBuffer);
}

function isResponse(source: unknown): source is Response {
  return (
    typeof source === 'object' &&
    source !== null &&
    'status' in source &&
    'body' in source &&
    'ok' in source
  );
}

function piecesOf(source: AsyncSource): Pieces {
  if (isSource(source)) return [source].values();
  if (isResponse(source)) {
    if (!source.ok)
      throw new XmlResourceError(`Could not read "${source.url}": HTTP ${String(source.status)}`);
    return source.body ? streamPieces(source.body) : [].values();
  }
  const object = Object(source) as object;
  if ('getReader' in object) return streamPieces(source as ReadableStream<unknown>);
  if (Symbol.asyncIterator in object)
    return (source as AsyncIterable<Source>)[Symbol.asyncIterator]();
  if ('stream' in object && 'size' in object) return streamPieces((source as Blob).stream());
  if (typeof Blob === 'function' && object instanceof Blob) return blobPieces(object);
  throw new TypeError(
    'The source must be a string, a Uint8Array, a Blob, a Response, a stream or an async iterable',
  );
}

/**
 * A Node stream's iterator closes it only between two reads. A server's request stays open, since its
 * socket has yet to carry the response.
 */
function destroy(source: AsyncSource): void {
  const stream = source as { destroy?: () => void; method?: unknown };
  if (typeof stream.destroy === 'function' && !stream.method) stream.destroy();
}

/** The pieces of any source, read as they are asked for. Leaving early closes the source. */
export async function* chunksOf(
  source: AsyncSource,
  signal?: AbortSignal,
): AsyncGenerator<Source, void> {
  const pieces = piecesOf(source);
  let isDone = false;
  try {
    for (;;) {
      signal?.throwIfAborted();
      const next = await untilAborted(Promise.resolve(pieces.next()), signal);
      if (next.done) break;
      yield checkSource(next.value, 'Each piece of a stream');
    }
    isDone = true;
  } finally {
    const closing = Promise.resolve(isDone ? undefined : pieces.return?.()).catch(() => undefined);
    // After an abort, a source that is stuck in its read would never finish closing.
    if (!signal?.aborted) await closing;
    else if (!isDone) destroy(source);
  }
}

/** What a parser takes in one go. It bounds the memory of a stream, however large its chunks are. */
const SLICE = 2 ** 16;

export function* slicesOf(chunk: Source): Generator<Source, void> {
  for (let at = 0; at < chunk.length; at += SLICE)
    yield typeof chunk === 'string' ? chunk.slice(at, at + SLICE) : chunk.subarray(at, at + SLICE);
}

export const STORED = Symbol('stored');

/** A file counts its progress itself, because it may unpack to more than it holds. */
export interface StoredSource extends AsyncIterable<Uint8Array> {
  readonly name: string;
  readonly [STORED]: { bytes: number; total: number | undefined };
}

/** How far the reading of a source has come, once it has given `bytes`. */
export function progressOf(
  source: AsyncSource,
  bytes: number,
): { bytes: number; total: number | undefined } {
  if (isSource(source)) return { bytes, total: source.length };
  if (STORED in source) return { ...(source as StoredSource)[STORED] };
  return { bytes, total: 'size' in source ? source.size : undefined };
}

/** The location that a source knows of itself: a response's URL, or a file's name or path. */
export function locationOf(source: AsyncSource): string | undefined {
  const { name, path } = Object(source) as { name?: unknown; path?: unknown };
  const location = isResponse(source) ? source.url : (name ?? path);
  return typeof location === 'string' && location !== '' ? location : undefined;
}

/** `onRead` hears how much has come so far. */
export async function readAll(
  source: AsyncSource,
  signal?: AbortSignal,
  onRead?: (size: number) => void,
): Promise<Source> {
  if (isSource(source)) {
    onRead?.(source.length);
    return source;
  }
  let size = 0;
  const texts: string[] = [];
  const bytes: Uint8Array[] = [];
  for await (const chunk of chunksOf(source, signal)) {
    if (chunk.length === 0) continue;
    size += chunk.length;
    onRead?.(size);
    // The copy is for producers that fill one buffer again and again.
    if (typeof chunk === 'string') texts.push(chunk);
    else bytes.push(STORED in source ? chunk : new Uint8Array(chunk));
  }
  if (texts.length > 0 && bytes.length > 0)
    throw new TypeError('The pieces of one input must be all strings or all bytes');
  return texts.length > 0 ? texts.join('') : concatBytes(bytes);
}
