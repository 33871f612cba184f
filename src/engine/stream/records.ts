import type { Diagnostic } from '../../base/diagnostic.js';
import type { ReadOptions } from '../../base/source.js';
import { DocumentOwner } from '../document-owner.js';
import type { Finding } from '../findings.js';
import type { Heap } from '../heap.js';
import type { Check } from '../validator.js';
import { PushParser, type PushSettings } from './push-parser.js';
import { warningOf, WatchedJob } from './watched-job.js';

/** A qualified name, a local name and a namespace. `undefined` matches anything. */
export type Wanted = readonly [string | undefined, string | undefined, string | undefined];

function opener(wanted: readonly Wanted[], treeBytes: number): (heap: Heap) => Check {
  return (heap) => {
    const sink = heap.check(heap.c.records_new(Math.min(treeBytes, 2 ** 32 - 1)));
    const close = (): void => heap.c.sink_free(sink);
    try {
      for (const parts of wanted)
        heap.withStrings(parts, (name, local, uri) => heap.c.records_want(sink, name, local, uri));
    } catch (error) {
      close();
      throw error;
    }
    return { sink, replacement: 0, close };
  };
}

/** A parser that builds each wanted element as a document (native/stream/records.c). */
export class Records {
  readonly parser: PushParser;
  /** For each finding, how many records were finished before it. */
  readonly #places: number[] = [];
  #taken = 0;
  #told = 0;

  constructor(options: ReadOptions, settings: PushSettings, wanted: readonly Wanted[]) {
    const job = new WatchedJob(options, () => this.#placeFindings());
    this.parser = new PushParser(job, opener(wanted, job.limits.treeBytes), settings);
  }

  #placeFindings(): void {
    const { heap, sink, job } = this.parser;
    while (this.#places.length < job.findings.all.length)
      this.#places.push(this.#taken + heap.c.records_count(sink));
  }

  /** The next warning, or record that the caller then owns. It throws on coming to a fault. */
  next(): Diagnostic | DocumentOwner | undefined {
    const { heap, sink, job } = this.parser;
    this.#placeFindings();
    while (this.#places[this.#told] === this.#taken) {
      const warning = warningOf(job, job.findings.all[this.#told++] as Finding);
      if (warning) return warning;
    }
    if (heap.c.records_count(sink) === 0) return undefined;
    this.#taken++;
    return new DocumentOwner(heap, heap.c.records_take(sink));
  }
}
