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
  throw new TypeError(
    'The source must be a string, a Uint8Array, a Blob, a Response, a stream or an async iterable',
  );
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
  }
}

/** The location that a source knows of itself: a response's URL, or a file's name. */
export function locationOf(source: AsyncSource): string | undefined {
  const location = isResponse(source)
    ? source.url
    : (source as { name?: unknown } | undefined)?.name;
  return typeof location === 'string' && location !== '' ? location : undefined;
}

export async function readAll(source: AsyncSource, signal?: AbortSignal): Promise<Source> {
  if (isSource(source)) return source;
  const texts: string[] = [];
  const bytes: Uint8Array[] = [];
  for await (const chunk of chunksOf(source, signal)) {
    if (chunk.length === 0) continue;
    // The copy is for producers that fill one buffer again and again.
    if (typeof chunk === 'string') texts.push(chunk);
    else bytes.push(new Uint8Array(chunk));
  }
  if (texts.length > 0 && bytes.length > 0)
    throw new TypeError('The pieces of one input must be all strings or all bytes');
  return texts.length > 0 ? texts.join('') : concatBytes(bytes);
}
