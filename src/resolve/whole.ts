import type { AsyncOptions, AsyncSource, ReadOptions, Source } from '../base/source.js';
import { locationOf, readAll } from './chunks.js';
import { withAsyncResolver } from './retry.js';

/** The asynchronous form of any `call` that needs its whole input. `discard` frees a result. */
export async function callAsync<Options extends ReadOptions, T>(
  source: AsyncSource,
  options: AsyncOptions<Options>,
  call: (source: Source, options: Options) => T,
  discard?: (result: T) => void,
): Promise<T> {
  const whole = await readAll(source, options.signal);
  const url = options.url ?? locationOf(source);
  return withAsyncResolver(
    options,
    (resolver) => call(whole, { ...options, url, resolver } as unknown as Options),
    discard,
  );
}
