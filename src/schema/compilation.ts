// Runs the compiler of a schema language that is written in TypeScript.
import { CODES } from '../base/codes.js';
import { isError, type Diagnostic, type Place } from '../base/diagnostic.js';
import { XmlSchemaError } from '../base/errors.js';
import type { AllLimits } from '../base/limits.js';
import { remedies } from '../base/remedies.js';
import type { Fetched, ResourceRequest } from '../base/source.js';
import { Work } from '../base/work.js';
import { Job } from '../engine/job.js';
import { decodeInput } from '../engine/parser.js';
import { readPlainXml } from '../engine/plain-xml.js';
import type { Compilation, SchemaFile } from '../grammar/compilation.js';
import type { PlainElement } from '../grammar/plain-xml.js';
import type { CompileOptions } from './schema.js';

class JobCompilation implements Compilation {
  readonly limits: AllLimits;
  readonly work: Work;

  constructor(
    private readonly job: Job,
    private readonly isStrict: boolean,
  ) {
    this.limits = job.limits;
    this.work = new Work('schemaSteps', job.limits);
  }

  get hasErrors(): boolean {
    return this.job.findings.hasErrors;
  }

  fetch(request: ResourceRequest): Fetched {
    return this.job.fetch(request);
  }

  readXml(file: SchemaFile): PlainElement | undefined {
    return readPlainXml(this.job, file);
  }

  readText({ content, url, encoding }: SchemaFile): string | undefined {
    const decoded = decodeInput(this.job, content, url, encoding)?.content;
    if (typeof decoded !== 'object') return decoded;
    try {
      return new TextDecoder('utf-8', { fatal: true }).decode(decoded);
    } catch {
      const message = `The file is not valid UTF-8: save it as UTF-8${remedies().passEncoding}`;
      this.error(CODES.invalidEncoding, message, { url });
      return undefined;
    }
  }

  error(code: number, message: string, at: Place): void {
    this.job.findings.add('other', 'error', code, message, at);
  }

  lapse(code: number, message: string, at: Place): void {
    this.job.findings.add('other', this.isStrict ? 'error' : 'warning', code, message, at);
  }

  warning(code: number, message: string, at: Place): void {
    this.job.findings.add('other', 'warning', code, message, at);
  }
}

/**
 * @internal `compile` returns `undefined` only after it has reported an error.
 *
 * @throws XmlSchemaError with all that was reported, or XmlLimitError.
 */
export function runCompiler<Compiled>(
  options: CompileOptions,
  compile: (compilation: Compilation) => Compiled | undefined,
): { compiled: Compiled; warnings: Diagnostic[] } {
  const job = new Job(options);
  const { findings } = job;
  const compiled = compile(new JobCompilation(job, options.strict ?? false));
  const fault = findings.all.find(({ diagnostic }) => isError(diagnostic));
  if (fault)
    throw findings.errorFor(
      fault.kind === 'resource' ? { ...fault, kind: 'other' } : fault,
      XmlSchemaError,
    );
  if (compiled === undefined) throw new XmlSchemaError('The schema does not compile');
  return { compiled, warnings: findings.diagnostics() };
}
