import type { Source } from '../base/source.js';
import { decode, statedEncoding, type Detection } from '../encoding/decoder.js';
import { DocumentOwner } from './document-owner.js';
import { CODES } from '../base/codes.js';
import * as C from './generated/layout.js';
import type { Heap } from './heap.js';
import type { Job } from './job.js';

/** How the parser treats a DTD. */
export interface ParserSettings {
  externalDtd?: boolean | undefined;
  defaultAttributes?: boolean | undefined;
  keepEntityReferences?: boolean | undefined;
  /** Leaves out the validity rules that only the parser can check, for a document that no DTD will judge. */
  skipDtdChecks?: boolean | undefined;
  /** Builds the tree exactly as libxml2 does under these XML_PARSE_ options, ignoring the above. */
  libxml2Options?: number | undefined;
}

const clamp = (value: number, most: number): number => Math.min(value, most);

/** A new Parser (native/parse/parser.h) that borrows `sink`, and the Grammar `replacement` or 0. */
export function newParser(
  heap: Heap,
  job: Job,
  settings: ParserSettings,
  sink: number,
  replacement = 0,
): number {
  const flags =
    (settings.externalDtd === false ? 0 : C.PARSE_EXTERNAL_DTD) |
    (settings.skipDtdChecks ? 0 : C.PARSE_CHECK_DTD) |
    (settings.defaultAttributes === false ? 0 : C.PARSE_DEFAULT_ATTRIBUTES) |
    (job.cachedDtd ? C.PARSE_CACHED_DTD : 0) |
    (settings.keepEntityReferences ? C.PARSE_KEEP_REFERENCES : 0) |
    (settings.libxml2Options === undefined ? 0 : C.PARSE_STOCK);
  const parser = heap.check(
    heap.c.parser_new(sink, flags, settings.libxml2Options ?? 0, replacement),
  );
  const { depth, treeBytes, entityBytes, entityAmplification } = job.limits;
  heap.c.parser_set_limits(
    parser,
    clamp(depth, 2 ** 30),
    clamp(treeBytes, 2 ** 32 - 1),
    clamp(entityBytes, 2 ** 32 - 1),
    clamp(entityAmplification, 2 ** 30),
  );
  return parser;
}

/** One whole input, decoded. */
export interface Input {
  readonly url: string | undefined;
  readonly content: Source;
  readonly detection: Detection;
}

/** `undefined` when the job has a finding that says why the input cannot be decoded. */
export function decodeInput(
  job: Job,
  source: Source,
  url: string | undefined,
  encoding?: string,
): Input | undefined {
  const { content, detection } = decode(source, encoding);
  return job.noteEncoding(detection, url) ? { url, content, detection } : undefined;
}

/**
 * Gives all of `input` to `parser_parse` or `parser_parse_dtd`, and says whether it is well-formed.
 * If it is not, the job knows why. For use within `job.run`.
 */
export function feed(
  heap: Heap,
  job: Job,
  parser: number,
  input: Input,
  entry: 'parser_parse' | 'parser_parse_dtd',
): boolean {
  const urlAddress = input.url === undefined ? 0 : heap.copyIn(input.url).address;
  try {
    const { address, size } = heap.copyIn(input.content);
    const succeeded = heap.c[entry](parser, urlAddress, address, size) !== 0;
    job.rethrow();
    if (!succeeded && job.findings.isWellFormed) {
      job.findings.add('limit', 'fatal', CODES.limit, 'The parser stopped before the end', {
        url: input.url,
      });
    }
    return job.findings.isWellFormed;
  } finally {
    heap.c.memory_free(urlAddress);
  }
}

export interface TreeSettings extends ParserSettings {
  dropWhitespace?: boolean | undefined;
  /** Gives whatever tree there is, even of a document that is not well-formed. */
  keepMalformed?: boolean | undefined;
}

/** Builds a tree. Returns `undefined` when the job's findings say that the input is not well-formed. */
export function parseTree(
  heap: Heap,
  job: Job,
  input: Input,
  settings: TreeSettings,
  replacement = 0,
): DocumentOwner | undefined {
  const firstFinding = job.findings.all.length;
  return job.run(heap, () => {
    let sink = 0;
    let parser = 0;
    let document = 0;
    try {
      sink = heap.check(
        heap.c.builder_new(input.content.length, clamp(job.limits.treeBytes, 2 ** 32 - 1)),
      );
      parser = newParser(heap, job, settings, sink, replacement);
      if (!feed(heap, job, parser, input, 'parser_parse') && !settings.keepMalformed)
        return undefined;
      document = heap.c.parser_take_document(parser);
      if (document === 0) return undefined;
      const stated = statedEncoding(input.detection);
      if (stated !== undefined) {
        const isAsRead = stated === input.detection.declared;
        heap.c.parsed_encoding_set(parser, document, isAsRead ? 0 : heap.copyIn(stated).address);
      }
      if (settings.dropWhitespace) heap.c.document_drop_whitespace(document);
      job.rethrow();
    } catch (error) {
      heap.c.document_free(document);
      throw error;
    } finally {
      heap.c.parser_free(parser);
      heap.c.sink_free(sink);
    }
    const owner = new DocumentOwner(heap, document);
    owner.detection = input.detection;
    owner.dtdFaults = job.findings.all
      .slice(firstFinding)
      .filter(({ kind }) => kind === 'declaration' || kind === 'resource');
    return owner;
  });
}
