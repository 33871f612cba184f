// libxml2 asks for files synchronously. So an asynchronous call runs, notes what was missing, waits
// for all of that together, and runs again. Each round gets one level further into the references.
import { warnAbout, warningsAbout } from '../base/resolver-warnings.js';
import type { AsyncResolver, Resolver, Resource, ResourceRequest } from '../base/source.js';
import { PENDING, requestKey } from '../engine/job.js';
import { init } from '../binary/module.js';

type Answer = { resource: Resource | undefined } | { error: unknown };

function isPromise(value: unknown): value is PromiseLike<Resource | undefined> {
  return typeof (value as { then?: unknown } | undefined)?.then === 'function';
}

/** Settles as `promise` does, unless the signal is aborted first. */
export async function untilAborted<T>(
  promise: PromiseLike<T>,
  signal: AbortSignal | undefined,
): Promise<T> {
  if (!signal) return promise;
  let onAbort = (): void => undefined;
  const aborted = new Promise<void>(
    (wake) =>
      (onAbort = () => {
        wake();
      }),
  );
  signal.addEventListener('abort', onAbort);
  if (signal.aborted) onAbort();
  try {
    await Promise.race([promise, aborted]);
    signal.throwIfAborted();
    return await promise;
  } finally {
    signal.removeEventListener('abort', onAbort);
  }
}

/** Lets synchronous work use an asynchronous resolver, which is asked once for each file. */
export class Prefetcher {
  readonly #answers = new Map<string, Answer>();
  /** The requests that the resolver was given, to which its warnings cling. */
  readonly #asked = new Map<string, ResourceRequest>();
  #waiting: PromiseLike<void>[] = [];

  constructor(private readonly slow: AsyncResolver) {}

  #ask(request: ResourceRequest, key: string): Answer {
    this.#asked.set(key, request);
    try {
      const result = this.slow(request);
      if (!isPromise(result)) return { resource: result };
      const keep = (settled: Answer): void => void this.#answers.set(key, settled);
      this.#waiting.push(
        Promise.resolve(result).then(
          (resource) => keep({ resource }),
          (error: unknown) => keep({ error }),
        ),
      );
      return { error: PENDING };
    } catch (error) {
      return { error };
    }
  }

  #answer(request: ResourceRequest): Answer {
    const key = requestKey(request);
    const answer = this.#answers.get(key) ?? this.#ask(request, key);
    this.#answers.set(key, answer);
    warnAbout(request, warningsAbout(this.#asked.get(key) ?? request));
    return answer;
  }

  /** Answers with what has arrived, and starts fetching what has not. */
  readonly resolver: Resolver = (request) => {
    const answer = this.#answer(request);
    if ('error' in answer) throw answer.error;
    return answer.resource;
  };

  /** Waits until the resolver has its answer to `request`, for work that cannot run again. */
  async prefetch(request: ResourceRequest, signal: AbortSignal | undefined): Promise<void> {
    this.#answer(request);
    await this.wait(signal);
  }

  /** The last run lacked a file, so its outcome does not count. */
  get isWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  async wait(signal: AbortSignal | undefined): Promise<void> {
    const waiting = this.#waiting;
    this.#waiting = [];
    await untilAborted(Promise.all(waiting), signal);
  }
}

/** Runs `attempt` until it has had every file that it asks for. `discard` frees an earlier result. */
export async function withAsyncResolver<T>(
  { resolver, signal }: { resolver?: AsyncResolver | undefined; signal?: AbortSignal | undefined },
  attempt: (resolver: Resolver | undefined) => T,
  discard?: (result: T) => void,
): Promise<T> {
  await init();
  signal?.throwIfAborted();
  if (typeof resolver !== 'function') return attempt(resolver);
  const files = new Prefetcher(resolver);
  for (;;) {
    try {
      const result = attempt(files.resolver);
      if (!files.isWaiting) return result;
      discard?.(result);
    } catch (error) {
      if (!files.isWaiting) throw error;
    }
    await files.wait(signal);
  }
}
