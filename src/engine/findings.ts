import {
  describeDiagnostic,
  diagnosticAt,
  type Diagnostic,
  type Place,
  type Report,
} from '../base/diagnostic.js';
import { XmlLimitError, XmlResourceError, XmlSyntaxError, type XmlError } from '../base/errors.js';
import { limitMessage, type AllLimits } from '../base/limits.js';
import type { Wording } from '../grammar/events.js';
import { CODES } from '../base/codes.js';

/** An xmlError, copied at once. */
export interface RawError extends Place {
  level: number;
  domain: number;
  code: number;
  message: string;
  str1: string | undefined;
  str2: string | undefined;
  str3: string | undefined;
  int1: number;
}

/**
 * What a finding is about, which decides the class of the error that it causes. `declaration` is a
 * fault of a DTD itself, and `validity` one of the content.
 */
export type FindingKind = 'syntax' | 'resource' | 'limit' | 'declaration' | 'validity' | 'other';

export interface Finding {
  readonly kind: FindingKind;
  readonly diagnostic: Diagnostic;
  /** It makes `parse` throw. */
  readonly stopsParse: boolean;
  readonly raw?: RawError;
}

type Severity = Diagnostic['severity'];

const isDtdRule = (kind: FindingKind): boolean => kind === 'validity' || kind === 'declaration';

/** Everything that one call has found, up to the limit on diagnostics. */
export class Findings {
  readonly all: Finding[] = [];
  #errors = 0;
  #warnings = 0;
  #hidden = 0;
  /** The part of the two counts above that is about the rules of a DTD. */
  #ofDtd = { errors: 0, warnings: 0 };
  #hasFatal = false;
  #hasStopper = false;

  /** Unless it `isValidating`, a call keeps the faults of validity but does not show them. */
  constructor(
    readonly limits: AllLimits,
    readonly isValidating: boolean,
  ) {}

  #isShown(kind: FindingKind): boolean {
    return this.isValidating || !isDtdRule(kind);
  }

  /**
   * Counts one more, and says whether there is room for it. The first fatal one always has room, and
   * so has the first that stops a parse.
   */
  admits(kind: FindingKind, severity: Severity, stopsParse: boolean): boolean {
    const most = this.limits.diagnostics;
    if (!this.#isShown(kind)) return ++this.#hidden <= most;
    const count = severity === 'warning' ? ++this.#warnings : ++this.#errors;
    if (isDtdRule(kind)) this.#ofDtd[severity === 'warning' ? 'warnings' : 'errors']++;
    const isFirstFatal = severity === 'fatal' && !this.#hasFatal;
    const isFirstStopper = stopsParse && !this.#hasStopper;
    this.#hasFatal ||= isFirstFatal;
    this.#hasStopper ||= stopsParse;
    return count <= most || isFirstFatal || isFirstStopper;
  }

  /** Adds a finding that TypeScript made. A place that takes time to work out is a function. */
  add(
    kind: FindingKind,
    severity: Severity,
    code: number,
    message: string,
    at: Place | (() => Place),
    stopsParse = severity === 'fatal',
  ): void {
    if (this.admits(kind, severity, stopsParse)) {
      const place = typeof at === 'function' ? at() : at;
      this.all.push({ kind, diagnostic: diagnosticAt(place, severity, code, message), stopsParse });
    }
  }

  /** Adds a validator's error, which is put into words only if there is room for it. */
  addWorded(code: number, at: Place, describe: () => Wording, kind: FindingKind = 'other'): void {
    if (!this.admits(kind, 'error', false)) return;
    const diagnostic = { ...diagnosticAt(at, 'error', code, ''), ...describe() };
    this.all.push({ kind, diagnostic, stopsParse: false });
  }

  /** Drops what was found by the rules of a DTD that has turned out not to judge the document. */
  forgetDtdRules(): void {
    this.#errors -= this.#ofDtd.errors;
    this.#warnings -= this.#ofDtd.warnings;
    this.#ofDtd = { errors: 0, warnings: 0 };
    const kept = this.all.filter(({ kind }) => !isDtdRule(kind));
    this.all.length = 0;
    for (const finding of kept) this.all.push(finding);
  }

  /** The first finding that makes `parse` throw. */
  get stopper(): Finding | undefined {
    return this.all.find((finding) => finding.stopsParse);
  }

  get hasErrors(): boolean {
    return this.#errors > 0;
  }

  get isWellFormed(): boolean {
    return !this.#hasFatal;
  }

  diagnostics(): Diagnostic[] {
    if (this.all.length === 0) return [];
    const list = this.all
      .filter(({ kind }) => this.#isShown(kind))
      .map(({ diagnostic }) => diagnostic);
    const tooMany = (severity: Severity, what: string): void => {
      list.push({
        severity,
        code: CODES.tooManyDiagnostics,
        message: limitMessage(`There are more ${what}`, 'diagnostics', this.limits),
      });
    };
    if (this.#warnings > this.limits.diagnostics) tooMany('warning', 'warnings');
    if (this.#errors > this.limits.diagnostics) tooMany('fatal', 'errors');
    return list;
  }

  report(): Report {
    return {
      valid: !this.hasErrors,
      wellFormed: this.isWellFormed,
      diagnostics: this.diagnostics(),
    };
  }

  /** The exception for a finding. `Otherwise` is its class unless it is about a limit or a resource. */
  errorFor({ kind, diagnostic }: Finding, Otherwise: typeof XmlError = XmlSyntaxError): XmlError {
    const Class =
      kind === 'limit' ? XmlLimitError : kind === 'resource' ? XmlResourceError : Otherwise;
    return new Class(describeDiagnostic(diagnostic), {
      at: diagnostic,
      diagnostics: this.diagnostics(),
    });
  }

  /** Throws if the input did not parse. */
  throwIfStopped(): void {
    const { stopper } = this;
    if (stopper) throw this.errorFor(stopper);
  }
}
