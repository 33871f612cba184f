// The work of a batch that one thread does.
import type { Diagnostic, Report } from '../base/diagnostic.js';
import { XmlError, XmlResourceError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import type { Resolver } from '../base/source.js';
import { OWN_DTD } from '../engine/dtd.js';
import { CODES } from '../engine/finding.js';
import { Job } from '../engine/job.js';
import { WELL_FORMEDNESS, type Validator } from '../engine/validator.js';
import { DtdCache } from '../validate/dtd-cache.js';
import { namedGrammars } from '../validate/named-schemas.js';
import { RelaxNg } from '../validate/relaxng.js';
import type { Schema } from '../validate/schema.js';
import { runValidationAsync, validatesAsStream } from '../validate/validate-async.js';
import { runValidation } from '../validate/validate.js';
import { Xsd } from '../validate/xsd.js';
import { HintedSchemas, hintFailure, unsupportedHint } from './batch-grammars.js';
import { openInput, reasonOf, wholeOf, type Input, type Opened } from './batch-input.js';
import { fileResolver } from './file-resolver.js';
import { loadSchema } from './load-schema.js';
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
  readonly externalDtd: boolean | undefined;
  readonly encoding: string | undefined;
  readonly limits: Partial<Limits> | undefined;
}

/** Two of libxml2's error numbers. */
const [NO_DTD, UNDECLARED_ELEMENT] = [522, 534];

const NO_GRAMMAR =
  'The document names no grammar, by DOCTYPE, xsi:schemaLocation or <?xml-model?>: give one with the option schema';

export const isError = ({ severity }: Diagnostic): boolean => severity !== 'warning';

/** The report on an input that `error` kept from being read to its end. */
export function failureReport(file: string, error: unknown): FileReport {
  const readable = error instanceof XmlError && !(error instanceof XmlResourceError);
  const cause = readable
    ? { message: error.message, code: CODES.limit }
    : { message: `Cannot be read: ${reasonOf(error)}`, code: CODES.notRead };
  return {
    file,
    readable,
    valid: false,
    wellFormed: false,
    diagnostics: [{ severity: 'fatal', ...cause, url: file }],
  };
}

/** Each pass over a document finds what the parser has to say, which is listed once. */
function merge(reports: readonly Report[], more: readonly Diagnostic[]): Report {
  const seen = new Set<string>();
  const diagnostics = [...more];
  for (const report of reports) {
    const fresh = report.diagnostics.filter((each) => !seen.has(JSON.stringify(each)));
    for (const each of fresh) {
      diagnostics.push(each);
      seen.add(JSON.stringify(each));
    }
  }
  return {
    valid: reports.every(({ valid }) => valid) && !more.some(isError),
    wellFormed: reports.every(({ wellFormed }) => wellFormed),
    diagnostics,
  };
}

/**
 * What leaves a document well-formed is a warning. An entity that could not be read is not, since a
 * part of the document then went unchecked.
 */
function wellFormednessOf({ wellFormed, diagnostics: found }: Report): Report {
  const diagnostics = found.map((each): Diagnostic => {
    const isUnchecked =
      each.code === CODES.notRead && each.message.startsWith('Could not read the entity');
    const isMoot = wellFormed && each.code === CODES.tooManyDiagnostics;
    return (each.severity === 'error' && !isUnchecked) || isMoot
      ? { ...each, severity: 'warning' }
      : each;
  });
  return { valid: wellFormed && !diagnostics.some(isError), wellFormed, diagnostics };
}

/** A DTD that does not even declare the root is there for its entities. */
function isGrammar({ diagnostics }: Report): boolean {
  return !diagnostics.some(
    ({ code, path }) => code === UNDECLARED_ELEMENT && path?.lastIndexOf('/') === 0,
  );
}

/** Validates one input after another, and compiles each grammar once. */
export class Judge {
  readonly #resolver: Resolver;
  readonly #dtds: DtdCache;
  readonly #hinted: HintedSchemas;

