// Each heap keeps the expressions that it has compiled, since programs ask the same ones in a loop.
import type { Heap } from '../heap.js';
import type { Job } from '../job.js';
import { failureOf } from './errors.js';

/** The prefix '' is for unprefixed element names, and the namespace '' leaves a prefix unbound. */
export type Bindings = readonly (readonly [prefix: string, namespace: string])[];

/** A compiled expression, and a context in which its prefixes are bound. */
export interface Program {
  readonly expression: string;
  readonly namespaces: Bindings;
  readonly context: number;
  readonly compiled: number;
  readonly bytes: number;
}

/** The oldest go when a heap's programs take more than this. */
const MOST_BYTES = 2 ** 20;

const kept = new WeakMap<Heap, Map<string, Program>>();

export function areSameBindings(a: Bindings, b: Bindings): boolean {
  return (
    a === b ||
    (a.length === b.length && a.every((pair, i) => pair[0] === b[i]?.[0] && pair[1] === b[i][1]))
  );
}

function compile(heap: Heap, job: Job, expression: string, namespaces: Bindings): Program {
  const before = heap.c.memory_live_bytes();
  const context = heap.check(heap.c.xpath_context_new(0));
  let compiled = 0;
  try {
    for (const [prefix, uri] of namespaces) {
      if (uri === '') continue;
      heap.withStrings([prefix || undefined, uri], (prefixAt, uriAt) =>
        heap.c.xpath_set_namespace(context, prefixAt, uriAt),
      );
    }
    compiled = heap.withStrings([expression], (at) => heap.c.xpath_compile(context, at));
    job.rethrow();
    if (compiled === 0) throw failureOf(job, expression);
  } catch (error) {
    heap.c.xpath_free(compiled);
    heap.c.xpath_context_free(context);
    throw error;
  }
  const bytes = heap.c.memory_live_bytes() - before;
  heap.cachedBytes += bytes;
  return { expression, namespaces, context, compiled, bytes };
}

/** Frees a program. One whose run has failed must go, as its context holds the error. */
export function forget(heap: Heap, { expression, compiled, context, bytes }: Program): void {
  kept.get(heap)?.delete(expression);
  heap.cachedBytes -= bytes;
  heap.c.xpath_free(compiled);
  heap.c.xpath_context_free(context);
}

/** For use within `job.run`. It is good until the next call. */
export function programFor(
  heap: Heap,
  job: Job,
  expression: string,
  namespaces: Bindings,
): Program {
  let programs = kept.get(heap);
  if (!programs) kept.set(heap, (programs = new Map<string, Program>()));
  const known = programs.get(expression);
  if (known && areSameBindings(known.namespaces, namespaces)) return known;
  if (known) forget(heap, known);
  if (heap.cachedBytes > MOST_BYTES)
    for (const old of programs.values()) if (heap.cachedBytes > MOST_BYTES / 2) forget(heap, old);
  const program = compile(heap, job, expression, namespaces);
  programs.set(expression, program);
  return program;
}
