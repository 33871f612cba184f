import type { Diagnostic, Report, Place } from '../base/diagnostic.js';
import { XmlLimitError, XmlResourceError } from '../base/errors.js';
import { resolveLimits, type AllLimits } from '../base/limits.js';
import { remedies } from '../base/remedies.js';
import { warningsAbout } from '../base/resolver-warnings.js';
import {
  checkSource,
  isSource,
  type Fetched,
  type ReadOptions,
  type Resolver,
  type ResourceRequest,
  type Source,
} from '../base/source.js';
import { decode, type Detection } from '../encoding/decoder.js';
import { CODES } from '../base/codes.js';
import { findingOf, kindOf, losesText, severityOf, type Circumstances } from './libxml2-errors.js';
import { Findings, type RawError } from './findings.js';
import { outOfMemory, type Heap } from './heap.js';
import { settle } from './heap-pool.js';
import type { Caller, SchemaReader } from './host.js';
import { Echoes } from './syntax/echoes.js';
import type { Scene } from './syntax/scene.js';

/** Thrown by the resolver of the asynchronous retry loop, for a file that is on its way. */
export const PENDING = new XmlResourceError('The file has not arrived yet');

const NOUNS = {
  dtd: 'DTD',
  entity: 'entity',
  xinclude: 'included file',
  schema: 'schema',
} as const;

export function requestKey({ kind, url, publicId, namespace }: ResourceRequest): string {
  return JSON.stringify([kind, url, publicId, namespace]);
}

function ask(resolver: Resolver, request: ResourceRequest): Fetched {
  let answer: unknown;
  try {
    answer = resolver(request);
  } catch (error) {
    if (!(error instanceof XmlResourceError)) throw error;
    return { status: error === PENDING ? 'pending' : 'failed', reason: error.message };
  }
  if (answer === undefined || answer === null)
    return { status: 'missing', reason: remedies().notFound(request.url) };
  if (isSource(answer)) return { status: 'found', url: request.url, content: answer };
  const {
    url = request.url,
    content,
    then,
  } = answer as { url?: string | URL; content?: unknown; then?: unknown };
  if (typeof then === 'function') {
    Promise.resolve(answer).catch(() => undefined);
    throw new TypeError(
      'The resolver returned a promise: use the asynchronous call, such as parseAsync or validateAsync',
    );
  }
  return {
    status: 'found',
    url: String(url),
    content: checkSource(content, "A resolver's content"),
  };
}

export interface JobOptions extends ReadOptions {
  /** The caller wants only the structure, so a value may lose a reference that cannot be expanded. */
  ignoresValues?: boolean | undefined;
}

/** One public call: its resolver, its limits and what it has found. It hears C's callbacks. */
export class Job implements Caller, Circumstances {
  readonly url: string | undefined;
  readonly limits: AllLimits;
  readonly findings: Findings;
  unreadDtd: string | undefined;
  awaitsFile = false;
  /** Set by whoever edits a tree, to hear which handles lose their nodes. */
  nodeFreed: ((handle: number) => void) | undefined;
  /** Set by whoever keeps compiled external subsets. */
  cachedDtd: ((heap: Heap, request: ResourceRequest) => number) | undefined;
  /** Set by whoever compiles a schema. */
  schemaReader: SchemaReader | undefined;
  /** Set while a validator that is written in TypeScript is at work. */
  relay: { play(): boolean } | undefined;
  /** Set by whoever lets the document's own DTD decline. */
  dtdDeclined: (() => void) | undefined;
  /** Set by whoever validates against a DTD. */
  dtdListeners: Map<number, (mistake: number) => boolean> | undefined;
  readonly #resolver: Resolver | undefined;
  readonly #ignoresValues: boolean | undefined;
  #fetched: Map<string, Fetched> | undefined;
  #warnings: Set<Diagnostic> | undefined;
  #encodings: Map<string | undefined, string | undefined> | undefined;
  #echoes: Echoes | undefined;
  #parked: { error: unknown } | undefined;

  constructor(options: JobOptions = {}, isValidating = false) {
    if (options.resolver !== undefined && typeof options.resolver !== 'function') {
      throw new TypeError(
        'The option resolver must be a function, such as the result of fileResolver()',
      );
    }
    this.url = options.url === undefined ? undefined : String(options.url);
    if (this.url?.includes('\0')) throw new TypeError('The option url holds a NUL');
    this.limits = resolveLimits(options.limits);
    this.findings = new Findings(this.limits, isValidating);
    this.#resolver = options.resolver;
    this.#ignoresValues = options.ignoresValues;
  }

  /**
   * Runs `work`, which calls into C, and then throws what a callback has parked. Since that can
   * happen after `work` has succeeded, whatever it makes must have an owner by then.
   */
  run<T>(heap: Heap, work: () => T): T {
    const outer = heap.caller;
    heap.caller = this;
    try {
      const result = work();
      this.rethrow();
      return result;
    } finally {
      heap.caller = outer;
      if (!heap.failure && !outer) heap.c.heap_tidy();
      settle(heap);
    }
  }

