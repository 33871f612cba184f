import type { Limits } from './limits.js';

/** A whole input. A string is already decoded, whatever encoding it declares. */
export type Source = string | Uint8Array;

/** An input that may arrive in pieces. */
export type AsyncSource = Source | Blob | Response | ReadableStream<Source> | AsyncIterable<Source>;

/** `dtd` covers an external subset and its modules, and `entity` an external general entity. */
export type ResourceKind = 'dtd' | 'entity' | 'xinclude' | 'schema';

export interface ResourceRequest {
  /** Resolved against the file that names it: a path if that has a path, and a URL if it has a URL. */
  url: string;
  kind: ResourceKind;
  publicId?: string;
  /** The namespace that an XSD imports. */
  namespace?: string;
}

/** With a `url`, what the content names in turn is resolved against that. */
export type Resource = Source | { url: string; content: Source };

/**
 * Supplies the files that a document names. It returns `undefined` for one that does not exist,
 * and throws `XmlResourceError` for one that it refuses or fails to read. Any other exception
 * reaches the caller as it is.
 */
export type Resolver = (request: ResourceRequest) => Resource | undefined;

/** A {@link Resolver} that may return a promise. The asynchronous calls take one. */
export type AsyncResolver = (
  request: ResourceRequest,
) => Resource | undefined | PromiseLike<Resource | undefined>;

/** The options of every call that reads XML. */
export interface ReadOptions {
  /** The input's path or URL. Diagnostics name it, and relative references start from it. */
  url?: string | URL | undefined;
  /** Without one, nothing that the input names is read. */
  resolver?: Resolver | undefined;
  /** Decodes bytes as this, whatever they declare. A byte-order mark still wins. */
  encoding?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

/** The options of the asynchronous form of a call. */
export type AsyncOptions<Options> = Omit<Options, 'resolver'> & {
  resolver?: AsyncResolver | undefined;
  signal?: AbortSignal | undefined;
};

/** Also true for the arrays of another realm, as under Jest. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array';
}

export function isSource(value: unknown): value is Source {
  return typeof value === 'string' || isBytes(value);
}

export function checkSource(value: unknown, what: string): Source {
  if (isSource(value)) return value;
  const found = Object.prototype.toString.call(value).slice('[object '.length, -1);
  throw new TypeError(`${what} must be a string or a Uint8Array, not ${found}`);
}

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1 && pieces[0]) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** The resolver's answer. A parse can do without a file that is `missing`, but not one that `failed`. */
export type Fetched =
  | { status: 'found'; url: string; content: Source }
  | { status: 'missing' | 'failed' | 'pending'; reason: string };
