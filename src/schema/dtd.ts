import {
  checkSource,
  type AsyncOptions,
  type AsyncSource,
  type ReadOptions,
  type Source,
} from '../base/source.js';
import { givenDtd, parseDtd, residentDtd } from '../engine/dtd.js';
import type { Heap } from '../engine/heap.js';
import { acquireHeap } from '../engine/heap-pool.js';
import { Job } from '../engine/job.js';
import { decodeInput } from '../engine/parser.js';
import type { Resident } from '../engine/resident.js';
import { recording, snapshot } from '../resolve/recording.js';
import { callAsync } from '../resolve/whole.js';
import { Schema } from './schema.js';

/** Made out here, so that the closure holds the DTD's files and nothing else. */
function reader(source: Source, options: ReadOptions): (heap: Heap) => number {
  return (heap) => {
    const job = new Job(options, true);
    return parseDtd(heap, job, decodeInput(job, source, job.url, options.encoding));
  };
}

/**
 * A DTD apart from any document. As a `schema` it stands in for the document's external subset, and
 * it alone declares elements and attributes: a document cannot loosen it with an internal subset.
 */
export class Dtd extends Schema {
  readonly type = 'dtd';
  /** @internal Parses the DTD again, into an empty document that the caller owns. */
  readonly read: (heap: Heap) => number;
  /** @internal */
  readonly resident: Resident;
  /** The path or URL that it was compiled from. */
  readonly url: string | undefined;

  private constructor(read: (heap: Heap) => number, url: string | undefined) {
    const resident = residentDtd(read);
    super(givenDtd(resident), () => resident.dispose());
    this.resident = resident;
    this.read = read;
    this.url = url;
  }

  /** @throws XmlSchemaError if the DTD is faulty, or one of its modules cannot be read. */
  static compile(source: Source, options: ReadOptions = {}): Dtd {
    const files = recording(options.resolver);
    const url = options.url?.toString();
    const kept = {
      url,
      encoding: options.encoding,
      limits: { ...options.limits },
      resolver: files.resolver,
    };
    const dtd = new Dtd(reader(snapshot(checkSource(source, 'The DTD')), kept), url);
    dtd.resident.use(acquireHeap(), () => {
      files.seal();
    });
    return dtd;
  }

  static compileAsync(source: AsyncSource, options: AsyncOptions<ReadOptions> = {}): Promise<Dtd> {
    return callAsync<ReadOptions, Dtd>(
      source,
      options,
      (whole, given) => Dtd.compile(whole, given),
      (dtd) => {
        dtd.dispose();
      },
    );
  }
}
