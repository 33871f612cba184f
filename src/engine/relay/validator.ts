import type { OpenValidator } from '../../grammar/events.js';
import type { Validator } from '../validator.js';
import { RelayPlayer } from './player.js';

/** Runs a validator that is written in TypeScript. A job can have one: see `everyOne`. */
export function eventValidator(events: OpenValidator): Validator {
  return {
    usesOwnDtd: false,
    canStream: true,
    events,
    open(heap, job) {
      const sink = heap.check(heap.c.relay_new());
      const close = (): void => {
        job.relay = undefined;
        heap.c.sink_free(sink);
      };
      try {
        const player = (job.relay = new RelayPlayer(heap, sink, job, events));
        return { sink, replacement: 0, tree: (owner) => player.writeDefaults(owner), close };
      } catch (error) {
        close();
        throw error;
      }
    },
  };
}
