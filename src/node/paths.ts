import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isUrl } from '../base/url.js';

/** A path, a `file:` URL as a string, or a `URL`. */
export type FileLocation = string | URL;

/** The path of a local file, or `undefined` for a location that is not one. */
export function localPath(location: FileLocation): string | undefined {
  const text = String(location);
  if (!isUrl(text)) return text;
  if (!/^file:/i.test(text)) return undefined;
  try {
    return fileURLToPath(text);
  } catch {
    return undefined;
  }
}

/** The path of a file that the caller names, where even a name with a colon is a name. */
export function pathOf(location: FileLocation): string {
  if (typeof location !== 'string' && !(location instanceof URL))
    throw new TypeError('A path must be a string or a URL');
  return location instanceof URL || /^file:/i.test(location) ? fileURLToPath(location) : location;
}

/** The location against which the references in that file resolve. */
export function baseOf(location: FileLocation): string {
  const text = String(location);
  if (/^file:/i.test(text)) return text;
  // In a relative location, a backslash would separate folders.
  if (sep === '/' && text.includes('\\')) return resolve(text);
  return isUrl(text) ? `./${text}` : text;
}

/** Whether `path` is `folder` or lies under it, by their names alone. */
export function contains(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}
