import type { Source } from '../base/source.js';
import { decodeHtml, statedHtmlEncoding } from '../encoding/html.js';
import { DocumentOwner } from './document-owner.js';
import * as C from './generated/layout.js';
import { acquireHeap } from './heap-pool.js';
import type { Job } from './job.js';

export interface HtmlSettings {
  encoding?: string | undefined;
  fragment?: boolean | undefined;
}

/** The job's findings keep libxml2's raw errors. */
export function parseHtmlTree(job: Job, source: Source, settings: HtmlSettings): DocumentOwner {
  const { encoding, fragment } = settings;
  const heap = acquireHeap();
  const { content, detection, warnings } = decodeHtml(source, encoding);
  job.noteEncoding(detection, job.url);
  job.findings.throwIfStopped();
  for (const warning of warnings)
    job.findings.add('syntax', 'warning', C.XML_ERR_INVALID_ENCODING, warning, { url: job.url });

  const mode = fragment ? C.HTML_FRAGMENT : C.HTML_DOCUMENT;
  const depth = Math.min(job.limits.depth, 2 ** 29);
  const bytes = Math.min(job.limits.treeBytes, 2 ** 32 - 1);
  return job.run(heap, () => {
    const document = heap.withStrings([job.url, statedHtmlEncoding(detection)], (url, stated) => {
      const { address, size } = heap.copyIn(content);
      return heap.c.html_parse(url, address, size, stated, mode, depth, bytes);
    });
    const owner = new DocumentOwner(heap, heap.check(document));
    owner.detection = detection;
    try {
      job.rethrow();
      job.findings.throwIfStopped();
    } catch (error) {
      owner.dispose();
      throw error;
    }
    return owner;
  });
}
