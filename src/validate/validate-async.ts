import type { Report } from '../base/diagnostic.js';
import type { AsyncOptions, AsyncSource, Resolver } from '../base/source.js';
import { Job } from '../engine/job.js';
import { PushParser } from '../engine/stream/push-parser.js';
import type { Validator } from '../engine/validator.js';
import { locationOf, readAll, progressOf } from '../resolve/chunks.js';
import { withAsyncResolver } from '../resolve/retry.js';
import { pump, type ProgressOptions } from '../stream/pump.js';
import { validatorOf } from './schema.js';
import { runValidation, type ValidateOptions } from './validate.js';

export type ValidateAsyncOptions = AsyncOptions<ValidateOptions> & ProgressOptions;

/** @internal Whether validation keeps neither the input nor a tree. */
export function validatesAsStream(validator: Validator, options: ValidateAsyncOptions): boolean {
  return validator.canStream && !options.xinclude;
}

/**
 * @internal For the callers that bring their own validator. `prepare` sees each job before its use:
 * there are several if the resolver is asynchronous, and the last one gives the report.
 */
export async function runValidationAsync(
  validator: Validator,
  source: AsyncSource,
  options: ValidateAsyncOptions,
  prepare?: (job: Job) => void,
): Promise<Report> {
  const { encoding, externalDtd, limits, onProgress } = options;
  const url = options.url ?? locationOf(source);
  let job = new Job({ url, limits }, true);
  const newJob = (resolver: Resolver | undefined): Job => {
    job = new Job({ url, limits, resolver }, true);
    prepare?.(job);
    return job;
  };
  try {
    if (!validatesAsStream(validator, options)) {
      const whole = await readAll(source, options.signal, (bytes) =>
        onProgress?.(progressOf(source, bytes)),
      );
      return await withAsyncResolver(options, (resolver) =>
        runValidation(newJob(resolver), validator, whole, { ...options, url, resolver }),
      );
    }
    const runs = pump(source, options, (resolver) => ({
      parser: new PushParser(newJob(resolver), (heap) => validator.open(heap, job), {
        encoding,
        externalDtd,
        skipDtdChecks: !validator.usesOwnDtd,
        pausesAtEntities: resolver !== undefined,
      }),
    }));
    while (!(await runs.next()).done);
  } catch (error) {
    job.noteLimit(error);
  }
  return job.findings.report();
}

/**
 * {@link validate} for any source, and with a resolver that may be asynchronous. Against a DTD or an
 * XSD it validates as the bytes arrive, and keeps no tree. RELAX NG and `xinclude` build the tree.
 */
export async function validateAsync(
  source: AsyncSource,
  options: ValidateAsyncOptions = {},
): Promise<Report> {
  return runValidationAsync(validatorOf(options.schema), source, options);
}
