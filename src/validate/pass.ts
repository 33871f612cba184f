// One reading of a document by one validator.
import type { Report } from '../base/diagnostic.js';
import type { AsyncSource, Resolver, Source } from '../base/source.js';
import { OWN_DTD } from '../engine/dtd.js';
import { acquireHeap } from '../engine/heap-pool.js';
import { Job } from '../engine/job.js';
import { decodeInput } from '../engine/parser.js';
import { PushParser } from '../engine/stream/push-parser.js';
import {
  parseTreeFor,
  validateInput,
  validateTree,
  WELL_FORMEDNESS,
  type Validator,
} from '../engine/validator.js';
import { progressOf, readAll } from '../resolve/chunks.js';
import { pump } from '../resolve/pump.js';
import { withAsyncResolver } from '../resolve/retry.js';
import { XINCLUDE_TREE } from '../tree/document.js';
import { expandIncludes } from '../xinclude/xinclude.js';
import type { ValidateAsyncOptions, ValidateOptions } from './options.js';

export function runPass(validator: Validator, source: Source, options: ValidateOptions): Report {
  const job = new Job(options, true);
  const { xinclude, externalDtd, dtdCache } = options;
  return job.toReport(() => {
    const input = decodeInput(job, source, job.url, options.encoding);
    if (!input) return;
    if (validator.canStream && !xinclude) {
      const run = (): void => validateInput(acquireHeap(), job, validator, input, { externalDtd });
      if (dtdCache && (validator === OWN_DTD || validator === WELL_FORMEDNESS))
        dtdCache.serve(job, run);
      else run();
      return;
    }
    const owner = parseTreeFor(acquireHeap(), job, validator, input, { externalDtd });
    try {
      if (!owner) return;
      const document = XINCLUDE_TREE.open(owner);
      owner.readOptions = { settings: { externalDtd } };
      if (xinclude && expandIncludes(XINCLUDE_TREE, document, job) === undefined) return;
      validateTree(job, validator, owner);
    } finally {
      owner?.dispose();
    }
  });
}

/** It keeps neither the input nor a tree, unless the validator or XInclude needs one. */
export async function runPassAsync(
  validator: Validator,
  source: AsyncSource,
  options: ValidateAsyncOptions,
): Promise<Report> {
  const { url, encoding, externalDtd, limits, onProgress, onHeld } = options;
  let job = new Job({ url, limits }, true);
  try {
    if (!validator.canStream || options.xinclude) {
      const whole = await readAll(source, options.signal, (bytes) => {
        onHeld?.(bytes);
        onProgress?.(progressOf(source, bytes));
      });
      return await withAsyncResolver(options, (resolver) =>
        runPass(validator, whole, { ...options, resolver }),
      );
    }
    // With an asynchronous resolver there are several jobs, and the last one gives the report.
    const runs = pump(source, options, (resolver: Resolver | undefined) => {
      job = new Job({ url, limits, resolver }, true);
      return {
        parser: new PushParser(job, (heap) => validator.open(heap, job), {
          encoding,
          externalDtd,
          skipDtdChecks: !validator.usesOwnDtd,
          pausesAtEntities: resolver !== undefined,
        }),
      };
    });
    while (!(await runs.next()).done);
  } catch (error) {
    job.noteLimit(error);
  }
  return job.findings.report();
}
