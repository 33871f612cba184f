// The work of a batch that one thread does.
import { readFileSync } from 'node:fs';
import type { Report } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import type { Resolver } from '../base/source.js';
import { CODES } from '../engine/finding.js';
import { Job } from '../engine/job.js';
import { WELL_FORMEDNESS } from '../engine/validator.js';
import { readAll } from '../resolve/chunks.js';
import { DtdCache } from '../validate/dtd-cache.js';
import { Dtd } from '../validate/dtd.js';
import { validatorOf, type Schema } from '../validate/schema.js';
import { runValidation } from '../validate/validate.js';
import { openInput, reasonOf, type Input } from './batch-input.js';
import { fileResolver } from './file-resolver.js';
import { baseOf } from './paths.js';

/** The outcome for one input of a batch. */
export interface FileReport extends Report {
  /** Its path, or the `url` that came with its content. */
  file: string;
  /** `false` if the input itself could not be read. Its one diagnostic then says why. */
  readable: boolean;
}

/** Plain data, since it goes to other threads. */
export interface Settings {
  readonly schemas: readonly string[];
  readonly files: { roots: string[]; catalogs: string[]; systemCatalogs: boolean };
  readonly wellFormedOnly: boolean;
  readonly xinclude: boolean | undefined;
  readonly encoding: string | undefined;
  readonly limits: Partial<Limits> | undefined;
}

/** The report on an input that could not be read, or else written. */
export function failureReport(file: string, error: unknown, verb = 'read'): FileReport {
  const message = `Could not ${verb} it: ${reasonOf(error)}`;
  return {
    file,
    readable: false,
    valid: false,
    wellFormed: false,
    diagnostics: [{ severity: 'fatal', message, code: CODES.notRead, url: file }],
  };
}

/** Validates one input after another, and compiles each grammar once. */
export class Judge {
  private constructor(
    private readonly settings: Settings,
    private readonly resolver: Resolver,
    private readonly schema: Schema | undefined,
    private readonly dtds: DtdCache,
  ) {}

  static async create(settings: Settings): Promise<Judge> {
    const resolver = fileResolver(settings.files);
    const [url] = settings.schemas;
    const schema =
      url === undefined ? undefined : await Dtd.compileAsync(readFileSync(url), { url, resolver });
    return new Judge(
      settings,
      resolver,
      schema,
      new DtdCache({ resolver, limits: settings.limits }),
    );
  }

  async judge(input: Input, onBytes: (count: number) => void): Promise<FileReport> {
    const { file } = input;
    const { limits, encoding, xinclude, wellFormedOnly } = this.settings;
    try {
      const { head, all } = await openInput(input, limits, onBytes);
      const source = all ? await readAll(all) : head;
      const options = { url: baseOf(file), resolver: this.resolver, limits, encoding, xinclude };
      const job = new Job(options, true);
      const validator = wellFormedOnly ? WELL_FORMEDNESS : validatorOf(this.schema);
      const run = (): Report => runValidation(job, validator, source, options);
      return {
        file,
        readable: true,
        ...(this.schema || xinclude ? run() : this.dtds.serve(job, run)),
      };
    } catch (error) {
      return failureReport(file, error);
    }
  }

  dispose(): void {
    this.schema?.dispose();
    this.dtds.dispose();
  }
}
