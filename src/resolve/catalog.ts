// Looks identifiers up in OASIS XML Catalogs 1.1 (section 7).
import { CODES } from '../base/codes.js';
import { diagnosticAt, type Diagnostic } from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import { warnAbout } from '../base/resolver-warnings.js';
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

interface Search {
  readonly request: ResourceRequest;
  /** The catalogs that have been asked, each with its query, so that a loop of them ends. */
  readonly seen: Set<string>;
}

/** A delegation that found nothing ends the search. */
const NOWHERE = Symbol('nowhere');
type Outcome = Mapping | typeof NOWHERE | undefined;

const URN = /^urn:publicid:/i;

/** Section 6.4. */
function unwrap(urn: string): string {
  return percentDecode(
    urn.replace(URN, '').replaceAll('+', ' ').replaceAll(':', '//').replaceAll(';', '::'),
  );
}

/** Section 7.1.1. A system identifier that is a public one in disguise yields to a real one. */
function externalId(systemId: string, publicId?: string): Query {
  const isWrapped = URN.test(systemId);
  const id = publicId ?? (isWrapped ? systemId : undefined);
  return {
    publicId: id === undefined ? id : normalizePublicId(URN.test(id) ? unwrap(id) : id),
    systemId: systemId === '' || isWrapped ? undefined : normalizeUri(systemId),
  };
}

/** Section 8. */
function skipped(catalog: string, { message, diagnostics, line, column }: XmlError): Diagnostic {
  const reason = diagnostics.find(({ severity }) => severity === 'fatal')?.message ?? message;
  const warning = `The catalog "${catalog}" was skipped: ${reason}`;
  return diagnosticAt({ url: catalog, line, column }, 'warning', CODES.notRead, warning);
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
  readonly #faults = new Map<string, Diagnostic>();

  /** `read` gives the entries of a catalog, and is asked once for each. An XmlError skips that one. */
  constructor(
    private readonly locations: readonly string[],
    private readonly read: (location: string) => readonly Entry[],
  ) {}

  /** Tries the external identifier, and then the location as a URI. */
  byLocation(request: ResourceRequest): Mapping | undefined {
    const id = externalId(request.url, request.publicId);
    return this.#first(request, [id, { uri: id.systemId }]);
  }

  /**
   * People list a namespace as any kind of identifier. It is the last resort, for a location that
   * leads to no file: a namespace often starts like the addresses that a catalog rewrites.
   */
  byNamespace(request: ResourceRequest): Mapping | undefined {
    const { namespace } = request;
    if (!namespace) return undefined;
    const { systemId, publicId = namespace } = externalId(namespace);
    return this.#first(request, [{ uri: systemId }, { systemId }, { publicId }]);
  }

  #first(request: ResourceRequest, queries: readonly Query[]): Mapping | undefined {
    for (const query of queries) {
      if (Object.values(query).every((value) => value === undefined)) continue;
      const search = { request, seen: new Set<string>() };
      const outcome = this.#search(this.locations, query, search);
      if (outcome && outcome !== NOWHERE) return outcome;
    }
    return undefined;
  }

  #entriesOf(location: string, request: ResourceRequest): readonly Entry[] {
    let entries = this.#files.get(location);
    try {
      entries ??= this.read(location);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      this.#faults.set(location, skipped(location, error));
    }
    this.#files.set(location, (entries ??= []));
    const fault = this.#faults.get(location);
    if (fault) warnAbout(request, [fault]);
    return entries;
  }

  #search(locations: readonly string[], query: Query, search: Search): Outcome {
    for (const location of locations) {
      const visit = JSON.stringify([location, query]);
      if (search.seen.has(visit)) continue;
      search.seen.add(visit);
      const entries = this.#entriesOf(location, search.request);
      const next = entries.filter(({ type }) => type === 'nextCatalog').map(({ target }) => target);
      const outcome =
        this.#byIdentifier(entries, 'system', query.systemId, search) ??
        this.#byIdentifier(entries, 'uri', query.uri, search) ??
        this.#byPublicId(entries, query, search) ??
        this.#search(next, query, search);
      if (outcome) return outcome;
    }
    return undefined;
  }

  #delegate(delegates: readonly Entry[], query: Query, search: Search): Outcome {
    if (delegates.length === 0) return undefined;
    return (
      this.#search(
        delegates.map(({ target }) => target),
        query,
        search,
      ) ?? NOWHERE
    );
  }

  #byIdentifier(
    entries: readonly Entry[],
    type: 'system' | 'uri',
    id: string | undefined,
    search: Search,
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
    return this.#delegate(delegates, type === 'uri' ? { uri: id } : { systemId: id }, search);
  }

  #byPublicId(entries: readonly Entry[], { publicId, systemId }: Query, search: Search): Outcome {
    if (publicId === undefined) return undefined;
    const usable = entries.filter(({ prefersPublic }) => prefersPublic || systemId === undefined);
    const exact = usable.find(({ type, key }) => type === 'public' && key === publicId);
    if (exact) return to(exact);
    return this.#delegate(
      longestFirst(usable, 'delegatePublic', (key) => publicId.startsWith(key)),
      { publicId },
      search,
    );
  }
}
