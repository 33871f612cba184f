import { parse, resolve } from 'node:path';
import type { Resolver } from '../../base/source.js';
import { fileResolver } from '../../node/file-resolver.js';
import { localPath } from '../../node/paths.js';

/**
 * Reads any local file, as the bindings do, and asks the system's catalogs for what is not there.
 * Whether anything is read at all is up to the options of the parse.
 */
export const readAnyFile: Resolver = (request) => {
  const roots = [parse(resolve(localPath(request.url) ?? '.')).root];
  const found = fileResolver({ roots, systemCatalogs: false })(request);
  // Warnings of faulty catalogs stay with the copy, as the bindings give none.
  return found ?? fileResolver({ roots })({ ...request });
};
