// The work of a batch that one thread does.
import { CODES } from '../base/codes.js';
import { isError, type Diagnostic, type Report } from '../base/diagnostic.js';
import { XmlError, XmlResourceError, XmlSchemaError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import type { SvrlElement, SvrlListener } from '../base/svrl.js';
import { fileResolver } from '../node/file-resolver.js';
import { loadSchemas } from '../node/load-schema.js';
import { baseOf } from '../node/paths.js';
import type { Schema } from '../schema/schema.js';
import { DtdCache } from '../validate/dtd-cache.js';
import { HintCache } from '../validate/hints/cache.js';
import type { ValidateOptions } from '../validate/options.js';
import { validate, validateAsync } from '../validate/validate.js';
import { guardOf, largeSource, openInput, reasonOf, type Input, type Opened } from './input.js';

/** The outcome for one input of a batch. */
export interface FileReport extends Report {
  /** Its path, or the `url` that came with its content. */
  file: string;
  /** `false` if the input itself could not be read. Its one diagnostic then says why. */
  readable: boolean;
  /** @internal The report of each Schematron schema, where the settings ask for them. */
  svrl?: SvrlElement[];
}

/** Plain data, since it goes to other threads. */
export interface Settings {
  readonly schemas: readonly string[];
  readonly phase?: string | undefined;
  readonly wantsSvrl?: boolean;
  readonly files: { roots: string[]; catalogs: string[]; systemCatalogs: boolean };
  readonly wellFormedOnly: boolean;
  readonly xinclude: boolean | undefined;
  readonly externalDtd: boolean | undefined;
  readonly encoding: string | undefined;
  readonly limits: Partial<Limits> | undefined;
}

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

/**
 * What leaves a document well-formed is a warning. An entity that could not be read is not, since a
 * part of the document then went unchecked.
 */
function wellFormednessOf({ wellFormed, diagnostics: found }: Report): Report {
  const diagnostics = found.map((each): Diagnostic => {
    const isUnchecked = each.resource?.kind === 'entity';
    const isMoot = wellFormed && each.code === CODES.tooManyDiagnostics;
    return (each.severity === 'error' && !isUnchecked) || isMoot
      ? { ...each, severity: 'warning' }
      : each;
  });
  return { valid: wellFormed && !diagnostics.some(isError), wellFormed, diagnostics };
}

/** Validates one input after another, and compiles each grammar once. */
export class Judge {
  readonly #options: ValidateOptions;
  #schemas: readonly Schema[] = [];
  /** Of the current input, by schema. */
  readonly #svrl = new Map<object, SvrlElement>();
  readonly #onSvrl: SvrlListener | undefined;

  private constructor(private readonly settings: Settings) {
    const { files, limits, encoding, xinclude, externalDtd, wellFormedOnly, phase } = settings;
    const resolver = fileResolver(files);
    if (settings.wantsSvrl) this.#onSvrl = (output, schema) => this.#svrl.set(schema, output);
    this.#options = {
      ...{ resolver, limits, encoding, xinclude, externalDtd },
      schemaHints: !wellFormedOnly && settings.schemas.length === 0,
      dtdCache: new DtdCache({ resolver, limits }),
      hintCache: new HintCache(undefined, { phase, onSvrl: this.#onSvrl }),
    };
  }

  /** The caller's own schema is trusted: `roots` bind only what documents name. */
  static async create(settings: Settings): Promise<Judge> {
    const {
      schemas,
      limits,
      phase,
      files: { catalogs, systemCatalogs },
    } = settings;
    const judge = new Judge(settings);
    const options = { limits, catalogs, systemCatalogs, phase, onSvrl: judge.#onSvrl };
    judge.#schemas = await loadSchemas(schemas, options);
    if (phase === undefined || schemas.length === 0) return judge;
    if (judge.#schemas.some(({ type }) => type === 'schematron')) return judge;
    judge.dispose();
    throw new XmlSchemaError(`There is no phase "${phase}", since no schema is Schematron`);
  }

  /** The warnings of compiling the caller's schemas. */
  get warnings(): readonly Diagnostic[] {
    return this.#schemas.flatMap(({ diagnostics }) => diagnostics);
  }

  /** `onBytes` hears of each piece of a stream, and may throw to stop it. */
  async judge(input: Input, onBytes: (count: number) => void): Promise<FileReport> {
    const { file } = input;
    const { limits, wellFormedOnly } = this.settings;
    const options = { ...this.#options, schema: this.#schemas, url: baseOf(file) };
    const reopen = (): Promise<Opened> => openInput(input, limits, () => onBytes(0));
    this.#svrl.clear();
    try {
      const opened = await openInput(input, limits, onBytes);
      const report = opened.all
        ? await validateAsync(largeSource(input, opened.all, reopen), {
            ...options,
            onHeld: guardOf(opened, limits),
          })
        : validate(opened.head, options);
      return {
        file,
        readable: true,
        ...(wellFormedOnly ? wellFormednessOf(report) : report),
        ...(this.#onSvrl && { svrl: [...this.#svrl.values()] }),
      };
    } catch (error) {
      return failureReport(file, error);
    }
  }

  dispose(): void {
    for (const schema of this.#schemas) schema.dispose();
    this.#options.dtdCache?.dispose();
    this.#options.hintCache?.clear();
  }
}
