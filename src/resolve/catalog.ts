// Looks identifiers up in OASIS XML Catalogs 1.1 (section 7).
import type { ResourceRequest } from '../base/source.js';
import { isUrl, percentDecode } from '../base/url.js';
import { normalizePublicId, normalizeUri, type Entry } from './catalog-file.js';

/** Where a catalog sends a request. */
export interface Mapping {
  readonly location: string;
  /** What the catalog itself wrote. With a rewrite, the rest of `location` comes from the document. */
  readonly vouchedFor: string;
}

interface Query {
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
  readonly uri?: string | undefined;
}

/** A delegation that found nothing ends the search. */
const NOWHERE = Symbol('nowhere');
type Outcome = Mapping | typeof NOWHERE | undefined;

const URN = 'urn:publicid:';

/** Section 6.4. */
function unwrap(urn: string): string {
  return percentDecode(
    urn.slice(URN.length).replaceAll('+', ' ').replaceAll(':', '//').replaceAll(';', '::'),
  );
}

const to = ({ target }: Entry): Mapping => ({ location: target, vouchedFor: target });

function longestFirst(
  entries: readonly Entry[],
  type: string,
  matches: (key: string) => boolean,
): Entry[] {
  return entries
    .filter((entry) => entry.type === type && matches(entry.key))
    .sort((a, b) => b.key.length - a.key.length);
}

export class Catalogs {
  readonly #files = new Map<string, readonly Entry[]>();

  /** `read` gives the entries of a catalog, and is asked once for each. */
  constructor(
    private readonly locations: readonly string[],
    private readonly read: (location: string) => readonly Entry[],
  ) {}

  /** Tries the external identifier, then the location as a URI, then the namespace, which people list either way. */
  find({ url, publicId, namespace }: ResourceRequest): Mapping | undefined {
    const wrapped = [publicId, url].find((id) => id?.startsWith(URN));
    const id =
      wrapped !== undefined && (wrapped === publicId || publicId === undefined)
        ? unwrap(wrapped)
        : publicId;
    const location = url === '' || url.startsWith(URN) ? undefined : normalizeUri(url);
    const name = namespace === undefined ? undefined : normalizeUri(namespace);
    const queries: Query[] = [
      { publicId: id === undefined ? undefined : normalizePublicId(id), systemId: location },
      { uri: location },
      { uri: name },
      { systemId: name },
      { publicId: namespace },
    ];
    for (const query of queries.filter((each) =>
      Object.values(each).some((value) => value !== undefined),
    )) {
      const outcome = this.#search(this.locations, query, new Set());
      if (outcome && outcome !== NOWHERE) return outcome;
    }
    return undefined;
  }

  #search(locations: readonly string[], query: Query, seen: Set<string>): Outcome {
    for (const location of locations) {
      const visit = JSON.stringify([location, query]);
      if (seen.has(visit)) continue;
      seen.add(visit);
      const entries = this.#files.get(location) ?? this.read(location);
      this.#files.set(location, entries);
      const next = entries.filter(({ type }) => type === 'nextCatalog').map(({ target }) => target);
      const outcome =
        this.#byLocation(entries, 'system', query.systemId, seen) ??
        this.#byLocation(entries, 'uri', query.uri, seen) ??
        this.#byPublicId(entries, query, seen) ??
        this.#search(next, query, seen);
      if (outcome) return outcome;
    }
    return undefined;
  }

  #delegate(delegates: readonly Entry[], query: Query, seen: Set<string>): Outcome {
    if (delegates.length === 0) return undefined;
    return (
      this.#search(
        delegates.map(({ target }) => target),
        query,
        seen,
      ) ?? NOWHERE
    );
  }

  #byLocation(
    entries: readonly Entry[],
    type: 'system' | 'uri',
    id: string | undefined,
    seen: Set<string>,
  ): Outcome {
    if (id === undefined) return undefined;
    const family = type === 'uri' ? 'URI' : 'System';
    const exact = entries.find((entry) => entry.type === type && entry.key === id);
    if (exact) return to(exact);
    const [rewrite] = longestFirst(entries, `rewrite${family}`, (key) => id.startsWith(key));
    if (rewrite) {
      const rest = id.slice(rewrite.key.length);
      return {
        location: rewrite.target + (isUrl(rewrite.target) ? rest : percentDecode(rest)),
        vouchedFor: rewrite.target,
      };
    }
    const [suffix] = longestFirst(entries, `${type}Suffix`, (key) => id.endsWith(key));
    if (suffix) return to(suffix);
    const delegates = longestFirst(entries, `delegate${family}`, (key) => id.startsWith(key));
    return this.#delegate(delegates, type === 'uri' ? { uri: id } : { systemId: id }, seen);
  }

  #byPublicId(
    entries: readonly Entry[],
    { publicId, systemId }: Query,
    seen: Set<string>,
  ): Outcome {
    if (publicId === undefined) return undefined;
    const usable = entries.filter(({ prefersPublic }) => prefersPublic || systemId === undefined);
    const exact = usable.find(({ type, key }) => type === 'public' && key === publicId);
    if (exact) return to(exact);
    return this.#delegate(
      longestFirst(usable, 'delegatePublic', (key) => publicId.startsWith(key)),
      { publicId },
      seen,
    );
  }
}
