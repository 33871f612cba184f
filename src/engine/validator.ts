import type { OpenValidator } from '../grammar/events.js';
import type { DocumentOwner, NodeHandle } from './document-owner.js';
import { addressOf } from './document-owner.js';
import type { Heap } from './heap.js';
import type { Job } from './job.js';
import {
  feed,
  newParser,
  parseTree,
  type Input,
  type ParserSettings,
  type TreeSettings,
} from './parser.js';

/** One validation in one heap. */
export interface Check {
  /** The Sink (native/parse/sink.h) that validates events, or 0 when only a tree will do. */
  readonly sink: number;
  /** The Grammar that the parser reads in place of the document's external subset, or 0. */
  readonly replacement: number;
  /** Validates the document or element at `address`, after it has been replayed to any `sink`. */
  tree?(owner: DocumentOwner, address: number): void;
  close(): void;
}

/** The engine's side of a schema. Its diagnostics go to the job that is running. */
export interface Validator {
  /** It judges by the document's own DTD, so that DTD's faults are the document's. */
  readonly usesOwnDtd: boolean;
  /** Its checks have a sink, so it needs no tree. */
  readonly canStream: boolean;
  /** Set if it is written in TypeScript, so that several can share the relay. */
  readonly events?: OpenValidator;
  /** Called within `job.run`. */
  open(heap: Heap, job: Job): Check;
}

/** Checks nothing beyond what the parser does. */
export const WELL_FORMEDNESS: Validator = {
  usesOwnDtd: false,
  canStream: true,
  open(heap) {
    const sink = heap.check(heap.c.null_sink_new());
    return {
      sink,
      replacement: 0,
      close: () => {
        heap.c.sink_free(sink);
      },
    };
  },
};

function withCheck<T>(heap: Heap, job: Job, validator: Validator, use: (check: Check) => T): T {
  return job.run(heap, () => {
    const check = validator.open(heap, job);
    try {
      return use(check);
    } finally {
      check.close();
    }
  });
}

/** Validates while it parses, and builds no tree. The validator must be able to stream. */
export function validateInput(
  heap: Heap,
  job: Job,
  validator: Validator,
  input: Input,
  settings: ParserSettings,
): void {
  withCheck(heap, job, validator, ({ sink, replacement }) => {
    const parser = newParser(
      heap,
      job,
      { ...settings, skipDtdChecks: !validator.usesOwnDtd },
      sink,
      replacement,
    );
    try {
      feed(heap, job, parser, input, 'parser_parse');
    } finally {
      heap.c.parser_free(parser);
    }
  });
}

/** Builds the tree that `validator` is to judge, with the entities that it declares. */
export function parseTreeFor(
  heap: Heap,
  job: Job,
  validator: Validator,
  input: Input,
  settings: TreeSettings,
): DocumentOwner | undefined {
  let owner: DocumentOwner | undefined;
  try {
    withCheck(heap, job, validator, ({ replacement }) => {
      owner = parseTree(
        heap,
        job,
        input,
        { ...settings, skipDtdChecks: !validator.usesOwnDtd },
        replacement,
      );
    });
  } catch (error) {
    owner?.dispose();
    throw error;
  }
  return owner;
}

/** Validates a document, or else `element` of it alone. */
export function validateTree(
  job: Job,
  validator: Validator,
  owner: DocumentOwner,
  element?: NodeHandle,
): void {
  const { heap } = owner;
  withCheck(heap, job, validator, (check) => {
    const address = element ? addressOf(element) : owner.address;
    if (check.sink !== 0) heap.c.replay_tree(address, check.sink);
    job.rethrow();
    check.tree?.(owner, address);
  });
}
