// What a schema's compiler is given: its files, its limits, and somewhere to report.
import type { Place } from '../base/diagnostic.js';
import type { AllLimits } from '../base/limits.js';
import type { Fetched, ResourceRequest, Source } from '../base/source.js';
import type { Work } from '../base/work.js';
import type { PlainElement } from './plain-xml.js';

export interface SchemaFile {
  readonly url: string | undefined;
  readonly content: Source;
  readonly encoding?: string | undefined;
}

/** The compiling of one schema. After any error, what the compiler returns is not used. */
export interface Compilation {
  readonly limits: AllLimits;
  /** Counts against `limits.schemaSteps`. */
  readonly work: Work;
  readonly hasErrors: boolean;
  /**
   * Asks the resolver, and reports nothing. An asynchronous call compiles again when the files have
   * arrived, so a compiler that goes on asking after a failure saves rounds.
   */
  fetch(request: ResourceRequest): Fetched;
  /** The root of a file. `undefined` when it is not well-formed, which has then been reported. */
  readXml(file: SchemaFile): PlainElement | undefined;
  /** The text of a file that is no XML. `undefined` when it cannot be decoded, likewise. */
  readText(file: SchemaFile): string | undefined;
  /** A file that was not read goes in `at.resource`. */
  error(code: number, message: string, at: Place): void;
  /** A broken rule that leaves the schema a meaning: a warning, and under `strict` an error. */
  lapse(code: number, message: string, at: Place): void;
  warning(code: number, message: string, at: Place): void;
}
