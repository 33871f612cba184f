import type { Report } from '../base/diagnostic.js';
import { checkSource, type AsyncSource, type Source } from '../base/source.js';
import { init } from '../binary/module.js';
import { Job } from '../engine/job.js';
import { locationOf } from '../resolve/chunks.js';
import { Rereadable } from '../resolve/rereadable.js';
import { withAsyncResolver } from '../resolve/retry.js';
import { validatorOf } from '../schema/schema.js';
import { namedGrammars } from './hints/named.js';
import { Inquiry, type Plan } from './hints/inquiry.js';
import type { ValidateAsyncOptions, ValidateOptions } from './options.js';
import { runPass, runPassAsync } from './pass.js';

/**
 * Validates a document against its own DTD, against `options.schema`, or with `schemaHints` against
 * the grammars that it names. A bad document never throws.
 */
export function validate(source: Source, options: ValidateOptions = {}): Report {
  checkSource(source, 'The document');
  if (!options.schemaHints) return runPass(validatorOf(options.schema), source, options);
  const inquiry = new Inquiry(namedGrammars(source, options), options);
  try {
    const first = inquiry.plan(options.resolver);
    const report = runPass(first.validator, source, options);
    const second = inquiry.plan(options.resolver);
    return inquiry.conclude(
      second,
      second.key === first.key ? report : runPass(second.validator, source, options),
    );
  } finally {
    inquiry.dispose();
  }
}

async function validateByHints(input: Rereadable, options: ValidateAsyncOptions): Promise<Report> {
  await init();
  const named = await input.readStart((start) => {
    const found = namedGrammars(start, options);
    return [found, found.root !== undefined];
  });
  const inquiry = new Inquiry(named, options);
  const plan = (): Promise<Plan> =>
    withAsyncResolver(
      options,
      (resolver) => inquiry.plan(resolver),
      () => inquiry.dispose(),
    );
  try {
    const first = await plan();
    const report = await runPassAsync(first.validator, input.first(inquiry.mayReadAgain), options);
    const second = await plan();
    if (second.key === first.key) return inquiry.conclude(second, report);
    const again = input.again();
    if (again === undefined) return inquiry.concludeEarly(second, report);
    return inquiry.conclude(second, await runPassAsync(second.validator, again, options));
  } finally {
    inquiry.dispose();
  }
}

/**
 * {@link validate} for any source, and with a resolver that may be asynchronous. Against a grammar it
 * validates as the bytes arrive, and keeps no tree. Schematron and `xinclude` build the tree.
 */
export async function validateAsync(
  source: AsyncSource,
  options: ValidateAsyncOptions = {},
): Promise<Report> {
  options = { ...options, url: options.url ?? locationOf(source) };
  if (!options.schemaHints) return runPassAsync(validatorOf(options.schema), source, options);
  const input = new Rereadable(source, options.signal);
  try {
    return await validateByHints(input, options);
  } catch (error) {
    const job = new Job({ url: options.url }, true);
    job.noteLimit(error);
    return job.findings.report();
  } finally {
    await input.close();
  }
}
