import { closeSync, constants, fstatSync, openSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { XmlResourceError } from '../base/errors.js';
import type { Resolver } from '../base/source.js';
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
  return isOnePath ? [listed] : listed.split(/\s+/).filter(Boolean);
}

/** The specification has a catalog that is missing ignored, unless it is one that the caller named. */
function catalogEntries(location: string, isRequired: boolean): Entry[] {
  const path = localPath(location);
  const real = path === undefined ? undefined : realPath(path);
  if (real === undefined && isRequired)
    throw new XmlResourceError(`The catalog "${location}" does not exist`);
  try {
    return real === undefined ? [] : readCatalog(readRegularFile(real), location);
  } catch (error) {
    if (isRequired) throw error;
    throw new XmlResourceError(`the catalog "${location}" is faulty: ${(error as Error).message}`, {
      cause: error,
    });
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
      .map((path) => [path, catalogEntries(path, true)]),
  );
  const catalogs = new Catalogs(
    [...given.keys(), ...(options.systemCatalogs === false ? [] : systemCatalogs())],
    (location) => given.get(location) ?? catalogEntries(location, false),
  );
  /** The folders of the grammars that catalogs have led to. Their modules lie there, unlisted. */
  const grammars = new Folders();

  const isVouchedFor = ({ vouchedFor }: Mapping, path: string): boolean => {
    const prefix = localPath(vouchedFor) ?? vouchedFor;
    return /[\\/]$/.test(prefix)
      ? contains(resolve(prefix), path)
      : path.startsWith(resolve(prefix));
  };

  const read: Resolver = (request) => {
    const mapping = catalogs.find(request);
    const location = mapping?.location ?? request.url;
    const local = localPath(location);
    if (local === undefined || local === '') return undefined;
    const path = resolve(local);
    const isGrammar = request.kind === 'dtd' || request.kind === 'schema';
    // The links in a catalog's files are the system's own, and lead anywhere.
    const isTrusted = mapping
      ? isVouchedFor(mapping, path)
      : isGrammar && grammars.contain(path) && !roots.contain(path);
    const refusal = 'it is outside the folders that the option roots of fileResolver allows';
    // Checked before the file system is asked, so that a document cannot probe what exists elsewhere.
    if (!isTrusted && !roots.contain(path)) throw new XmlResourceError(refusal);
    const real = realPath(path);
    if (real === undefined) return undefined;
    if (!isTrusted && !roots.contain(real)) throw new XmlResourceError(refusal);
    if (mapping && isTrusted && isGrammar) grammars.add(dirname(path));
    // One file has one URL, whatever query or escapes led to it, so limits count it once.
    const url = isUrl(location) ? pathToFileURL(path).href : location;
    return { url, content: readRegularFile(real) };
  };

  return (request) => {
    try {
      return read(request);
    } catch (error) {
      if (error instanceof XmlResourceError || !(error instanceof Error)) throw error;
      throw new XmlResourceError(error.message, { cause: error });
    }
  };
}
