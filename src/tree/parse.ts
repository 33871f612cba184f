import { XmlSyntaxError } from '../base/errors.js';
import {
  checkSource,
  type AsyncOptions,
  type AsyncSource,
  type ReadOptions,
  type Source,
} from '../base/source.js';
import { acquireHeap } from '../engine/heap-pool.js';
import { Job } from '../engine/job.js';
import { decodeInput, parseTree } from '../engine/parser.js';
import { readHtml, type HtmlOptions } from '../html/read.js';
import { callAsync } from '../resolve/whole.js';
import { XINCLUDE_TREE, XmlDocument } from './document.js';
import { expandIncludes } from '../xinclude/xinclude.js';

export interface ParseOptions extends ReadOptions {
  /** `false` leaves the external DTD unread, even with a resolver. */
  externalDtd?: boolean | undefined;
  /** `false` keeps the DTD's default attributes out of the tree. */
  defaultAttributes?: boolean | undefined;
  /** Leaves references to the DTD's entities in the tree as nodes, and reads no external entity. */
  keepEntityReferences?: boolean | undefined;
  /** Drops text that is only whitespace, except under `xml:space="preserve"`. */
  dropWhitespace?: boolean | undefined;
  /** Expands XInclude, as `doc.processXInclude()` would. */
  xinclude?: boolean | undefined;
  /** @internal Only the structure is wanted, so a value may lose a reference that cannot be expanded. */
  ignoresValues?: boolean | undefined;
}

/**
 * Parses a document. A DTD or entity that could not be read is named in its `diagnostics`, and a
 * reference that could not be expanded stays in the tree.
 *
 * @throws XmlSyntaxError if it is not well-formed.
 */
export function parse(source: Source, options: ParseOptions = {}): XmlDocument {
  const job = new Job(options);
  const input = decodeInput(job, checkSource(source, 'The document'), job.url, options.encoding);
  const { externalDtd, defaultAttributes, keepEntityReferences, dropWhitespace } = options;
  const settings = { externalDtd, defaultAttributes, keepEntityReferences, dropWhitespace };
  const owner = input && parseTree(acquireHeap(), job, input, settings);
  try {
    job.findings.throwIfStopped();
    if (!owner) throw new XmlSyntaxError('The document is not well-formed');
    const document = new XmlDocument(owner, []);
    owner.readOptions = { resolver: options.resolver, limits: job.limits, settings };
    if (options.xinclude && expandIncludes(XINCLUDE_TREE, document, job) === undefined)
      job.findings.throwIfStopped();
    owner.diagnostics = job.findings.diagnostics();
    return document;
  } catch (error) {
    owner?.dispose();
    throw error;
  }
}

/** {@link parse} for any source, and with a resolver that may be asynchronous. */
export async function parseAsync(
  source: AsyncSource,
  options: AsyncOptions<ParseOptions> = {},
): Promise<XmlDocument> {
  const document = await callAsync<ParseOptions, XmlDocument>(source, options, parse, (doc) =>
    doc.dispose(),
  );
  document.owner.readOptions = { ...document.owner.readOptions, resolver: options.resolver };
  return document;
}

/**
 * Parses HTML, however broken, and reads nothing that it names. What was repaired is listed in the
 * document's `diagnostics`. The document and its nodes are serialised as HTML.
 *
 * @throws XmlLimitError if it is past one of the limits.
 */
export function parseHtml(source: Source, options: HtmlOptions = {}): XmlDocument {
  return new XmlDocument(...readHtml(source, options));
}