  private constructor(
    private readonly settings: Settings,
    private readonly schema: Schema | undefined,
  ) {
    this.#resolver = fileResolver(settings.files);
    const options = { resolver: this.#resolver, limits: settings.limits };
    this.#dtds = new DtdCache(options);
    this.#hinted = new HintedSchemas(options);
  }

  /** The caller's own schema is trusted: `roots` bind only what documents name. */
  static async create(settings: Settings): Promise<Judge> {
    const { schemas, limits, files } = settings;
    const options = { limits, catalogs: files.catalogs, systemCatalogs: files.systemCatalogs };
    return new Judge(settings, schemas.length > 0 ? await loadSchema(schemas, options) : undefined);
  }

  /** The warnings of compiling the caller's schema. */
  get warnings(): readonly Diagnostic[] {
    const { schema } = this;
    return schema instanceof Xsd || schema instanceof RelaxNg ? schema.diagnostics : [];
  }

  async #pass(validator: Validator, opened: Opened, url: string): Promise<Report> {
    const { limits, encoding, xinclude, externalDtd } = this.settings;
    const options = { url, resolver: this.#resolver, limits, encoding, xinclude, externalDtd };
    const keepsNoTree = validatesAsStream(validator, options);
    if (opened.all && keepsNoTree) return runValidationAsync(validator, opened.all, options);
    const source = await wholeOf(opened, limits);
    const job = new Job(options, true);
    const run = (): Report => runValidation(job, validator, source, options);
    const sharesDtds = keepsNoTree && (validator === OWN_DTD || validator === WELL_FORMEDNESS);
    return sharesDtds ? this.#dtds.serve(job, run) : run();
  }

  async #byOwnGrammars(
    input: Input,
    first: Opened,
    reopen: () => Promise<Opened>,
  ): Promise<Report> {
    const { limits, encoding } = this.settings;
    const url = baseOf(input.file);
    const { doctype, hints, unsupported } = namedGrammars(first.head, { url, encoding, limits });
    const notes = unsupported.map((hint) => unsupportedHint(hint, url));
    if (hints.length === 0) {
      const report = await this.#pass(OWN_DTD, first, url);
      for (const each of report.diagnostics) if (each.code === NO_DTD) each.message = NO_GRAMMAR;
      return merge([report], notes);
    }
    const schemas = this.#hinted.get(hints);
    const validators =
      schemas instanceof XmlError ? [WELL_FORMEDNESS] : schemas.map(({ validator }) => validator);
    if (doctype) validators.unshift(OWN_DTD);
    // A pipe cannot be read twice.
    const opened =
      input.stream && validators.length > 1 ? { head: await wholeOf(first, limits) } : first;
    const reports: Report[] = [];
    for (const [i, validator] of validators.entries()) {
      const report = await this.#pass(
        validator,
        i > 0 && opened.all ? await reopen() : opened,
        url,
      );
      if (validator !== OWN_DTD || isGrammar(report)) reports.push(report);
    }
    if (!(schemas instanceof XmlError)) return merge(reports, notes);
    return merge(reports, [...notes, ...hintFailure(schemas, hints, url, reports.length > 1)]);
  }

  /** `onBytes` hears of each piece of a stream, and may throw to stop it. */
  async judge(input: Input, onBytes: (count: number) => void): Promise<FileReport> {
    const { file } = input;
    const { limits, wellFormedOnly } = this.settings;
    const given = wellFormedOnly ? WELL_FORMEDNESS : this.schema?.validator;
    try {
      const opened = await openInput(input, limits, onBytes);
      const report = given
        ? await this.#pass(given, opened, baseOf(file))
        : await this.#byOwnGrammars(input, opened, () =>
            openInput(input, limits, () => onBytes(0)),
          );
      return { file, readable: true, ...(wellFormedOnly ? wellFormednessOf(report) : report) };
    } catch (error) {
      return failureReport(file, error);
    }
  }

  dispose(): void {
    this.schema?.dispose();
    this.#dtds.dispose();
    this.#hinted.dispose();
  }
}
