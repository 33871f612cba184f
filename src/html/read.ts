import type { Diagnostic } from '../base/diagnostic.js';
import { checkSource, type ReadOptions, type Source } from '../base/source.js';
import type { DocumentOwner } from '../engine/document-owner.js';
import { Job } from '../engine/job.js';
import { parseHtmlTree } from '../engine/html-parser.js';

export interface HtmlOptions extends Omit<ReadOptions, 'resolver'> {
  /**
   * Reads a piece of a page. Its nodes become the children of a root `body`, whose own tags the
   * document does not write.
   */
  fragment?: boolean | undefined;
}

/** @internal The tree of a page, and what was repaired in it. */
export function readHtml(source: Source, options: HtmlOptions): [DocumentOwner, Diagnostic[]] {
  const job = new Job(options);
  const { encoding, fragment } = options;
  const owner = parseHtmlTree(job, checkSource(source, 'The document'), { encoding, fragment });
  return [owner, job.findings.diagnostics()];
}
