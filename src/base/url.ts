// A location is a URL, or else a path in POSIX or Windows form. A path holds no percent-escapes.

/** A single letter is a drive, not a scheme. */
export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(location);
}

const DRIVE = /^[a-z]:[\\/]/i;

function isWindowsPath(path: string): boolean {
  return (
    DRIVE.test(path) || path.startsWith('\\\\') || (path.includes('\\') && !path.includes('/'))
  );
}

function withSlashes(path: string): string {
  return isWindowsPath(path) ? path.replaceAll('\\', '/') : path;
}

/** `C:/`, `//server/share/`, `/`, or nothing for a relative path. */
function rootOf(path: string): string {
  return /^(?:[a-z]:\/|\/\/[^/]+\/[^/]+\/|\/)/i.exec(path)?.[0] ?? '';
}

/** Removes `.` and `..`, and gives a Windows path forward slashes. */
export function normalizePath(given: string): string {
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

function parseUrl(reference: string, base?: string): string | undefined {
  try {
    return new URL(reference, base).href;
  } catch {
    return undefined;
  }
}

/** Resolves a system identifier or an `href` against the location of the file that holds it. */
export function resolveLocation(reference: string, base: string | undefined): string {
  if (isUrl(reference)) return reference;
  if (DRIVE.test(reference)) return normalizePath(percentDecode(reference));
  if (base !== undefined && isUrl(base)) return parseUrl(reference, base) ?? reference;
  if (reference === '') return base ?? '';
  const path = percentDecode(reference).replaceAll('\\', '/');
  const from = withSlashes(base ?? '');
  if (path.startsWith('//')) return normalizePath(path);
  if (path.startsWith('/')) return normalizePath(rootOf(from).slice(0, -1) + path);
  const folder = from.slice(0, from.lastIndexOf('/') + 1);
  // "./" keeps a file name with a colon from passing for a URL.
  const joined = normalizePath(folder + path);
  return isUrl(joined) ? `./${joined}` : joined;
}

/** The same string for two spellings of one location. */
export function canonicalLocation(location: string): string {
  return isUrl(location) ? (parseUrl(location) ?? location) : normalizePath(location);
}

/** The reference that leads from `base` to `target`, as an `xml:base` needs it. */
export function relativeLocation(target: string, base: string | undefined): string {
  const escape = (path: string): string =>
    isUrl(target) ? path : path.replace(/[%#? ]/g, encodeURIComponent);
  const to = canonicalLocation(target).split('/');
  const from = canonicalLocation(base ?? '')
    .split('/')
    .slice(0, -1);
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  const relative = escape('../'.repeat(from.length - shared) + to.slice(shared).join('/'));
  const leadsThere =
    canonicalLocation(resolveLocation(relative, base)) === canonicalLocation(target);
  return leadsThere ? relative : escape(canonicalLocation(target));
}
