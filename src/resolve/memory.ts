import { checkSource, type Resolver, type Source } from '../base/source.js';
import { canonicalLocation } from '../base/url.js';

/**
 * Serves files from an object or a map. A key is a path or URL as references resolve to it, or else
 * a public identifier or the namespace of a schema.
 */
export function memoryResolver(
  files: Readonly<Record<string, Source>> | ReadonlyMap<string, Source>,
): Resolver {
  const entries = Symbol.iterator in files ? [...files] : Object.entries(files);
  const byKey = new Map(
    entries.map(([key, content]) => [key, checkSource(content, `The file "${key}"`)]),
  );
  const byLocation = new Map([...byKey].map(([key, content]) => [canonicalLocation(key), content]));
  return ({ url, publicId, namespace }) =>
    byKey.get(url) ??
    byLocation.get(canonicalLocation(url)) ??
    (publicId === undefined ? undefined : byKey.get(publicId)) ??
    (namespace === undefined ? undefined : byKey.get(namespace));
}
