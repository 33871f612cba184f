import type { Report } from '../base/diagnostic.js';
import { checkSource, type ReadOptions, type Source } from '../base/source.js';
import { acquireHeap } from '../engine/heaps.js';
import { Job } from '../engine/job.js';
import { decodeInput } from '../engine/parser.js';
import { parseTreeFor, validateInput, validateTree, type Validator } from '../engine/validator.js';
import { XmlDocument } from '../tree/document.js';
import { expandIncludes } from '../tree/xinclude.js';
import { validatorOf, type Schema } from './schema.js';

export interface ValidateOptions extends ReadOptions {
  /** Default: the document's own DTD. */
  schema?: Schema | undefined;
  /** Validates the document as it is after XInclude. */
  xinclude?: boolean | undefined;
  /** `false` leaves the external DTD unread on purpose, for a document that a `schema` judges. */
  externalDtd?: boolean | undefined;
}

/** Validates into `job`, for the callers that prepare their own. */
export function runValidation(
  job: Job,
  validator: Validator,
  source: Source,
  options: ValidateOptions,
): Report {
  checkSource(source, 'The document');
  return job.toReport(() => {
    const input = decodeInput(job, source, job.url, options.encoding);
    if (!input) return;
    const settings = { externalDtd: options.externalDtd };
    if (validator.canStream && !options.xinclude) {
      validateInput(acquireHeap(), job, validator, input, settings);
      return;
    }
    const owner = parseTreeFor(acquireHeap(), job, validator, input, settings);
    try {
      if (!owner) return;
      if (options.xinclude && expandIncludes(new XmlDocument(owner, []), job) === undefined) return;
      validateTree(job, validator, owner);
    } finally {
      owner?.dispose();
    }
  });
}

/** Validates a document against its own DTD, or against `options.schema`. A bad document never throws. */
export function validate(source: Source, options: ValidateOptions = {}): Report {
  return runValidation(new Job(options, true), validatorOf(options.schema), source, options);
}
