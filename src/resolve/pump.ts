// Moves an asynchronous source through a push parser, and waits for the files that it names.
import type { AsyncResolver, AsyncSource, Resolver, Source } from '../base/source.js';
import { decode } from '../encoding/decoder.js';
import { Job } from '../engine/job.js';
import { init } from '../binary/module.js';
import type { PushParser } from '../engine/stream/push-parser.js';
import { chunksOf, progressOf, slicesOf } from './chunks.js';
import { snapshot } from './recording.js';
import { Prefetcher } from './retry.js';

/** How much of the input has been read. Where the input is text, it counts characters. */
export interface Progress {
  bytes: number;
  /** Known for a string, an array, a Blob and a file. */
  total: number | undefined;
}

export interface ProgressOptions {
  /** Called after each piece of the input. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

interface PumpOptions extends ProgressOptions {
  resolver?: AsyncResolver | undefined;
  signal?: AbortSignal | undefined;
  /** Whether a timer or an event may be about to abort it. Default: whether there is a signal. */
  mayAbort?: boolean | undefined;
}

/** A source that never waits would starve the event loop, and with it whatever aborts the signal. */
const MILLISECONDS_AT_A_STRETCH = 100;

/** The slices of a source, and then `undefined` for its end. */
async function* slices(
  source: AsyncSource,
  { signal, onProgress, mayAbort = signal !== undefined }: PumpOptions,
): AsyncGenerator<Source | undefined, void> {
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw new TypeError('The option onProgress must be a function');
  let bytes = 0;
  let since = performance.now();
  for await (const chunk of chunksOf(source, signal)) {
    for (const slice of slicesOf(chunk)) {
      yield slice;
      bytes += slice.length;
      onProgress?.(progressOf(source, bytes));
      if (mayAbort && performance.now() - since > MILLISECONDS_AT_A_STRETCH) {
        await new Promise((wake) => setTimeout(wake));
        since = performance.now();
      }
      signal?.throwIfAborted();
    }
  }
  yield undefined;
}

const REFERENCE = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|&([^\s#&<;]+);/gs;

/** Fetches the files of the entity before which the parser stands, and of those that it refers to. */
async function fetchEntities(
  parser: PushParser,
  files: Prefetcher,
  seen: Set<string>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const waiting = [parser.entity];
  for (let name; (name = waiting.pop()) !== undefined;) {
    if (seen.has(name)) continue;
    seen.add(name);
    const entity = parser.findEntity(name) ?? '';
    let content: Source = '';
    if (typeof entity === 'string') {
      content = entity;
    } else {
      await files.prefetch(entity, signal);
      const fetched = new Job({ resolver: files.resolver }).fetch(entity);
      if (fetched.status === 'found') content = decode(fetched.content).content;
    }
    const text = typeof content === 'string' ? content : new TextDecoder().decode(content);
    for (const [, inner] of text.matchAll(REFERENCE)) if (inner) waiting.push(inner);
  }
}

/**
 * Parses `source` with the parser of what `open` makes, which it yields whenever the sink may have
 * something to take, and frees in the end. Nothing is read while the caller has not asked for more.
 *
 * A DTD's files become known only by parsing it. So with a resolver the prolog is kept, and while a
 * file is missing, all starts again. Nothing is yielded until that is over.
 */
export async function* pump<Reader extends { readonly parser: PushParser }>(
  source: AsyncSource,
  options: PumpOptions,
  open: (resolver: Resolver | undefined) => Reader,
): AsyncGenerator<Reader, void> {
  const { resolver, signal } = options;
  const files = typeof resolver === 'function' ? new Prefetcher(resolver) : undefined;
  const start = (): Reader => open(files?.resolver ?? (resolver as undefined));
  const seen = new Set<string>();
  let prolog: Source[] | undefined = files && [];
  let reader: Reader | undefined;
  await init();
  try {
    for await (const slice of slices(source, options)) {
      reader ??= start();
      reader.parser.push(slice ?? '', slice === undefined);
      prolog?.push(snapshot(slice ?? ''));
      for (let status; status !== 'hungry';) {
        status = reader.parser.run();
        if (prolog && files?.isWaiting) {
          reader.parser.dispose();
          await files.wait(signal);
          reader = start();
          for (const piece of prolog) reader.parser.push(piece, false);
          if (slice === undefined) reader.parser.push('', true);
          continue;
        }
        if (status === 'done' || !reader.parser.mayReadDtd) prolog = undefined;
        if (!prolog) yield reader;
        if (status === 'done') return;
        if (status === 'entity' && files) await fetchEntities(reader.parser, files, seen, signal);
      }
    }
  } finally {
    reader?.parser.dispose();
  }
}
