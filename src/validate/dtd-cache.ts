import { XmlError, XmlSchemaError } from '../base/errors.js';
import { Recent } from '../base/recent.js';
import type { ReadOptions, ResourceRequest } from '../base/source.js';
import { parseDtd, residentDtd } from '../engine/dtd.js';
import type { Heap } from '../engine/heap.js';
import { Job, requestKey } from '../engine/job.js';
import { decodeInput } from '../engine/parser.js';
import type { Resident } from '../engine/resident.js';

/** Documents that each name another DTD must not fill the memory. */
const MOST_DTDS = 16;

type Settings = Pick<ReadOptions, 'resolver' | 'limits'>;

/** Reads a DTD, and throws unless there is nothing at all to say about it. */
function cleanReader(request: ResourceRequest, settings: Settings): (heap: Heap) => number {
  return (heap) => {
    const job = new Job(settings, true);
    const fetched = job.fetch(request);
    if (fetched.status !== 'found') throw new XmlSchemaError(fetched.reason);
    const document = parseDtd(heap, job, decodeInput(job, fetched.content, fetched.url));
    if (job.findings.all.length === 0) return document;
    heap.c.document_free(document);
    throw new XmlSchemaError('The DTD has warnings');
  };
}

/**
 * Compiles each external DTD once for the many documents that name it. A DTD with any diagnostic is
 * left to each document to read, so that each report holds that diagnostic.
 *
 * It serves only validations that build no tree and judge by the document's own DTD or by none: the
 * parser does not apply a compiled DTD's default attributes.
 */
export class DtdCache {
  /** One that is not clean stays here, disposed. */
  readonly #dtds = new Recent<string, Resident>(MOST_DTDS, (dtd) => dtd.dispose());
  readonly #settings: Settings;

  /** `settings` must be those of every job that it serves. */
  constructor({ resolver, limits }: Settings) {
    this.#settings = { resolver, limits };
  }

  /** Runs `work`, which validates one whole document into `job`. */
  serve<T>(job: Job, work: () => T): T {
    let release = (): void => undefined;
    job.cachedDtd = (heap, request) => {
      const key = requestKey(request);
      const dtd =
        this.#dtds.get(key) ??
        this.#dtds.add(key, residentDtd(cleanReader(request, this.#settings)));
      if (dtd.isDisposed) return 0;
      try {
        const grammar = dtd.acquire(heap);
        release = () => dtd.release(heap);
        return grammar;
      } catch (error) {
        if (!(error instanceof XmlError) || heap.failure) throw error;
        dtd.dispose();
        return 0;
      }
    };
    try {
      return work();
    } finally {
      job.cachedDtd = undefined;
      release();
    }
  }

  dispose(): void {
    this.#dtds.clear();
  }
}
