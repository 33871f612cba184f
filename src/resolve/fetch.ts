import { isAnyError, XmlResourceError } from '../base/errors.js';
import { concatBytes, type Resource, type ResourceRequest } from '../base/source.js';
import { isUrl } from '../base/url.js';
import { absoluteUrl, AllowList, siteOf, type AllowRule } from './allow-list.js';
import { chunksOf } from './chunks.js';

export interface FetchResolverOptions {
  /**
   * What may be requested, also by a redirect. A prefix covers its own origin and whole path
   * segments, and in a browser it may be relative to the page. A function returns `true` to allow.
   */
  allow: AllowRule | readonly AllowRule[];
  /** The most bytes that one file may hold, once decompressed. Default: 32 MiB. */
  maxBytes?: number | undefined;
  /** Cancels the downloads, and the calls that wait for them. */
  signal?: AbortSignal | undefined;
  /**
   * A browser does not tell where a redirect leads until it has gone there. `true` lets it go, and
   * uses the answer only if `allow` permits the last URL. By default a browser follows a redirect
   * only within the page's own origin, and only if `allow` covers all of that.
   */
  followHiddenRedirects?: boolean | undefined;
  /** Stands in for the global `fetch`, for example to add headers. It must pass `init` on. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

const MAX_BYTES = 32 * 2 ** 20;
const MAX_REDIRECTS = 20;
/** A document may name thousands of files, which is more than there are sockets. */
const MAX_DOWNLOADS = 64;
const REDIRECTS = [301, 302, 303, 307, 308];
const ABSENT = [404, 410];

/** Frees the connection of a response that will not be read. */
function discard(response: Response): void {
  response.body?.cancel().catch(() => undefined);
}

/** A path has lost the escapes of its reference. Only a schema's location may have had a fragment. */
function addressOf({ url, kind }: ResourceRequest): string {
  if (isUrl(url)) return url;
  const escaped = url.replace(/%(?![\da-f]{2})/gi, '%25');
  return kind === 'schema' ? escaped : escaped.replaceAll('#', '%23');
}

class Downloader {
  readonly #allowed: AllowList;
  readonly #maxBytes: number;
  readonly #queue: (() => void)[] = [];
  #running = 0;

  constructor(private readonly options: FetchResolverOptions) {
    this.#allowed = new AllowList(options.allow);
    this.#maxBytes = options.maxBytes ?? MAX_BYTES;
    if (typeof this.#maxBytes !== 'number' || !(this.#maxBytes >= 0))
      throw new TypeError('The option maxBytes must be a number of at least 0');
  }

  async get(location: string): Promise<Resource | undefined> {
    if (this.#running < MAX_DOWNLOADS) this.#running++;
    else await new Promise<void>((start) => this.#queue.push(start));
    try {
      return await this.#follow(location);
    } finally {
      const next = this.#queue.shift();
      if (next) next();
      else this.#running--;
    }
  }

  async #follow(location: string): Promise<Resource | undefined> {
    let url = this.#admit(absoluteUrl(location), 'it');
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      let response = await this.#request(url, { redirect: 'manual' });
      if (response.type === 'opaqueredirect')
        response = await this.#request(url, this.#hiddenRedirect(url));
      try {
        if (response.redirected) url = this.#admitRedirect(response.url, url);
        const target = REDIRECTS.includes(response.status) && response.headers.get('location');
        if (target) url = this.#admitRedirect(target, url);
        else if (ABSENT.includes(response.status)) return undefined;
        else return { url: url.href, content: await this.#network(() => this.#read(response)) };
      } finally {
        discard(response);
      }
    }
    throw new XmlResourceError(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  #admit(url: URL | undefined, subject: string): URL {
    if (!url)
      throw new XmlResourceError(`${subject} is no absolute URL (see the option url of the call)`);
    if (this.#allowed.permits(url)) return url;
    throw new XmlResourceError(`${subject} is outside the option allow of fetchResolver`);
  }

  #admitRedirect(target: string, from: URL): URL {
    return this.#admit(absoluteUrl(target, from.href), `it redirects to "${target}", which`);
  }

  /** In the mode `same-origin`, a browser stops at a redirect that leaves the page's origin. */
  #hiddenRedirect(url: URL): RequestInit {
    if (this.options.followHiddenRedirects) return {};
    const site = siteOf(url);
    if (site === globalThis.origin && this.#allowed.permitsAllOf(site))
      return { mode: 'same-origin' };
    throw new XmlResourceError(
      'it redirects, and the browser hides where to (see the option followHiddenRedirects of fetchResolver)',
    );
  }

  #request(url: URL, init: RequestInit): Promise<Response> {
    const { fetch: send = fetch, signal = null } = this.options;
    return this.#network(() => send(url.href, { ...init, signal }));
  }

  async #read(response: Response): Promise<Uint8Array> {
    if (!response.ok) throw new XmlResourceError(`the server answered HTTP ${response.status}`);
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of chunksOf(response, this.options.signal)) {
      size += piece.length;
      if (size > this.#maxBytes) {
        throw new XmlResourceError(
          `it holds more than ${this.#maxBytes} bytes; the option maxBytes of fetchResolver raises that`,
        );
      }
      pieces.push(piece as Uint8Array);
    }
    return concatBytes(pieces);
  }

  /** An abort reaches the caller as it is. Any other failure is the file's. */
  async #network<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      this.options.signal?.throwIfAborted();
      if (error instanceof XmlResourceError || !isAnyError(error)) throw error;
      // Node says only "fetch failed", and keeps the reason in the cause.
      const { message } = isAnyError(error.cause) ? error.cause : error;
      throw new XmlResourceError(`the request failed: ${message}`, { cause: error });
    }
  }
}

/**
 * Downloads the files that a document names, for the asynchronous calls. HTTP 404 and 410 mean that
 * a file is missing. Any other status, and a refusal, is a failure to read it.
 */
export function fetchResolver(
  options: FetchResolverOptions,
): (request: ResourceRequest) => Promise<Resource | undefined> {
  if ((options as Partial<FetchResolverOptions> | undefined)?.allow === undefined) {
    throw new TypeError(
      'fetchResolver needs the option allow, as in { allow: ["https://example.org/dtd/"] }',
    );
  }
  const downloader = new Downloader({ ...options });
  // An XSD may import a namespace without saying where it is.
  return async (request) => (request.url === '' ? undefined : downloader.get(addressOf(request)));
}
