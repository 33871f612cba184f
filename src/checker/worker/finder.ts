// Finds what a document names among the user's files. A browser tells the page no more of their
// paths than lies within a dropped folder, so a file may have to be known by its name.
import { XmlResourceError } from '../../base/errors.js';
import type { Resolver, ResourceRequest, Source } from '../../base/source.js';
import { canonicalLocation, isUrl, percentDecode } from '../../base/url.js';
import { readCatalog, type Entry } from '../../resolve/catalog-file.js';
import { Catalogs, type Mapping } from '../../resolve/catalog.js';
import { baseName, isCatalogFile } from '../files.js';
import type { Files } from '../protocol.js';

export type ReadBlob = (blob: Blob) => Uint8Array;

function sharedEnd(a: string, b: string): number {
  const [left, right] = [a.split('/').reverse(), b.split('/').reverse()];
  const differs = left.findIndex((segment, i) => segment !== right[i]);
  return differs < 0 ? left.length : differs;
}

function topFolder(path: string): string | undefined {
  return path.includes('/') ? path.slice(0, path.indexOf('/')) : undefined;
}

export class Finder {
  readonly missing = new Set<string>();
  /** The files that were taken for another location, and that location. */
  readonly standIns = new Map<string, string>();
  /** The files that have been read. */
  readonly #used = new Set<string>();
  readonly #catalogs: Catalogs;

  constructor(
    private readonly files: Files,
    private readonly document: string,
    private readonly readBlob: ReadBlob,
    /** The schema for a namespace that is imported. */
    private readonly byNamespace: (namespace: string) => string | undefined,
  ) {
    this.#catalogs = new Catalogs([...files.keys()].filter(isCatalogFile), (path) =>
      this.#entriesOf(path),
    );
  }

  readonly resolver: Resolver = (request) => {
    const path = this.find(request);
    return path === undefined ? undefined : { url: path, content: this.read(path) };
  };

  /** The path of the file that answers a request. */
  find(request: ResourceRequest): string | undefined {
    const { url, namespace } = request;
    const mapped = (mapping?: Mapping): string | undefined =>
      mapping && this.#exactly(mapping.location);
    const path =
      this.#exactly(url) ??
      mapped(this.#catalogs.byLocation(request)) ??
      // A namesake may be the very file that a path names, but only stands in for one on the web.
      (isUrl(url) ? undefined : this.#byName(request)) ??
      mapped(this.#catalogs.byNamespace(request)) ??
      this.#byName(request) ??
      (namespace === undefined ? undefined : this.byNamespace(namespace));
    const location = url || namespace;
    if (!location) return path;
    if (path === undefined) this.missing.add(location);
    else if (path !== location) this.standIns.set(path, location);
    return path;
  }

  read(path: string): Source {
    this.#used.add(path);
    const content = this.files.get(path)?.content ?? '';
    try {
      return typeof content === 'string' ? content : this.readBlob(content);
    } catch (cause) {
      throw new XmlResourceError(`"${path}" has changed on disk, so open it again`, { cause });
    }
  }

  /** One for the same files, which has found nothing yet. */
  fork(): Finder {
    return new Finder(this.files, this.document, this.readBlob, this.byNamespace);
  }

  /** Takes on what a fork has noted for the user. */
  absorb({ missing, standIns }: Finder): void {
    for (const location of missing) this.missing.add(location);
    for (const [path, location] of standIns) this.standIns.set(path, location);
  }

  /** Whether the same requests would get the answers that an earlier finder gave. */
  wouldRepeat(earlier: Finder): boolean {
    return (
      earlier.files.size === this.files.size &&
      [...earlier.files.keys()].every((path) => this.files.has(path)) &&
      [...earlier.#used].every(
        (path) => earlier.files.get(path)?.version === this.files.get(path)?.version,
      )
    );
  }

  #exactly(location: string): string | undefined {
    return [location, canonicalLocation(location)].find((path) => this.files.has(path));
  }

  /**
   * The one file whose path ends most like the location. Within a folder, paths are known, so there
   * a namesake is no substitute.
   */
  #byName({ url: location, kind }: ResourceRequest): string | undefined {
    const isContent = kind === 'xinclude' || kind === 'entity';
    const wanted = isUrl(location) ? percentDecode(location.replace(/[?#].*/, '')) : location;
    const [name, folder] = [baseName(wanted), topFolder(wanted)];
    const [best, second] = [...this.files.keys()]
      .filter((path) => baseName(path) === name && path !== this.document)
      .filter((path) => folder === undefined || topFolder(path) !== folder)
      // One included file does not serve as both a/intro.xml and b/intro.xml.
      .filter((path) => !isContent || !this.#used.has(path) || this.standIns.get(path) === location)
      .map((path) => ({ path, score: sharedEnd(path, wanted) }))
      .sort((a, b) => b.score - a.score);
    return best?.score === second?.score ? undefined : best?.path;
  }

  /** A file that is only named like a catalog has no entries. */
  #entriesOf(path: string): Entry[] {
    if (!this.files.has(path)) throw new XmlResourceError('it is not among the open files');
    if (path === this.document) return [];
    try {
      return readCatalog(this.read(path), path);
    } catch (error) {
      if (error instanceof XmlResourceError && isCatalogFile(path)) return [];
      throw error;
    }
  }
}
