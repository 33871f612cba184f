import type { Limits } from '../../base/limits.js';
import { isBytes, type Source } from '../../base/source.js';
import { mergeSections } from '../../engine/compat/edits.js';
import { parsePage } from '../../engine/compat/html.js';
import { hasFaultyId } from '../../engine/compat/ids.js';
import { Level, LIKE_2_9, LIKE_2_9_8, ListingJob } from '../../engine/compat/job.js';
import { dropInPool } from '../../engine/compat/pool.js';
import { BareTree } from '../../engine/compat/tree.js';
import type { DocumentOwner } from '../../engine/document-owner.js';
import type { RawError } from '../../engine/findings.js';
import type { Heap } from '../../engine/heap.js';
import { memoryUsage } from '../../engine/heap-pool.js';
import { Job } from '../../engine/job.js';
import { parseTree, type Input } from '../../engine/parser.js';
import { readAnyFile } from './files.js';
import { HTMLParseFlags as Html, XMLParseFlags as Xml } from './flags.js';
import { beforeNul, decodeXml, reportedEncoding } from './input.js';
import { track } from './memory.js';
import { asText } from './text.js';
import { withIncludes } from './xinclude.js';

export interface ParseRequest {
  flags: number;
  url: string | undefined;
  /** In XML, only of bytes. */
  encoding: string | undefined;
  /** Makes the exception of a failed parse from its last error. */
  failure: (error: RawError) => Error;
}

export interface Parsed {
  tree: BareTree;
  errors: RawError[];
}

/** The options that libxml2's own builder is needed for. The rest change no tree, or are ours to apply. */
const BUILDER_FLAGS =
  Xml.XML_PARSE_DTDLOAD |
  Xml.XML_PARSE_DTDATTR |
  Xml.XML_PARSE_DTDVALID |
  Xml.XML_PARSE_PEDANTIC |
  Xml.XML_PARSE_NOBLANKS |
  Xml.XML_PARSE_NSCLEAN |
  Xml.XML_PARSE_NOCDATA |
  Xml.XML_PARSE_OLD10;
/** These change nothing in a document without faults and without entities. */
const RARE_FLAGS = Xml.XML_PARSE_RECOVER | Xml.XML_PARSE_NOENT;
const HTML_FLAGS =
  LIKE_2_9_8 |
  Html.HTML_PARSE_RECOVER |
  Html.HTML_PARSE_NODEFDTD |
  Html.HTML_PARSE_NOBLANKS |
  Html.HTML_PARSE_NOIMPLIED |
  Html.HTML_PARSE_IGNORE_ENC;

const UNPARSED = 'Could not parse XML string';

function sourceOf(given: unknown): Source {
  const source = isBytes(given) ? given : asText(given).toWellFormed();
  if (source.length === 0) throw new Error(UNPARSED);
  return source;
}

function limitsFor(flags: number): Partial<Limits> {
  return flags & Xml.XML_PARSE_HUGE ? { depth: Infinity } : {};
}

const libxml2OptionsOf = (flags: number): number =>
  (flags & (BUILDER_FLAGS | RARE_FLAGS)) | LIKE_2_9;

function holds(content: Source, text: string): boolean {
  if (typeof content === 'string') return content.includes(text);
  return Buffer.from(content.buffer, content.byteOffset, content.length).includes(text);
}

/** Our own builder is much faster, and gives the same tree if there is no entity and nothing to report. */
function parseQuickly(heap: Heap, input: Input, flags: number): DocumentOwner | undefined {
  if (flags & BUILDER_FLAGS) return undefined;
  if (holds(input.content, '<!ENTITY')) return undefined;
  const job = new Job({ limits: { ...limitsFor(flags), diagnostics: 1 } });
  const owner = parseTree(heap, job, input, {
    externalDtd: false,
    defaultAttributes: false,
    skipDtdChecks: true,
  });
  if (owner && job.findings.all.length === 0 && !hasFaultyId(owner)) return owner;
  owner?.dispose();
  return undefined;
}

function parseExactly(
  heap: Heap,
  job: ListingJob,
  input: Input,
  flags: number,
): DocumentOwner | undefined {
  if (flags & Xml.XML_PARSE_DTDVALID) job.unreadLevel = Level.error;
  const owner = parseTree(heap, job, beforeNul(input), {
    libxml2Options: libxml2OptionsOf(flags),
    keepMalformed: true,
  });
  const isMalformed = job.errors.some(({ level }) => level === Level.fatal);
  if (!job.limit && (!isMalformed || flags & Xml.XML_PARSE_RECOVER)) return owner;
  owner?.dispose();
  return undefined;
}

function failureOf(job: ListingJob, { failure }: ParseRequest): Error {
  const last = job.limit ?? job.errors.at(-1);
  return last ? failure(last) : new Error(UNPARSED);
}

export function parseXmlTree(given: unknown, request: ParseRequest): Parsed {
  const { flags, url } = request;
  const source = sourceOf(given);
  const job = new ListingJob({ url, resolver: readAnyFile, limits: limitsFor(flags) });
  const encoding = request.encoding ?? (flags & Xml.XML_PARSE_IGNORE_ENC ? 'utf-8' : undefined);
  const input = decodeXml(job, source, encoding);
  if (!input) throw failureOf(job, request);

  const heap = dropInPool.acquire();
  const before = memoryUsage().liveBytes;
  let owner = parseQuickly(heap, input, flags) ?? parseExactly(heap, job, input, flags);
  if (owner && flags & Xml.XML_PARSE_XINCLUDE)
    owner = withIncludes(owner, flags, libxml2OptionsOf(flags), job, job.errors);
  if (!owner) throw failureOf(job, request);

  const tree = new BareTree(owner, memoryUsage().liveBytes - before, url);
  if (!tree.root) {
    owner.dispose();
    throw new Error('parsed document has no root element');
  }
  const declared = flags & Xml.XML_PARSE_IGNORE_ENC ? undefined : input.detection.declared;
  tree.encoding = reportedEncoding(source, request.encoding, declared);
  if (holds(input.content, ']]><![CDATA[')) mergeSections(tree);
  return { tree: track(tree), errors: job.errors };
}

export function parseHtmlPage(given: unknown, request: ParseRequest): Parsed {
  const { flags, url, encoding } = request;
  const source = sourceOf(given);
  const job = new ListingJob({ url, limits: limitsFor(flags) });
  const heap = dropInPool.acquire();
  const before = memoryUsage().liveBytes;
  const owner = parsePage(heap, job, source, encoding, flags & HTML_FLAGS);
  if (!owner) throw failureOf(job, request);
  const tree = new BareTree(owner, memoryUsage().liveBytes - before, url);
  return { tree: track(tree), errors: job.errors };
}
