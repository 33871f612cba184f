// Several validators as one, which a single parse feeds.
import { allOf } from '../grammar/events.js';
import type { Heap } from './heap.js';
import type { Job } from './job.js';
import { eventValidator } from './relay/validator.js';
import { WELL_FORMEDNESS, type Check, type Validator } from './validator.js';

function openAll(validators: readonly Validator[], heap: Heap, job: Job): Check {
  const checks: Check[] = [];
  const tees: number[] = [];
  const close = (): void => {
    for (const tee of tees) heap.c.sink_free(tee);
    for (const check of checks) check.close();
  };
  let sink = 0;
  try {
    for (const validator of validators) {
      const check = validator.open(heap, job);
      checks.push(check);
      if (sink !== 0 && check.sink !== 0)
        tees.push((sink = heap.check(heap.c.tee_new(sink, check.sink))));
      sink ||= check.sink;
    }
  } catch (error) {
    close();
    throw error;
  }
  return {
    sink,
    replacement: checks.find(({ replacement }) => replacement !== 0)?.replacement ?? 0,
    tree(owner, address): void {
      for (const check of checks) check.tree?.(owner, address);
    },
    close,
  };
}

/**
 * Passes the documents that pass each of `validators`. Of several compiled DTDs, the first supplies
 * the entities.
 */
export function everyOne(validators: readonly Validator[]): Validator {
  if (validators.length < 2) return validators[0] ?? WELL_FORMEDNESS;
  const listeners = validators.flatMap(({ events }) => events ?? []);
  const parts = validators.filter(({ events }) => !events);
  if (listeners.length > 0)
    parts.push(eventValidator((reading) => allOf(listeners.map((open) => open(reading)))));
  return {
    usesOwnDtd: validators.some(({ usesOwnDtd }) => usesOwnDtd),
    canStream: validators.every(({ canStream }) => canStream),
    open: (heap, job) => openAll(parts, heap, job),
  };
}
