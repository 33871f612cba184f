import type { RawError } from '../findings.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { PushParser } from '../stream/push-parser.js';
import type { Check } from '../validator.js';
import { ListingJob } from './job.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function openRecorder(heap: Heap): Check {
  const sink = heap.check(heap.c.compat_recorder_new());
  return { sink, replacement: 0, close: () => heap.c.sink_free(sink) };
}

/** The letters and fields of some events (native/compat/sax.c), or else an error. */
export type Recording = string[] | RawError;

/** Parses one document into recordings, so that no listener runs inside C. It reads no file. */
export class SaxRecorder {
  readonly #job = new ListingJob();
  readonly #parser = new PushParser(this.#job, openRecorder, {
    externalDtd: false,
    skipDtdChecks: true,
  });
  #recordings: Recording[] = [];
  isDone = false;

  constructor() {
    this.#job.beforeError = (): void => this.#drain();
  }

  #drain(): void {
    const { heap, sink } = this.#parser;
    this.#recordings.push(...this.#job.errors.splice(0));
    const start = heap.word(sink + C.RECORDER_TAPE);
    const size = heap.word(sink + C.RECORDER_SIZE);
    if (size === 0) return;
    this.#recordings.push(decoder.decode(heap.u8.subarray(start, start + size - 1)).split('\0'));
    heap.setWord(sink + C.RECORDER_SIZE, 0);
  }

  /** Yields in batches, since entities can make much of little input. Not for when it `isDone`. */
  *push(text: string, isLast: boolean): Generator<Recording> {
    this.#parser.push(text, isLast);
    for (let status; status !== 'hungry' && status !== 'done';) {
      status = this.isDone ? 'done' : this.#parser.run();
      if (!this.isDone) this.#drain();
      if (status === 'done') this.dispose();
      const batch = this.#recordings;
      this.#recordings = [];
      yield* batch;
    }
  }

  dispose(): void {
    this.isDone = true;
    this.#parser.dispose();
  }
}
