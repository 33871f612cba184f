import type { Resolver, Resource, Source } from '../base/source.js';
import { isSource } from '../base/source.js';
import { requestKey } from '../engine/job.js';

/** A copy that the caller cannot change afterwards. */
export function snapshot(source: Source): Source {
  return typeof source === 'string' ? source : new Uint8Array(source);
}

/**
 * A resolver that remembers its answers, so that a schema can compile itself again in another heap
 * from the very same files. After `seal`, it lets go of the original and gives only those answers.
 */
export function recording(original: Resolver | undefined): {
  resolver: Resolver | undefined;
  seal(): void;
} {
  const answers = new Map<string, Resource | undefined>();
  let live = original;
  const resolver: Resolver = (request) => {
    const key = requestKey(request);
    if (!live || answers.has(key)) return answers.get(key);
    const answer = live(request);
    const content = isSource(answer) ? answer : answer?.content;
    // What is no resource passes through, for the job to refuse.
    if (answer && !isSource(content)) return answer;
    const url = isSource(answer) ? request.url : (answer?.url ?? request.url);
    answers.set(key, content === undefined ? undefined : { url, content: snapshot(content) });
    return answers.get(key);
  };
  return {
    resolver: typeof original === 'function' ? resolver : original,
    seal: () => (live = undefined),
  };
}
