import type { Limits } from '../../base/limits.js';
import type { Resolver, ResourceRequest, Fetched } from '../../base/source.js';
import type { Detection } from '../../encoding/decoder.js';
import type { Place } from '../../base/diagnostic.js';
import { CODES } from '../../base/codes.js';
import type { RawError } from '../findings.js';
import { kindOf } from '../libxml2-errors.js';
import * as C from '../generated/layout.js';
import { Job } from '../job.js';

export const Level = { warning: C.XML_ERR_WARNING, error: C.XML_ERR_ERROR, fatal: C.XML_ERR_FATAL };

/** An option of the XML parser: see native/patches/400-like-2.9.patch. */
export const LIKE_2_9 = C.XML_PARSE_LIKE_2_9;
/** An option of the HTML parser: see native/compat/html/page.h. */
export const LIKE_2_9_8 = C.HTML_PARSE_LIKE_2_9_8;

/** The bindings list every error. This many still fit in memory as Error objects. */
const MOST_ERRORS = 100_000;

/** XML_ERR_INTERNAL_ERROR and XML_ERR_ENTITY_LOOP, with which 2.9 reports its limits. */
const [INTERNAL_ERROR, ENTITY_LOOP] = [1, 89];

export function rawError(fields: Partial<RawError> & Pick<RawError, 'code' | 'message'>): RawError {
  const unset = { str1: undefined, str2: undefined, str3: undefined, int1: 0 };
  return { ...unset, domain: C.XML_FROM_PARSER, level: Level.fatal, ...fields };
}

export function loadFailure(url: string, at: Place = {}): RawError {
  const message = `failed to load external entity "${url}"\n`;
  return rawError({
    ...at,
    domain: C.XML_FROM_IO,
    code: CODES.notRead,
    level: Level.warning,
    message,
    str1: url,
  });
}

/** A job that also lists what goes wrong in the terms of libxml2 2.9, in the order that it happens. */
export class ListingJob extends Job {
  readonly errors: RawError[] = [];
  /** The first of `errors` that is about a limit. No option recovers from that. */
  limit: RawError | undefined;
  /** Of a file that could not be read. */
  unreadLevel: number = Level.warning;
  /** Called before each error is listed, while C is still at the place. */
  beforeError: (() => void) | undefined;

  constructor(
    options: { url?: string | undefined; resolver?: Resolver; limits?: Partial<Limits> } = {},
  ) {
    super({ ...options, limits: { diagnostics: MOST_ERRORS, ...options.limits } }, true);
  }

  #list(error: RawError): void {
    this.beforeError?.();
    if (this.errors.length < MOST_ERRORS || error.level === Level.fatal) this.errors.push(error);
  }

  override onError(error: RawError): void {
    super.onError(error);
    if (kindOf(error.level, error.domain, error.code) !== 'limit') {
      const isUndeclared = error.code === C.XML_WAR_UNDECLARED_ENTITY;
      this.#list(isUndeclared ? { ...error, level: Level.error } : error);
      return;
    }
    const isLoop = error.code === C.CODE_ENTITY_LIMIT;
    const message = isLoop ? 'Detected an entity reference loop' : error.message.trim();
    const limit = {
      ...error,
      code: isLoop ? ENTITY_LOOP : INTERNAL_ERROR,
      message: `${message || 'The document is past a limit of depth or size'}\n`,
    };
    this.limit ??= limit;
    this.#list(limit);
  }

  override noteUnread(
    request: ResourceRequest,
    fetched: Exclude<Fetched, { status: 'found' }>,
    at: Place,
  ): void {
    super.noteUnread(request, fetched, at);
    if (this.hasResolver) this.#list({ ...loadFailure(request.url, at), level: this.unreadLevel });
  }

  override noteEncoding(detection: Detection, url: string | undefined): boolean {
    if (detection.failure === undefined) return true;
    const { declared } = detection;
    const message = `${declared === undefined ? detection.failure : `Unsupported encoding ${declared}`}\n`;
    this.#list(
      rawError({ url, line: 1, code: CODES.unsupportedEncoding, message, str1: declared }),
    );
    return super.noteEncoding(detection, url);
  }
}
