/** A URL prefix, or a test of the whole URL. */
export type AllowRule = string | URL | ((url: URL) => boolean);

/** The address of the page or worker. Node has none. */
export function pageUrl(): string | undefined {
  const { document, location } = globalThis as Partial<typeof globalThis>;
  return document?.baseURI ?? location?.href;
}

/** Resolves a relative URL against the page. */
export function absoluteUrl(reference: string | URL, base = pageUrl()): URL | undefined {
  try {
    return new URL(reference, base);
  } catch {
    return undefined;
  }
}

/** Not `origin`, which is "null" for all the schemes of apps and extensions alike. */
export function siteOf(url: URL): string {
  return `${url.protocol}//${url.host}`;
}

/** A way up that URLs keep as a name, and that some servers decode and take. */
const DISGUISED_PARENT = /(?:\/|%2f|%5c)(?:\.|%2e){2}(?:\/|%2f|%5c|;|$)/i;

function isUnder(prefix: URL, url: URL): boolean {
  if (siteOf(url) !== siteOf(prefix)) return false;
  const folder = prefix.pathname.replace(/\/?$/, '/');
  if (folder === '/' || url.pathname === prefix.pathname) return true;
  return url.pathname.startsWith(folder) && !DISGUISED_PARENT.test(url.pathname);
}

function prefixOf(rule: unknown): URL {
  const prefix = typeof rule === 'string' || rule instanceof URL ? absoluteUrl(rule) : undefined;
  if (prefix?.host && !prefix.search && !/^$|\*/.test(String(rule))) return prefix;
  throw new TypeError(
    `The option allow takes functions, and URL prefixes without a query or wildcard, such as "https://example.org/dtd/": not "${String(rule)}"`,
  );
}

export class AllowList {
  readonly #prefixes: URL[] = [];
  readonly #tests: ((url: URL) => unknown)[] = [];

  constructor(rules: AllowRule | readonly AllowRule[]) {
    for (const rule of [rules].flat()) {
      if (typeof rule === 'function') this.#tests.push(rule);
      else this.#prefixes.push(prefixOf(rule));
    }
  }

  /** Only `true` counts: the promise of an asynchronous test would otherwise allow everything. */
  permits(url: URL): boolean {
    return (
      this.#prefixes.some((prefix) => isUnder(prefix, url)) ||
      this.#tests.some((test) => test(new URL(url)) === true)
    );
  }

  permitsAllOf(site: string): boolean {
    return this.#prefixes.some((prefix) => siteOf(prefix) === site && prefix.pathname === '/');
  }
}
