import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  realpathSync,
} from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isAnyError, XmlError, XmlResourceError } from '../base/errors.js';
import { remedies } from '../base/remedies.js';
import type { Resolver, Resource, ResourceRequest } from '../base/source.js';
import { isUrl } from '../base/url.js';
import { readCatalog, type Entry } from '../resolve/catalog-file.js';
import { Catalogs, type Mapping } from '../resolve/catalog.js';
import { contains, localPath, pathOf, type FileLocation } from './paths.js';

export interface FileResolverOptions {
  /**
   * The folders whose files documents may read. Default: the working folder. A file that a catalog
   * names may be read too, and so may the other files of the DTD or schema in its folder.
   */
  roots?: readonly FileLocation[] | undefined;
  /** OASIS XML catalogs, searched before the system's. */
  catalogs?: readonly FileLocation[] | undefined;
  /** `false` leaves out the catalogs of `XML_CATALOG_FILES`, or else `/etc/xml/catalog`. */
  systemCatalogs?: boolean | undefined;
}

function isAbsent(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** The path without symbolic links, or `undefined` if there is no such file. */
function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw error;
  }
}

/** Opening does not wait for a pipe, nor follow a link that was put in the file's place since the check. */
function readRegularFile(path: string): Uint8Array {
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
  try {
    if (!fstatSync(file).isFile()) throw new XmlResourceError('it is not a regular file');
    return readFileSync(file);
  } finally {
    closeSync(file);
  }
}

/** As in libxml2, the variable's entries are separated by spaces, and an empty one means none. */
function systemCatalogs(): string[] {
  const listed = process.env.XML_CATALOG_FILES ?? '/etc/xml/catalog';
  const isOnePath =
    listed.includes(' ') && !listed.includes(delimiter) && realPath(listed) !== undefined;
  // Many systems list one that no package has made yet, which is no fault.
  const exists = (location: string): boolean => existsSync(localPath(location) ?? '');
  return (isOnePath ? [listed] : listed.split(/\s+/)).filter(exists);
}

/** One that the caller names must load. */
function givenCatalog(path: string): Entry[] {
  const real = realPath(path);
  if (real === undefined) throw new XmlResourceError(`The catalog "${path}" does not exist`);
  return readCatalog(readRegularFile(real), path);
}

function asXmlError(error: unknown): XmlError {
  if (error instanceof XmlError) return error;
  if (isAnyError(error)) return new XmlResourceError(error.message, { cause: error });
  throw error;
}

function otherCatalog(location: string): Entry[] {
  try {
    const path = localPath(location);
    if (path === undefined) throw new XmlResourceError('it is not a local file');
    const real = realPath(path);
    if (real === undefined) throw new XmlResourceError('it does not exist');
    return readCatalog(readRegularFile(real), location);
  } catch (error) {
    throw asXmlError(error);
  }
}

class Outside extends XmlResourceError {
  constructor() {
    super(`it is outside the folders that ${remedies().roots} allows`);
  }
}

/** A set of folders, each under its own name and under its real one. */
class Folders {
  readonly #paths = new Set<string>();

  add(path: string): void {
    this.#paths.add(resolve(path)).add(realPath(path) ?? resolve(path));
  }

  contain(path: string): boolean {
    return [...this.#paths].some((folder) => contains(folder, path));
  }
}

/** Reads local files, within `roots` and through catalogs. It never uses the network. */
export function fileResolver(options: FileResolverOptions = {}): Resolver {
  const roots = new Folders();
  for (const root of options.roots ?? ['.']) roots.add(pathOf(root));
  const given = new Map(
    (options.catalogs ?? [])
      .map((location) => resolve(pathOf(location)))
      .map((path) => [path, givenCatalog(path)]),
  );
  const catalogs = new Catalogs(
    [...given.keys(), ...(options.systemCatalogs === false ? [] : systemCatalogs())],
    (location) => given.get(location) ?? otherCatalog(location),
  );
  /** The folders of the grammars that catalogs have led to. Their modules lie there, unlisted. */
  const grammars = new Folders();

  const isVouchedFor = ({ vouchedFor }: Mapping, path: string): boolean => {
    const prefix = localPath(vouchedFor) ?? vouchedFor;
    return /[\\/]$/.test(prefix)
      ? contains(resolve(prefix), path)
      : path.startsWith(resolve(prefix));
  };

  /** The file that a catalog has sent the request to, or else the one that it names. */
  const read = (request: ResourceRequest, mapping?: Mapping): Resource | undefined => {
    const location = mapping?.location ?? request.url;
    const local = localPath(location);
    if (local === undefined || local === '') return undefined;
    const path = resolve(local);
    const isGrammar = request.kind === 'dtd' || request.kind === 'schema';
    // The links in a catalog's files are the system's own, and lead anywhere.
    const isTrusted = mapping
      ? isVouchedFor(mapping, path)
      : isGrammar && grammars.contain(path) && !roots.contain(path);
    // Checked before the file system is asked, so that a document cannot probe what exists elsewhere.
    if (!isTrusted && !roots.contain(path)) throw new Outside();
    const real = realPath(path);
    if (real === undefined) return undefined;
    if (!isTrusted && !roots.contain(real)) throw new Outside();
    if (mapping && isTrusted && isGrammar) grammars.add(dirname(path));
    // One file has one URL, whatever query or escapes led to it, so limits count it once.
    const url = isUrl(location) ? pathToFileURL(path).href : location;
    return { url, content: readRegularFile(real) };
  };

  /** Where to look, in order. `undefined` is the location itself. */
  function* places(request: ResourceRequest): Generator<Mapping | undefined> {
    const located = catalogs.byLocation(request);
    if (located) yield located;
    yield undefined;
    const named = catalogs.byNamespace(request);
    if (named) yield named;
  }

  return (request) => {
    let failure: XmlError | undefined;
    for (const mapping of places(request)) {
      try {
        const found = read(request, mapping);
        if (found !== undefined) return found;
      } catch (error) {
        // A location outside the roots is as good as absent, but a file that is there must be read.
        if (!(error instanceof Outside)) throw asXmlError(error);
        failure ??= error;
      }
    }
    if (failure) throw failure;
    return undefined;
  };
}
