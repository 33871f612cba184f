import { XmlSyntaxError } from '../base/errors.js';
import {
  checkSource,
  type AsyncOptions,
  type AsyncSource,
  type ReadOptions,
  type Source,
} from '../base/source.js';
import { acquireHeap } from '../engine/heaps.js';
import { Job } from '../engine/job.js';
import { decodeInput, parseTree } from '../engine/parser.js';
import { callAsync } from '../resolve/whole.js';
import { XmlDocument } from './document.js';

export interface ParseOptions extends ReadOptions {
  /** `false` leaves the external DTD unread, even with a resolver. */
  externalDtd?: boolean | undefined;
  /** `false` keeps the DTD's default attributes out of the tree. */
  defaultAttributes?: boolean | undefined;
  /** Leaves references to the DTD's entities in the tree as nodes, and reads no external entity. */
  keepEntityReferences?: boolean | undefined;
  /** Drops text that is only whitespace, except under `xml:space="preserve"`. */
  dropWhitespace?: boolean | undefined;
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
  const owner =
    input &&
    parseTree(acquireHeap(), job, input, {
      externalDtd,
      defaultAttributes,
      keepEntityReferences,
      dropWhitespace,
    });
  const { stopper } = job.findings;
  if (owner && !stopper) return new XmlDocument(owner, job.findings.diagnostics());
  owner?.dispose();
  throw stopper
    ? job.findings.errorFor(stopper)
    : new XmlSyntaxError('The document is not well-formed');
}

/** {@link parse} for any source, and with a resolver that may be asynchronous. */
export function parseAsync(
  source: AsyncSource,
  options: AsyncOptions<ParseOptions> = {},
): Promise<XmlDocument> {
  return callAsync<ParseOptions, XmlDocument>(source, options, parse, (doc) => {
    doc.dispose();
  });
}