  /** Throws what a callback has parked, if anything. */
  rethrow(): void {
    const parked = this.#parked;
    this.#parked = undefined;
    if (parked) throw parked.error;
  }

  /** Runs `work` and gives the verdict. A limit that it meets becomes a diagnostic. */
  toReport(work: () => void): Report {
    try {
      work();
    } catch (error) {
      this.noteLimit(error);
    }
    return this.findings.report();
  }

  /** Makes a finding of an XmlLimitError, and throws anything else again. */
  noteLimit(error: unknown): void {
    if (!(error instanceof XmlLimitError)) throw error;
    this.findings.add('limit', 'fatal', CODES.limit, error.message, { url: this.url });
  }

  /** Asks the resolver, once for each file, and reports nothing but the resolver's own warnings. */
  fetch(request: ResourceRequest): Fetched {
    if (!this.#resolver)
      return { status: 'missing', reason: 'pass the option resolver to allow reading it' };
    const key = requestKey(request);
    const fetched =
      (this.#fetched ??= new Map<string, Fetched>()).get(key) ?? ask(this.#resolver, request);
    this.#fetched.set(key, fetched);
    for (const warning of warningsAbout(request)) {
      if ((this.#warnings ??= new Set()).has(warning)) continue;
      this.#warnings.add(warning);
      this.findings.add('other', 'warning', warning.code, warning.message, warning);
    }
    return fetched;
  }

  get hasResolver(): boolean {
    return this.#resolver !== undefined;
  }

  /** Reports a file that could not be read. A parse can do without one that is merely missing. */
  noteUnread(
    request: ResourceRequest,
    fetched: Exclude<Fetched, { status: 'found' }>,
    at: Place,
  ): void {
    if (request.kind === 'dtd') this.unreadDtd ??= request.url;
    this.awaitsFile ||= fetched.status === 'pending';
    const hasFailed = fetched.status === 'failed';
    const isHarmless = request.kind === 'dtd' && !hasFailed && !this.findings.isValidating;
    const message = `Could not read the ${NOUNS[request.kind]} "${request.url}": ${fetched.reason}`;
    this.findings.add(
      'resource',
      isHarmless ? 'warning' : 'error',
      CODES.notRead,
      message,
      { ...at, resource: request },
      hasFailed,
    );
  }

  /** Reports what is wrong with an input's encoding, and says whether the input can be read. */
  noteEncoding({ name, contradiction, failure }: Detection, url: string | undefined): boolean {
    if (name !== 'utf-8') (this.#encodings ??= new Map()).set(url, name);
    if (contradiction !== undefined) {
      const severity = this.findings.isValidating ? 'fatal' : 'warning';
      this.findings.add('syntax', severity, CODES.encodingContradiction, contradiction, {
        url,
        line: 1,
        column: 1,
      });
    }
    if (failure !== undefined)
      this.findings.add('syntax', 'fatal', CODES.unsupportedEncoding, failure, {
        url,
        line: 1,
        column: 1,
      });
    return failure === undefined;
  }

  encodingOf(url: string | undefined): string | undefined {
    return this.#encodings?.has(url) ? this.#encodings.get(url) : 'utf-8';
  }

  park(error: unknown): void {
    this.#parked ??= { error };
  }

  onOutOfMemory(): void {
    this.#parked ??= { error: outOfMemory() };
  }

  wantsError(level: number, domain: number, code: number): boolean {
    if (this.#parked || (this.#ignoresValues && losesText(code))) return false;
    const severity = severityOf(level, domain, code);
    const stopsParse = severity === 'fatal' || losesText(code);
    return this.findings.admits(kindOf(level, domain, code), severity, stopsParse);
  }

  onError(error: RawError, scene?: Scene): void {
    const isSyntax = scene && kindOf(error.level, error.domain, error.code) === 'syntax';
    if (isSyntax && (this.#echoes ??= new Echoes()).isEcho(error)) return;
    this.findings.all.push(findingOf(error, this, scene));
  }

  onLoad(request: ResourceRequest, at: Place): { url: string; content: Source } | undefined {
    const fetched = this.fetch(request);
    if (fetched.status !== 'found') {
      this.noteUnread(request, fetched, at);
      return undefined;
    }
    const { content, detection } = decode(fetched.content);
    return this.noteEncoding(detection, fetched.url) ? { url: fetched.url, content } : undefined;
  }

  onCachedDtd(heap: Heap, request: ResourceRequest): number {
    return this.cachedDtd?.(heap, request) ?? 0;
  }

  onDtdDeclined(): void {
    this.findings.forgetDtdRules();
    this.dtdDeclined?.();
  }

  onEvents(): boolean {
    return !this.#parked && (this.relay?.play() ?? true);
  }

  onNodeFreed(handle: number): void {
    this.nodeFreed?.(handle);
  }
}
