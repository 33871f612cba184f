import { checkSource, type ReadOptions, type Source } from '../base/source.js';
import { Job } from '../engine/job.js';
import { parseHtmlTree } from '../engine/output/html.js';
import { XmlDocument } from './document.js';

export interface HtmlOptions extends Omit<ReadOptions, 'resolver'> {
  /**
   * Reads a piece of a page. Its nodes become the children of a root `body`, whose own tags the
   * document does not write.
   */
  fragment?: boolean | undefined;
}

/**
 * Parses HTML, however broken, and reads nothing that it names. What was repaired is listed in the
 * document's `diagnostics`. The document and its nodes are serialised as HTML.
 *
 * @throws XmlLimitError if it is past one of the limits.
 */
export function parseHtml(source: Source, options: HtmlOptions = {}): XmlDocument {
  const job = new Job(options);
  const { encoding, fragment } = options;
  const owner = parseHtmlTree(job, checkSource(source, 'The document'), { encoding, fragment });
  return new XmlDocument(owner, job.findings.diagnostics());
}
