import { XmlSchemaError } from '../base/errors.js';
import { DtdMistakes } from './dtd-mistakes/listener.js';
import type { Heap } from './heap.js';
import type { Job } from './job.js';
import { feed, newParser, type Input } from './parser.js';
import { Resident } from './resident.js';
import type { Check, Validator } from './validator.js';

/** Parses a DTD, and returns the address of an empty xmlDoc that has it as its external subset. */
export function parseDtd(heap: Heap, job: Job, input: Input | undefined): number {
  return job.run(heap, () => {
    const sink = heap.check(heap.c.null_sink_new());
    let parser = 0;
    try {
      parser = newParser(heap, job, {}, sink);
      if (input) feed(heap, job, parser, input, 'parser_parse_dtd');
      const { findings } = job;
      const fault = findings.all.find(({ diagnostic }) => diagnostic.severity !== 'warning');
      if (fault)
        throw findings.errorFor(
          fault.kind === 'resource' ? { ...fault, kind: 'other' } : fault,
          XmlSchemaError,
        );
      return heap.c.parser_take_document(parser);
    } finally {
      heap.c.parser_free(parser);
      heap.c.sink_free(sink);
    }
  });
}

/** A Grammar (native/dtd/grammar.h) for each heap. `read` gives the address of a parsed DTD. */
export function residentDtd(read: (heap: Heap) => number): Resident {
  return new Resident(
    'DTD',
    (heap) => heap.check(heap.c.grammar_new(read(heap), 1)),
    (heap, grammar) => {
      heap.c.grammar_free(grammar);
    },
  );
}

function checkOf(heap: Heap, job: Job, sink: number, grammar = 0, release?: () => void): Check {
  let mistakes: DtdMistakes | undefined;
  const listeners = (job.dtdListeners ??= new Map<number, (mistake: number) => boolean>());
  listeners.set(sink, (mistake) =>
    (mistakes ??= new DtdMistakes(heap, sink, job.findings)).hear(mistake),
  );
  const close = (): void => {
    listeners.delete(sink);
    heap.c.sink_free(sink);
    release?.();
  };
  if (sink === 0) close();
  return { sink: heap.check(sink), replacement: grammar, close };
}

/** Validates against whatever DTD the document has. */
export const OWN_DTD: Validator = {
  usesOwnDtd: true,
  canStream: true,
  open: (heap, job) => checkOf(heap, job, heap.c.dtd_validator_new(0)),
};

/** Validates against the document's own DTD, unless that does not declare the root. */
export class OptionalDtd implements Validator {
  readonly usesOwnDtd = true;
  readonly canStream = true;
  /** As of its latest use. */
  hasDeclined = false;

  open(heap: Heap, job: Job): Check {
    this.hasDeclined = false;
    job.dtdDeclined = (): void => void (this.hasDeclined = true);
    return checkOf(heap, job, heap.c.dtd_optional_validator_new());
  }
}

/** Validates against a compiled DTD alone: a document cannot add declarations to it. */
export function givenDtd(dtd: Resident): Validator {
  return {
    usesOwnDtd: false,
    canStream: true,
    open(heap, job) {
      const grammar = dtd.acquire(heap);
      return checkOf(heap, job, heap.c.dtd_validator_new(grammar), grammar, () =>
        dtd.release(heap),
      );
    },
  };
}
