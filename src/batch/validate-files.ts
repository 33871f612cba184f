import { availableParallelism } from 'node:os';
import { resolveLimits, type Limits } from '../base/limits.js';
import { checkSource, type Source } from '../base/source.js';
import { fileInput, type Input } from './input.js';
import type { FileReport, Settings } from './judge.js';
import { runBatch, threadsFor, type BatchProgress } from './run.js';
import { pathOf, type FileLocation } from '../node/paths.js';

/** A file, or a document in memory with the path or URL that its references start from. */
export type BatchInput = FileLocation | { url: string | URL; content: Source };

/** A function or a compiled schema cannot cross to another thread, so these options name files. */
export interface BatchOptions {
  /**
   * The path of a DTD, XSD, RELAX NG or Schematron schema, or of several. The XSDs form one set, and
   * each other schema applies besides. Default: the grammars that each document names.
   */
  schema?: FileLocation | readonly FileLocation[] | undefined;
  /** The phase of each Schematron schema. */
  phase?: string | undefined;
  /** The folders whose files documents may read. Default: none. */
  roots?: readonly FileLocation[] | undefined;
  /** OASIS XML catalogs, searched before the system's. */
  catalogs?: readonly FileLocation[] | undefined;
  /** Whether the system's catalogs are searched. Default: only if `schema`, `roots` or `catalogs` is given. */
  systemCatalogs?: boolean | undefined;
  /** Validates each document as it is after XInclude. */
  xinclude?: boolean | undefined;
  /** `false` leaves the external DTD unread, for documents that a schema judges. */
  externalDtd?: boolean | undefined;
  /** Decodes bytes as this, whatever they declare. */
  encoding?: string | undefined;
  limits?: Partial<Limits> | undefined;
  /** The most worker threads to use, up to one a core. With 0, the calling thread does the work. */
  workers?: number | undefined;
  /** Hears of each report as soon as those before it are done. */
  onReport?: ((report: FileReport) => void | Promise<void>) | undefined;
  /** Called about ten times a second, and at the end. */
  onProgress?: ((progress: BatchProgress) => void) | undefined;
  signal?: AbortSignal | undefined;
}

function inputOf(given: BatchInput): Input {
  if (typeof given === 'string' || !('content' in Object(given)))
    return fileInput(pathOf(given as FileLocation));
  const { url, content } = given as Exclude<BatchInput, FileLocation>;
  if (typeof url !== 'string' && !(url instanceof URL))
    throw new TypeError('An input with content needs a url, which names it in its report');
  return {
    file: String(url),
    content: checkSource(content, "An input's content"),
    size: content.length,
  };
}

function settingsOf(options: BatchOptions): Settings {
  const {
    schema = [],
    roots,
    catalogs,
    systemCatalogs = Boolean(options.schema ?? roots ?? catalogs),
  } = options;
  const schemas = [schema].flat();
  if ('resolver' in options)
    throw new TypeError(
      'A resolver cannot cross to another thread: use the options roots and catalogs',
    );
  if (schemas.some((each) => typeof each !== 'string' && !(each instanceof URL)))
    throw new TypeError('The option schema must be a path, since each thread compiles its own');
  resolveLimits(options.limits);
  return {
    schemas: schemas.map(pathOf),
    phase: options.phase,
    files: {
      roots: roots?.map(pathOf) ?? [],
      catalogs: catalogs?.map(pathOf) ?? [],
      systemCatalogs,
    },
    wellFormedOnly: false,
    xinclude: options.xinclude,
    externalDtd: options.externalDtd,
    encoding: options.encoding,
    limits: options.limits,
  };
}

/**
 * Validates many documents in worker threads, off the caller's event loop. The reports are in the
 * order of the inputs. A document that is bad or unreadable stops no other, and never throws.
 *
 * @throws XmlSchemaError if `options.schema` does not compile.
 */
export async function validateFiles(
  inputs: Iterable<BatchInput>,
  options: BatchOptions = {},
): Promise<FileReport[]> {
  if (typeof inputs === 'string' || !(Symbol.iterator in Object(inputs)))
    throw new TypeError('The inputs must be a list, even of one');
  const { workers: most = availableParallelism(), onReport, onProgress, signal } = options;
  if (!Number.isInteger(most) || most < 0)
    throw new TypeError('The option workers must be a whole number, from 0');
  const settings = settingsOf(options);
  const list = Array.from(inputs, inputOf);
  const reports: FileReport[] = [];
  await runBatch(list, settings, {
    workers: most === 0 ? 0 : threadsFor(list, most),
    worksHere: most === 0,
    onReport: (report) => {
      reports.push(report);
      return onReport?.(report);
    },
    onProgress,
    signal,
  });
  return reports;
}
