// A location is a URL, or else a path in POSIX or Windows form. A path holds no percent-escapes,
// except in the query that a reference has given it.

/** A single letter is a drive, not a scheme. */
export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(location);
}

const DRIVE = /^[a-z]:[\\/]/i;

/** Only under a lone `/` is a backslash part of a name. Windows takes both kinds of slash, mixed. */
function withSlashes(path: string): string {
  return /^\/(?![\\/])/.test(path) ? path : path.replaceAll('\\', '/');
}

/** `C:/`, `//server/share/`, `/`, or nothing for a relative path. */
function rootOf(path: string): string {
  return /^(?:[a-z]:\/|\/\/[^/]+\/[^/]+\/|\/)/i.exec(path)?.[0] ?? '';
}

/** Removes `.` and `..`, and gives a Windows path forward slashes. */
function normalizePath(given: string): string {
  const path = withSlashes(given);
  const root = rootOf(path);
  const kept: string[] = [];
  for (const segment of path.slice(root.length).split('/')) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (!root) kept.push(segment);
  }
  const isFolder = kept.length > 0 && /(?:^|\/)\.{0,2}$/.test(path);
  return root + kept.join('/') + (isFolder ? '/' : '');
}

/** Leaves alone what is no valid escape, as in `100%.xml`, and a NUL. */
export function percentDecode(text: string): string {
  return text.replace(/(?:%(?!00)[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** Escapes what a URI cannot hold (XML 1.0, 4.2.2), and keeps the escapes that it has. */
export function escapeUri(uri: string): string {
  return uri.toWellFormed().replace(/[^!-~]+|["<>\\^`{|}]/g, encodeURIComponent);
}

/** Each part has its delimiter, so that an empty one differs from one that is absent. */
type Parts = Record<'scheme' | 'authority' | 'path' | 'query' | 'fragment', string>;

function partsOf(uri: string): Parts {
  const [, scheme = '', authority = '', path = '', query = '', fragment = ''] =
    /^([a-z][a-z\d+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(.*)/is.exec(uri) ?? [];
  return { scheme, authority, path, query, fragment };
}

function joined({ scheme, authority, path, query, fragment }: Parts): string {
  return scheme + authority + path + query + fragment;
}

/** A location without its query and fragment, and its query. */
function splitQuery(location: string): [string, string] {
  if (isUrl(location)) {
    const { scheme, authority, path, query } = partsOf(location);
    return [scheme + authority + path, query];
  }
  // The name of a file or folder may hold a question mark too, but hardly before a parameter.
  const at = location.search(/\?[^/\\?=]*=/);
  return at < 0 ? [location, ''] : [location.slice(0, at), location.slice(at)];
}

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** RFC 3986, 5.2.4. */
function removeDots(path: string): string {
  const segments = path.replace(/^(?:\.\.?(?:\/|$))+/, '').split('/');
  const kept = segments.splice(0, 1);
  for (const [i, segment] of segments.entries()) {
    const dots = segment.replace(/%2e/gi, '.');
    if (dots === '..' && kept.length > 1) kept.pop();
    else if (dots === '..') kept[0] = '';
    if (dots !== '.' && dots !== '..') kept.push(segment);
    else if (i === segments.length - 1) kept.push('');
  }
  return kept.join('/');
}

/** As browsers spell it, if they can read it. */
function parseUrl(url: string): string {
  try {
    return new URL(url).href;
  } catch {
    return url;
  }
}

/** RFC 3986, 5.2.2. */
function resolveUrl(reference: string, base: string): string {
  // Under these schemes a backslash is read as a slash everywhere, and on Windows it is one.
  const isWeb = /^(?:https?|file|ftp):/i.test(base);
  const slashed = reference.replace(/^[^?#]*/, (start) => start.replaceAll('\\', '/'));
  const own = partsOf(escapeUri((isWeb ? slashed : reference).trim()));
  const from = partsOf(escapeUri(isWeb ? parseUrl(base) : base));
  if (own.scheme) return joined(own);
  if (own.authority) return joined({ ...own, scheme: from.scheme, path: removeDots(own.path) });
  if (!own.path) return joined({ ...from, query: own.query || from.query, fragment: own.fragment });
  // No reference leaves a drive (RFC 8089, E.2.1).
  const drive = (from.scheme === 'file:' && /^\/[a-z]:(?=\/)/i.exec(from.path)?.[0]) || '';
  const folder = folderOf(from.path.slice(drive.length)) || (from.authority && '/');
  const path = removeDots(own.path.startsWith('/') ? own.path : folder + own.path);
  const root = DRIVE.test(own.path.slice(1)) ? '' : drive;
  return joined({ ...own, scheme: from.scheme, authority: from.authority, path: root + path });
}

function resolvePath(reference: string, base: string): string {
  if (reference === '' || reference.startsWith('#')) return base;
  const [name = '', query = ''] = reference.split(/(\?.*)/s);
  const from = withSlashes(splitQuery(base)[0]);
  if (name === '') return from + query;
  const path = percentDecode(name).replaceAll('\\', '/');
  const start = path.startsWith('/') ? rootOf(from).slice(0, -1) : folderOf(from);
  const whole = normalizePath(path.startsWith('//') ? path : start + path);
  // "./" keeps a file name with a colon from passing for a URL.
  return (isUrl(whole) ? `./${whole}` : whole) + query;
}

/** Resolves a system identifier or an `href` against the location of the file that holds it. */
export function resolveLocation(reference: string, base: string | undefined): string {
  if (isUrl(reference)) {
    const parts = partsOf(reference);
    // A rootless path may be no path at all, as in a URN or a data URL.
    return parts.path.startsWith('/')
      ? joined({ ...parts, path: removeDots(parts.path) })
      : reference;
  }
  if (DRIVE.test(reference)) return normalizePath(percentDecode(reference));
  return base !== undefined && isUrl(base)
    ? resolveUrl(reference, base)
    : resolvePath(reference, base ?? '');
}

/** The same string for two spellings of one location (RFC 3986, 6.2.2). */
export function canonicalLocation(location: string): string {
  if (isUrl(location)) {
    return escapeUri(parseUrl(location)).replace(/%[\da-f]{2}/gi, (escape) => {
      const character = percentDecode(escape);
      return /^[\w.~-]$/.test(character) ? character : escape.toUpperCase();
    });
  }
  const [path, query] = splitQuery(location);
  return normalizePath(path) + query;
}

/** Whether a relative path leads to the same file from both. */
export function shareFolder(a: string, b: string | undefined): boolean {
  return canonicalLocation(resolveLocation('a', a)) === canonicalLocation(resolveLocation('a', b));
}

/** A location as a reference, without a fragment. */
function referenceTo(location: string): [path: string, query: string] {
  const [path, query] = splitQuery(location);
  if (isUrl(location)) return [escapeUri(path), escapeUri(query)];
  return [normalizePath(path).replace(/[%#? ]/g, encodeURIComponent), query];
}

/** The reference that leads from `base` to `target`, as an `xml:base` needs it. It is never empty. */
export function relativeLocation(target: string, base: string | undefined): string {
  const [path, query] = referenceTo(target);
  const to = path.split('/');
  const from = referenceTo(base ?? '')[0]
    .split('/')
    .slice(0, -1);
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  const guarded = (steps: string): string => (/^$|^[^/]*:/.test(steps) ? `./${steps}` : steps);
  const relative = guarded('../'.repeat(from.length - shared) + to.slice(shared).join('/')) + query;
  const wanted = canonicalLocation(isUrl(target) ? path + query : target);
  if (canonicalLocation(resolveLocation(relative, base)) === wanted) return relative;
  if (isUrl(target)) return path + query;
  if (DRIVE.test(path)) return `file:///${path}${query}`;
  // Under a URL, an absolute path would be one on that URL's host.
  const isUnderUrl = path.startsWith('/') && isUrl(base ?? '');
  return (isUnderUrl ? `file:${path.startsWith('//') ? '' : '//'}${path}` : guarded(path)) + query;
}
